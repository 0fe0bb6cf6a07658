/* A bounding volume hierarchy (BVH), which finds the pairs of triangles whose boxes touch. */
#ifndef HG_MESH_BVH_H
#define HG_MESH_BVH_H

#include "scene/scene.h"

/* Gets the context that the search was given. */
typedef void hg_bvh_visitor(void *context, uint32_t first, uint32_t second);

struct hg_bvh_query {
    const struct hg_mesh *mesh;
    const uint32_t *triangles; /* to search among; NULL for the first `count` */
    size_t count;
    const bool *may_cross; /* from simple_fans.h, or NULL. Triangles that share a vertex without it are no pair */
    double reach;          /* triangles that are this far apart still touch */
};

/* Calls `visit` once for each pair, and perhaps for a few more. False if memory runs out. */
bool hg_bvh_find_pairs(const struct hg_bvh_query *search, hg_bvh_visitor *visit, void *context);

#endif
