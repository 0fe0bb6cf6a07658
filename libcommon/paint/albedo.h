/* A model's own colour at each point of its surface: from its textures, and from the colours of its corners. */
#ifndef HG_PAINT_ALBEDO_H
#define HG_PAINT_ALBEDO_H

#include "paint/base_colour.h"
#include "paint/facing.h"
#include "paint/span.h"
#include "paint/texture.h"

/* Where one side of a part gets its colour. With neither a texture nor corners, it is plain. */
struct hg_albedo {
    const struct hg_texture *texture; /* its alpha is not multiplied in */
    struct hg_mapping mapping;
    bool heeds_corners;
    bool is_own_back; /* it has the faces' back_uvs */
    float strength;
};

struct hg_albedos {
    const struct hg_scene *scene;
    const struct hg_albedo *sides; /* two for each part: its front, then its back. NULL if all are plain */
};

/*
 * Decodes those of a scene's textures that are `wanted`. One that is broken gets a warning, and like the others has no
 * levels. Together they are scaled down to 2^26 pixels. NULL if memory runs out.
 */
const struct hg_texture *hg_textures_decode(const struct hg_context *context, const bool *wanted,
                                            const struct hg_error *log);

/* `bases` has an entry for each part. */
bool hg_albedos_prepare(const struct hg_context *context, const struct hg_part_base *bases, struct hg_albedos *albedos,
                        struct hg_error *error);

/* What a face brings to one of its sides. Each vector has a value for each corner. */
struct hg_dressing {
    const struct hg_albedo *albedo;
    hg_corner_floats us, vs;
    hg_corner_floats colours[3]; /* in linear light */
    bool has_colours;
};

/* False if that side of the face is plain. */
bool hg_dressing_of(const struct hg_albedos *albedos, uint32_t face, bool is_back, struct hg_dressing *dressing);

/* At a point with these weights, blurred over `width` texels: its texture, which it must have, and its whole colour. */
struct hg_texel hg_texel_at(const struct hg_dressing *dressing, vec3s weights, float width);
vec3s hg_albedo_at(const struct hg_dressing *dressing, vec3s weights, float width);

/* Sets the colours of a span, from `first` on, to those of some pixels of row y that see one face. */
void hg_albedo_fill(const struct hg_dressing *dressing, const struct hg_local_weights *weights,
                    struct hg_face_stretch stretch, int y, struct hg_span *span, int first);

/* The side of a texel on a face, in the model's units. Infinite where the face has no texture, or just one point of it.
 */
double hg_texel_size(const struct hg_mesh *mesh, uint32_t face, const struct hg_dressing *dressing);

/* A side's colour from far away, if it has a texture. */
bool hg_albedo_mean(const struct hg_albedo *albedo, vec3s *colour);

#endif
