/* How two facets of a sheet stand to each other: where one lies over the other, and how deep they cross. */
#ifndef HG_FOLD_POSE_FACET_PAIRS_H
#define HG_FOLD_POSE_FACET_PAIRS_H

#include "fold/pose/springs.h"
#include "mesh/bvh.h"

/* Paper that crosses by less than this share of the sheet only touches. */
#define HG_GRAZE 5e-4

struct hg_placed_facet {
    struct hg_vec3 corners[3];
    struct hg_vec3 normal;     /* a unit vector, or zero */
    struct hg_vec3 inwards[3]; /* likewise, from each side */
};

/* All the facets of a shape. If memory runs out, the arena has failed. */
struct hg_placed_facet *hg_facets_place(const struct hg_springs *springs, const struct hg_vec3 *shape,
                                        struct hg_arena *arena);

/* Visits the pairs of facets that may come within reach of each other. If memory runs out, the arena has failed. */
void hg_facets_find_pairs(const struct hg_springs *springs, const struct hg_vec3 *shape, double reach,
                          hg_bvh_visitor *visit, void *context, struct hg_arena *arena);

/* Of one facet's three corners, over the plane of another. */
static inline struct hg_vec3 hg_facet_heights(const struct hg_placed_facet *facet, const struct hg_placed_facet *layer)
{
    const double base = hg_dot(layer->normal, layer->corners[0]);
    return (struct hg_vec3){hg_dot(layer->normal, facet->corners[0]) - base,
                            hg_dot(layer->normal, facet->corners[1]) - base,
                            hg_dot(layer->normal, facet->corners[2]) - base};
}

static inline struct hg_interval hg_height_range(struct hg_vec3 heights)
{
    return (struct hg_interval){HG_MIN(heights.x, HG_MIN(heights.y, heights.z)),
                                HG_MAX(heights.x, HG_MAX(heights.y, heights.z))};
}

static inline struct hg_vec3 hg_facet_point(const struct hg_placed_facet *facet, struct hg_vec3 weights)
{
    return hg_add_scaled(hg_add_scaled(hg_scale(facet->corners[0], weights.x), facet->corners[1], weights.y),
                         facet->corners[2], weights.z);
}

/* A convex part of a facet, by the barycentric coordinates of its corners. */
struct hg_overlap {
    int count;
    struct hg_vec3 corners[6];
};

/* False unless some lies straight over or under a layer, and not just by its rim. If they do not cross, that part is on
 * one side. */
bool hg_facet_overlap(const struct hg_placed_facet *facet, const struct hg_placed_facet *layer,
                      struct hg_overlap *part);

/* Its least and greatest height toward one side of the layer, given those of the facet's corners. */
static inline struct hg_interval hg_overlap_range(const struct hg_overlap *overlap, struct hg_vec3 heights, int side)
{
    struct hg_interval range = {INFINITY, -INFINITY};
    for (int i = 0; i < overlap->count; i++) {
        const double height = side * hg_dot(overlap->corners[i], heights);
        range = (struct hg_interval){HG_MIN(range.from, height), HG_MAX(range.to, height)};
    }
    return range;
}

/* The segment in which two facets cross. Each of its ends is on a side of one of them. */
struct hg_facet_crossing {
    double depth; /* the least that one must move to part them: along a normal or along the segment. 0 if apart */
    struct hg_vec3 ends[2], sides[2]; /* and the directions of those sides */
    int owners[2];
};

struct hg_facet_crossing hg_facets_cross(const struct hg_placed_facet *first, const struct hg_placed_facet *second);

/* The depth of the worst crossing in a shape. If memory runs out, the arena has failed. */
double hg_deepest_crossing(const struct hg_springs *springs, const struct hg_vec3 *shape, struct hg_arena *arena);

#endif
