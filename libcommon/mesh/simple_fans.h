/* A fan is the faces around a vertex. In a simple one they cannot cross or touch, so no search need pair them. */
#ifndef HG_MESH_SIMPLE_FANS_H
#define HG_MESH_SIMPLE_FANS_H

#include "mesh/flats.h"

/* For each vertex, whether its fan is not known to be simple. If memory runs out, the arena has failed. */
bool *hg_fans_may_cross(const struct hg_mesh *mesh, const struct hg_face_plane *facets, struct hg_arena *arena);

#endif
