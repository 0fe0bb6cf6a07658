/* Which face lies across each side of each face, and a walk over the mesh within a plane. */
#ifndef HG_FORM_SIDES_H
#define HG_FORM_SIDES_H

#include "scene/scene.h"

/* Corner 3t + k is corner k of face t. It also names the side from there to the face's next corner. */
struct hg_face_side {
    uint32_t edge;   /* of the graph, or HG_NONE */
    uint32_t across; /* the same side in the next face; HG_NONE unless just two faces of one object meet there */
};

/* One for each corner. The scene has its edge graph. NULL if memory runs out. */
struct hg_face_side *hg_sides_link(const struct hg_scene *scene, struct hg_arena *arena);

static inline uint32_t hg_next_corner(uint32_t corner)
{
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

static inline uint32_t hg_vertex_at(const struct hg_mesh *mesh, uint32_t corner)
{
    return mesh->triangles[corner / 3].corners[corner % 3];
}

/* Where a plane crosses a side. */
struct hg_crossing {
    uint32_t side; /* HG_NONE if there is none */
    struct hg_vec3 point;
};

/*
 * Where the cut of a plane through a face leaves it: by a side other than `entry`, or if that is HG_NONE, by the one
 * that lies further `ahead`. Going on from face to face in this way cannot turn back, however crumpled they are.
 */
struct hg_crossing hg_face_exit(const struct hg_mesh *mesh, uint32_t face, uint32_t entry, struct hg_plane plane,
                                struct hg_vec3 ahead);

#endif
