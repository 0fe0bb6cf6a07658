/* Hubs: vertices whose faces cannot cross or touch each other, so that a search need not pair them. */
#ifndef HG_MESH_SIMPLE_FANS_H
#define HG_MESH_SIMPLE_FANS_H

#include "mesh/flats.h"

/* For each vertex, whether it is rough, which is to say no hub. If memory runs out, the arena has failed. */
bool *hg_find_rough_vertices(const struct hg_mesh *mesh, const struct hg_face_plane *facets, struct hg_arena *arena);

#endif
