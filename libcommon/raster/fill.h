/* Fills loops into pixels, each by the exact area that is covered. */
#ifndef HG_RASTER_FILL_H
#define HG_RASTER_FILL_H

#include "base/extent.h"
#include "base/pixels.h"
#include "base/shapes.h"

/* Closes the loop that the points since the last one make. */
static inline void hg_loops_close(struct hg_loops *loops, struct hg_arena *arena)
{
    HG_PUSH(arena, &loops->ends, (uint32_t)loops->points.count);
}

static inline size_t hg_loops_first(const struct hg_loops *loops, size_t loop)
{
    return loop ? loops->ends.items[loop - 1] : 0;
}

/* Adds a rectangle. It runs clockwise on the screen, unless it `is_hole`. */
void hg_loops_add_box(struct hg_loops *loops, struct hg_extent box, bool is_hole, struct hg_arena *arena);

/* The pixels of an area that the loops may touch. It may be empty. */
struct hg_rectangle hg_loops_reach(const struct hg_loops *loops, struct hg_rectangle within);

/* A row has two spare values. */
static inline size_t hg_fill_stride(struct hg_rectangle area)
{
    return (size_t)(area.right - area.left) + 2;
}

/*
 * Adds to each pixel of an area the step in a loop's cover from the pixel to its left, times the weight. So the sums
 * along a row are covers, which are below 0 if the loop runs clockwise on the screen.
 */
void hg_fill_add_loop(const struct hg_vec2 *points, size_t count, double weight, struct hg_rectangle area,
                      float *steps);

/* Writes a cover from 0 to 1 for each pixel of an area. Loops that run one way add up, and those that run the other are
 * holes. */
void hg_loops_fill(const struct hg_loops *loops, struct hg_rectangle area, float *covers);

#endif
