/*
 * Blurs values over a surface, in a time that follows its nodes, whatever the radius.
 *
 * Nodes that are joined and lie in one cell of a grid make a cluster. A node then takes the mean of the clusters that
 * can be reached from its own within the radius, by their areas and a smooth kernel. So nothing leaks across a gap, and
 * it does not matter how evenly the surface is tessellated.
 */
#ifndef HG_FORM_BLUR_H
#define HG_FORM_BLUR_H

#include "base/buckets.h"
#include "base/geometry.h"
#include "base/lanes.h"

/* What each node has. Those that are not needed may be left 0. */
struct hg_blurred {
    float values[HG_LANES];
};

struct hg_blur_graph {
    size_t node_count;
    const struct hg_vec3 *points;
    const double *areas;
    size_t link_count;
    const uint32_t (*links)[2]; /* one that starts with HG_NONE is passed over */
};

struct hg_blur {
    struct hg_blur_graph graph;
    double radius;
    int threads;
    struct hg_buckets members; /* of each cluster */
    struct hg_vec3 *centres;
    double *areas;
    size_t *first_neighbours;     /* of each cluster, and one more */
    HG_LIST(uint32_t) neighbours; /* each cluster is among its own */
};

/* If memory runs out in either, the arena has failed. */
struct hg_blur hg_blur_make(struct hg_blur_graph graph, double radius, int threads, struct hg_arena *arena);
void hg_blur_apply(const struct hg_blur *blur, struct hg_blurred *values, struct hg_arena *scratch);

/* For nodes that are further apart than any radius: moves each value half way to the mean of those linked to it. */
void hg_blur_by_links(const struct hg_blur_graph *graph, struct hg_blurred *values, struct hg_arena *scratch);

#endif
