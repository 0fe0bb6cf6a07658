/* Meshlets: faces that lie close together, as many as a vector has lanes. One test can then stand for all of them. */
#ifndef HG_MESH_MESHLETS_H
#define HG_MESH_MESHLETS_H

#include "base/lanes.h"
#include "scene/scene.h"

struct hg_meshlet {
    uint32_t corners[3][HG_LANES]; /* the lanes past its count repeat the last face */
    uint32_t faces[HG_LANES];
    uint32_t count;
};

struct hg_meshlets {
    struct hg_meshlet *items;
    size_t count;
    size_t capacity;
};

/* Each face is in just one. They hold for any pose, and are tightest in this one. If memory runs out, the arena fails.
 */
struct hg_meshlets hg_meshlets_make(const struct hg_mesh *mesh, struct hg_arena *arena);

#endif
