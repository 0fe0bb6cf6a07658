/* The key block of keyblock.h, cut and printed on a device. */
#ifndef HG_LINES_INKING_GL_KEYBLOCK_H
#define HG_LINES_INKING_GL_KEYBLOCK_H

#include "gl/device.h"
#include "lines/inking/keyblock.h"

/* Gives the device the inks and textures of `count` brushes. Returns each one's first level there; NULL on failure. */
const uint32_t *hg_gl_brushes_load(struct hg_gl *gl, const struct hg_brush *brushes, size_t count,
                                   struct hg_arena *arena, struct hg_error *error);

/* As hg_keyblock_print, with the brushes that were loaded. */
bool hg_gl_keyblock_print(struct hg_gl *gl, const struct hg_keyblock *block, const uint32_t *first_levels,
                          const struct hg_colour_image *colour, uint8_t *pixels, struct hg_error *error);

#endif
