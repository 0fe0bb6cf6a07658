/*
 * A band of wet paint, before it goes on the picture. The last quad is taken first, and each goes under those so far.
 * That gives the same picture, and where the paint is thick already, the rest of the quads cost next to nothing.
 */
#ifndef HG_STAMP_LAYER_H
#define HG_STAMP_LAYER_H

#include "stamp/cover.h"
#include "stamp/quads.h"

/* Each array has a value for each pixel of the area, row after row, and HG_SCAN_LANES more at its end. */
struct hg_paint_layer {
    struct hg_rectangle area;
    float *paint[4]; /* RGBA, with alpha multiplied in */

    struct hg_mesh_depths depths; /* these two, if the meshes hide quads */
    float *behind;                /* the part of the paint's alpha that is between a pixel's two levels */
    float *stroke_levels, *veil;  /* these two, if there are strokes */
};

/* The pixels of an area that a quad may touch. */
struct hg_rectangle hg_quad_box(const struct hg_quad *quad, struct hg_rectangle area);

/* The level of its stamp that suits a quad's size, and the share of the next. */
struct hg_level_mix {
    int finer;
    float coarser_share;
};

struct hg_level_mix hg_quad_levels(const struct hg_stamp *stamp, const struct hg_quad *quad);

/* What is worked out once for a quad, however many bands it is in. */
struct hg_quad_plan {
    struct hg_rectangle box; /* the pixels that it may paint */
    struct hg_level_mix levels;
};

/* Puts a quad under the paint so far. */
void hg_layer_add(const struct hg_paint_layer *layer, const struct hg_stamp *stamp, const struct hg_quad *quad,
                  const struct hg_quad_plan *plan);

#endif
