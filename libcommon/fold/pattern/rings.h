/*
 * The rings of a planar graph: the walks that keep one region on their left. Line n has two halves: 2n leaves its
 * first end, and 2n + 1 its second.
 */
#ifndef HG_FOLD_PATTERN_RINGS_H
#define HG_FOLD_PATTERN_RINGS_H

#include "base/buckets.h"
#include "fold/pattern/diagram.h"

struct hg_rings {
    const struct hg_diagram *graph;
    struct hg_buckets fans; /* the halves that leave each vertex, counter-clockwise, the forward ones first */
    uint32_t *next, *ring;  /* of each half */
    size_t count, outer_count;
    bool *is_outer; /* the ring runs clockwise around a connected part of the graph */
};

/* The rings hold until the graph changes. */
bool hg_rings_build(const struct hg_diagram *graph, struct hg_arena *arena, struct hg_rings *rings,
                    struct hg_error *error);

static inline uint32_t hg_half_start(const struct hg_diagram *graph, uint32_t half)
{
    return graph->lines.items[half / 2].ends[half % 2];
}

static inline enum hg_assignment hg_half_assignment(const struct hg_diagram *graph, uint32_t half)
{
    return graph->lines.items[half / 2].assignment;
}

static inline struct hg_vec2 hg_half_vector(const struct hg_diagram *graph, uint32_t half)
{
    return hg_sub2(graph->points.items[hg_half_start(graph, half ^ 1)],
                   graph->points.items[hg_half_start(graph, half)]);
}

/* How far forward a point lies. That is to the right, with a slant that the rows of no real pattern have. */
static inline double hg_forwardness(struct hg_vec2 point)
{
    return point.x + 0.0731 * point.y;
}

/* Below, at or above 0 as the first point lies behind, at or ahead of the second. */
static inline int hg_compare_forward(struct hg_vec2 a, struct hg_vec2 b)
{
    return hg_compare_points((struct hg_vec3){hg_forwardness(a), a.y, a.x},
                             (struct hg_vec3){hg_forwardness(b), b.y, b.x});
}

static inline bool hg_half_is_forward(const struct hg_diagram *graph, uint32_t half)
{
    return hg_compare_forward(graph->points.items[hg_half_start(graph, half)],
                              graph->points.items[hg_half_start(graph, half ^ 1)]) < 0;
}

/* Something to sort by two keys, and then by its number. */
struct hg_ranked {
    double major, minor;
    uint32_t number;
};

void hg_ranked_sort(struct hg_ranked *items, size_t count);

#endif
