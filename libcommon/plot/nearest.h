/* Finds the nearest of a set of points, from which points may be taken, in about logarithmic time. */
#ifndef HG_PLOT_NEAREST_H
#define HG_PLOT_NEAREST_H

#include "base/arena.h"
#include "base/extent.h"

enum { HG_MOST_NEIGHBOURS = 16 };

/* The points in their order along a Hilbert curve, under a binary tree of boxes. */
struct hg_point_index {
    size_t count, leaf_count;
    struct hg_indexed_point *points;
    uint32_t *places;        /* of each point in that order */
    struct hg_extent *boxes; /* the root is 1, and n has the children 2n and 2n + 1 */
};

/* Numbers of points, the nearest first. */
struct hg_neighbours {
    uint32_t count;
    uint32_t items[HG_MOST_NEIGHBOURS];
};

/* If memory runs out, the arena has failed and the index must not be used. */
struct hg_point_index hg_point_index_build(const struct hg_vec2 *points, size_t count, struct hg_arena *arena);

void hg_point_index_remove(struct hg_point_index *index, uint32_t point);

/* The `wanted` nearest points, or all that are left. It is from 1 to HG_MOST_NEIGHBOURS. */
struct hg_neighbours hg_point_index_find(const struct hg_point_index *index, struct hg_vec2 place, uint32_t wanted);

#endif
