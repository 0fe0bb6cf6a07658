/*
 * Flats: faces that were one plane before their corners were rounded. The normal of a sliver among them may point
 * anywhere, so each face takes the normal of its whole flat.
 */
#ifndef HG_MESH_FLATS_H
#define HG_MESH_FLATS_H

#include "scene/builder.h"

/*
 * Sets HG_EDGE_FLAT on the edges within each flat, unless a sample shows that the mesh is curved nearly everywhere.
 * If memory runs out, the builder's arena has failed.
 */
void hg_builder_mark_flats(struct hg_builder *builder, double precision);

/* The points p with normal · p = offset. The normal is a unit vector, and follows the face's winding. */
struct hg_face_plane {
    struct hg_vec3 normal;
    double offset;
    double tilt; /* how far its flat's corners stray from it, over the flat's width */
};

/* The plane of each face, or of the flat that it is in. If memory runs out, the arena has failed. */
struct hg_face_plane *hg_scene_facets(const struct hg_scene *scene, struct hg_arena *arena);

#endif
