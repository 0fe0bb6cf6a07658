/* Finds the pairs of triangles whose boxes touch, with a tree of boxes. */
#ifndef HG_MESH_BVH_H
#define HG_MESH_BVH_H

#include "scene/scene.h"

/* The caller defines it. */
struct hg_overlap_visitor;
typedef void hg_overlap_function(struct hg_overlap_visitor *visitor, uint32_t first, uint32_t second);

struct hg_overlap_search {
    const struct hg_mesh *mesh;
    const uint32_t *triangles; /* to search among; NULL for the first `count` */
    size_t count;
    const bool *is_rough; /* by vertex. Triangles that share any other, a hub, are no pair; NULL for no hubs */
    double reach;         /* triangles that are this far apart still touch */
};

/* Calls `visit` once for each pair, and perhaps for a few more. False if memory runs out. */
bool hg_find_overlaps(const struct hg_overlap_search *search, hg_overlap_function *visit,
                      struct hg_overlap_visitor *visitor);

#endif
