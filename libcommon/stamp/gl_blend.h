/* The blending of blend.h, on a device. */
#ifndef HG_STAMP_GL_BLEND_H
#define HG_STAMP_GL_BLEND_H

#include "gl/device.h"
#include "stamp/blend.h"

/* Gives the device a scene's stamps, and notes in each where it is there. */
bool hg_gl_stamps_load(struct hg_gl *gl, struct hg_stamp *stamps, size_t count, struct hg_error *error);

/* hg_quads_blend, for a blending that has a device with its stamps. A failure of that is left for hg_gl_ok. */
struct hg_runs hg_gl_quads_blend(const struct hg_blending *blending, const struct hg_colour_image *colour,
                                 uint8_t *pixels, struct hg_arena *arena);

#endif
