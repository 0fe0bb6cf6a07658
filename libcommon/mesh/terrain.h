/* Some faces, as seen from straight above: what a model comes to rest on, or copies of one are scattered over. */
#ifndef HG_MESH_TERRAIN_H
#define HG_MESH_TERRAIN_H

#include "base/buckets.h"
#include "base/extent.h"
#include "scene/scene.h"

/* In these, x and y run along the level, and z is up. */
struct hg_plan_face {
    struct hg_vec3 corners[3];
};

struct hg_terrain {
    struct hg_pose to_plan;
    HG_LIST(struct hg_plan_face) faces;
    struct hg_extent extent;
    int side; /* of the grid, in cells */
    struct hg_buckets cells;
};

/* Faces that are nearly upright bear nothing, so blades of grass are left out. If memory runs out in any of these, the
 * arena has failed. */
struct hg_terrain hg_terrain_make(const struct hg_mesh *mesh, struct hg_bucket faces, struct hg_vec3 up,
                                  struct hg_arena *arena);

/* Faces that are to be lowered or raised, from where a map puts them. */
struct hg_burden {
    const struct hg_mesh *mesh;
    struct hg_bucket faces;
    struct hg_pose pose;
    bool is_near; /* it is at about its level, and need not come down from above all: it may stand under a roof */
};

/* How far it must rise to just touch the terrain from above. NaN if none of that is under it or over it. */
double hg_terrain_rest(const struct hg_terrain *terrain, const struct hg_burden *load, struct hg_arena *arena);

struct hg_terrain_site {
    struct hg_vec3 point;
    double slope; /* rise over run */
};

/* Evenly but not regularly, under the open sky and off the cliffs. The terrain has a face. NULL if memory runs out. */
struct hg_terrain_site *hg_terrain_scatter(const struct hg_terrain *terrain, size_t count, uint32_t seed,
                                           struct hg_arena *arena);

#endif
