/* A bounding volume hierarchy (BVH), which finds the pairs of triangles whose boxes touch, and the rays that are
 * blocked. */
#ifndef HG_MESH_BVH_H
#define HG_MESH_BVH_H

#include "base/lanes.h"
#include "scene/scene.h"

enum { HG_BVH_LEAF_SIZE = 8, HG_BVH_MOST_DEPTH = 96 };

/* In floats, with the whole mesh scaled into the unit cube. */
struct hg_bvh_bounds {
    float low[3], high[3];
};

struct hg_bvh_item {
    struct hg_bvh_bounds bounds;
    uint32_t triangle;
    uint32_t apexes[3]; /* its corners, with HG_NONE for one that is not the apex of a simple fan */
};

struct hg_bvh_node {
    struct hg_bvh_bounds bounds;
    uint32_t first, count; /* of its items */
    uint32_t children;     /* the first of the two, or 0 in a leaf */
    uint32_t apex;         /* that all its items have, or HG_NONE */
    uint32_t slab;         /* 1 + its index, once it has been needed */
    bool is_bundled;
};

static inline bool hg_bvh_has_apex(const struct hg_bvh_item *item, uint32_t apex)
{
    return (apex != HG_NONE) & ((item->apexes[0] == apex) | (item->apexes[1] == apex) | (item->apexes[2] == apex));
}

struct hg_bvh {
    const struct hg_mesh *mesh;
    struct hg_vec3 origin; /* of the unit cube */
    double scale;
    struct hg_bvh_item *items;
    HG_LIST(struct hg_bvh_node) nodes; /* the root first; none if there are no triangles */
};

/* Gets the context that the search was given. */
typedef void hg_bvh_visitor(void *context, uint32_t first, uint32_t second);

struct hg_bvh_query {
    const struct hg_mesh *mesh;
    const uint32_t *triangles; /* to search among; NULL for the first `count` */
    size_t count;
    const bool *may_cross; /* from simple_fans.h, or NULL. Triangles that share a vertex without it are no pair */
    double reach;          /* triangles that are this far apart still touch */
};

/* If memory runs out, the arena has failed. */
struct hg_bvh hg_bvh_make(const struct hg_bvh_query *search, struct hg_arena *arena);

/* Calls `visit` once for each pair, and perhaps for a few more. False if memory runs out. */
bool hg_bvh_find_pairs(const struct hg_bvh_query *search, hg_bvh_visitor *visit, void *context);

/* Rays are followed together, which pays when they run close. */
struct hg_ray_packet {
    unsigned live; /* a bit for each that is in use */
    struct hg_vec3 from[HG_LANES], along[HG_LANES];
    double reach; /* in lengths of `along`; it may be infinite */

    /* NULL, or asked at each triangle that a ray meets, `reach` along it: whether it goes on all the same. */
    bool (*passes)(const void *context, int ray, uint32_t triangle, double reach);
    const void *context;
};

/* A bit for each ray that meets a triangle. */
unsigned hg_bvh_block(const struct hg_bvh *bvh, const struct hg_ray_packet *packet);

#endif
