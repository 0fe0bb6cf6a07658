/* A model's own colours on a device (shaders/texturing.glsl). */
#ifndef HG_PAINT_GL_ALBEDO_H
#define HG_PAINT_GL_ALBEDO_H

#include "paint/albedo.h"
#include "paint/gl_atlas.h"
#include "paint/gl_samples.h"

/* Once for a scene. It adds the textures to an atlas, which the caller then puts. If memory runs out, the arena has
 * failed. */
void hg_gl_albedos_put(struct hg_gl *gl, const struct hg_albedos *albedos, struct hg_gl_atlas *atlas,
                       struct hg_arena *arena);

/* For the faces of a tile, on the sides that are seen. */
void hg_gl_dressings_put(const struct hg_albedos *albedos, const struct hg_facing *facings,
                         struct hg_gl_samples *samples);

#endif
