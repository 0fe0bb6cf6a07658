/* Where a strip along a straight line runs inside a polygon, convex or not. */
#ifndef HG_FOLD_ORDER_TRANSECT_H
#define HG_FOLD_ORDER_TRANSECT_H

#include "base/plane.h"

#include <stddef.h>

/* Scratch memory: a stretch of the strip that a side of the polygon touches. */
struct hg_obstacle {
    struct hg_interval extent;
    bool crosses;
};

/*
 * The corners are in the line's frame, with x along it, and the strip is the range of y. Writes the stretches of x in
 * which the strip's whole width is inside, each less the margin at both ends, and gives their number.
 * `obstacles` and `inside` have room for one item a corner.
 */
size_t hg_transect(const struct hg_vec2 *corners, size_t count, struct hg_interval strip, double margin,
                   struct hg_obstacle *obstacles, struct hg_interval *inside);

#endif
