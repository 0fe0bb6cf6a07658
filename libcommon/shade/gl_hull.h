/* The hull on a device: shaders/hull.glsl tries each sample against the strips that come near its cell. */
#ifndef HG_SHADE_GL_HULL_H
#define HG_SHADE_GL_HULL_H

#include "paint/gl_samples.h"
#include "shade/hull.h"

/* Gives the device the strips that reach a tile. If none does, there are no cells. They live in the samples' memory. */
struct hg_gl_cells hg_gl_hull_sort(const struct hg_hull_view *view, struct hg_rectangle tile,
                                   struct hg_gl_samples *samples);

/* Draws the blots of the samples that were gathered with those cells. */
void hg_gl_hull_ink(const struct hg_hull_view *view, struct hg_gl_cells cells, struct hg_gl_samples *samples);

#endif
