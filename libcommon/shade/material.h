/* The material of each part of a solid: what its shader needs that holds for every view. */
#ifndef HG_SHADE_MATERIAL_H
#define HG_SHADE_MATERIAL_H

#include "paint/albedo.h"
#include "shade/shaders.h"
#include "shade/tones.h"

/* In the order of the option's choices. */
enum hg_matte_blend { HG_BLEND_GOOCH, HG_BLEND_COSINE };

struct hg_solid_settings {
    double ambient, specular, shininess;
    const char *tones, *ramp;
    struct hg_ink warm, cool;
    double warm_factor, cool_factor;
    int blend;
};

extern const struct hg_option hg_solid_options[];

/* What matte_colour() in shaders/meshshade.glsl takes. */
static inline float hg_matte_wrap(const struct hg_solid_settings *settings)
{
    return settings->blend == HG_BLEND_GOOCH ? 1.0F : 0.0F;
}

struct hg_solid_material {
    enum hg_shader shader;
    const struct hg_solid_settings *settings;
    vec3s colours[2]; /* front and back */
    bool has_two_colours;
    float specular;
    vec3s warm, cool;
    struct hg_tones tones;
};

struct hg_solid_shader {
    const struct hg_scene *scene;
    const struct hg_solid_material *materials; /* of each part */
    struct hg_albedos albedos;
    bool has_flat, has_smooth;

    /* These follow the pose. */
    const struct hg_corner_normals *normals; /* of each face, if any object is shaded smoothly */
    const struct hg_vec3 *centres;           /* of each polygon, if any is shaded flat */
};

/* `shaders` has an entry for each object, and `bases` for each part. */
bool hg_solid_prepare(const struct hg_context *context, const enum hg_shader *shaders, const struct hg_part_base *bases,
                      struct hg_solid_shader *shader, struct hg_error *error);
bool hg_solid_pose(const struct hg_context *context, struct hg_solid_shader *shader, struct hg_error *error);

#endif
