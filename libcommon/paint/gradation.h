/* Bokashi: how the light grades an object from one ink to another. The formulas are in shaders/bokashi.glsl. */
#ifndef HG_PAINT_GRADATION_H
#define HG_PAINT_GRADATION_H

#include "paint/span.h"
#include "scene/anchor.h"

#include <cglm/struct/vec2.h>

/* In the order of the option's choices. */
enum hg_shading {
    HG_SHADING_FLAT,
    HG_SHADING_LINEAR,
    HG_SHADING_SPHERE,
    HG_SHADING_SPHERE_VERTEX,
    HG_SHADING_BAND,
    HG_SHADING_TONES,
    HG_SHADING_AUTO
};

/* Lengths are in radii of the object. */
struct hg_gradation_settings {
    int shading;
    double light_modifier, offset, view_modifier, rate;
    struct hg_vec3 band_from, band_to;
};

extern const struct hg_option hg_gradation_options[];

/* An object's place in one frame: what its textures and gradations follow. */
struct hg_placement {
    vec2s centre; /* on the screen */
    double scale; /* pixels per model unit there */
};

/* A point behind the eye, or nearly beside it, is placed as if it were `least_depth` in front. */
struct hg_placement hg_place(const struct hg_camera *camera, struct hg_vec3 point, double least_depth);

/* One light, as it falls on one object. */
struct hg_beam {
    struct hg_vec3 toward; /* a unit vector from the centre to the light */
    float intensity;
    vec2s gradient; /* gradation 1: radii along the ray for each pixel from the centre */
    float boundary; /* and the radii to the gradation point */
};

struct hg_gradation {
    const struct hg_gradation_settings *settings;
    const struct hg_anchor *anchor;
    const struct hg_camera *camera;
    struct hg_placement placement;
    vec2s origin; /* on the screen, of a linear gradation */
    size_t beam_count;
    struct hg_beam *beams;
};

/*
 * Aims the scene's lights at an object, or with none, one from over the viewer's left shoulder. The caller has set
 * the first three members. If memory runs out, the arena has failed.
 */
void hg_gradation_aim(struct hg_gradation *gradation, const struct hg_scene *scene, struct hg_arena *arena);

/* What linear_light() takes. */
static inline float hg_gradation_rate(const struct hg_gradation *gradation)
{
    return gradation->settings->shading == HG_SHADING_BAND ? 1 : (float)gradation->settings->rate;
}

/* Whether the shade depends on the face that is seen, and not only on the pixel. */
bool hg_gradation_needs_faces(const struct hg_gradation *gradation);

/* Sets the shade of a span's pixels from `first` up to `end`, which all see one face. */
void hg_gradation_shade(const struct hg_gradation *gradation, const struct hg_mesh *mesh, uint32_t face, int first,
                        int end, struct hg_span *span);

#endif
