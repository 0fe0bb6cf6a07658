/* Finds the nearest of a set of points, or those in a region, in about logarithmic time. Points may be taken out. */
#ifndef HG_BASE_POINT_INDEX_H
#define HG_BASE_POINT_INDEX_H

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

/* A search for the points that are within a reach of a triangle. Two of its corners may be one. */
struct hg_point_search {
    const struct hg_point_index *index;
    struct hg_extent box;
    struct hg_vec2 inwards[3]; /* of each side, where a point's product with it is at least `limits` */
    double limits[3];
    size_t node, next, end; /* the leaf at hand, and what is left of its points */
};

/* The three corners run counter-clockwise. */
struct hg_point_search hg_point_search_start(const struct hg_point_index *index, const struct hg_vec2 *corners,
                                             double reach);

/* False when there are no more. It may give a few that are further off. Points may be removed meanwhile. */
bool hg_point_search_next(struct hg_point_search *search, uint32_t *point);

#endif
