/* Solids on a device: shaders/solid.glsl. */
#ifndef HG_SHADE_GL_SOLID_H
#define HG_SHADE_GL_SOLID_H

#include "paint/gl_samples.h"
#include "shade/solid.h"

/* Gives the device the scene's finishes. If memory runs out, the arena has failed. */
void hg_gl_solid_prepare(struct hg_gl *gl, const struct hg_solid_shader *shader, struct hg_arena *arena);

/* Gives the device the facings of all the tile's faces, and colours the samples of the solid ones. */
void hg_gl_solid_shade(const struct hg_solid_view *view, struct hg_gl_samples *samples);

#endif
