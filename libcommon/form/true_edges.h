/*
 * Tells the true edges of a mesh from those of its tessellation and its noise.
 *
 * An edge that bends sharply is true. One that bends less, as at a chamfer, is true unless it is one of an even run
 * of bends, as the facets of a cylinder are. In a fine mesh, an edge must also stand out from those around it.
 */
#ifndef HG_FORM_TRUE_EDGES_H
#define HG_FORM_TRUE_EDGES_H

#include "form/sides.h"

/* An edge that bends by less is within a flat. A surface whose edges bend by more on average is meant to show them. */
#define HG_FLAT_BEND (0.02 * HG_DEGREE)
#define HG_COARSEST_BEND (21 * HG_DEGREE)

enum hg_shell_kind {
    HG_MACHINED_SHELL, /* it has flats */
    HG_COARSE_SHELL,   /* it is low-polygon, or made of patches, whose normals are exact */
    HG_SMOOTH_SHELL,
    HG_FINE_SHELL, /* it has many faces, which are small in the picture */
};

/* What meshareas has cut a polygon into counts as one face. */
static inline bool hg_is_later_piece(const struct hg_scene *scene, uint32_t face)
{
    return face > 0 && scene->mesh.polygons[face - 1] == scene->mesh.polygons[face] &&
           scene->parts[scene->mesh.parts[face]].is_area;
}

/* It is over nine times as long as it is wide, as the facets of a machined part are. */
static inline bool hg_is_sliver(const struct hg_mesh *mesh, uint32_t face)
{
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 side = hg_sub(hg_mesh_corner(mesh, face, k), hg_mesh_corner(mesh, face, (k + 1) % 3));
        longest = HG_MAX(longest, hg_dot(side, side));
    }
    return longest > 9 * hg_length(hg_mesh_plane(mesh, face).normal);
}

struct hg_bent_mesh {
    const struct hg_scene *scene;
    const struct hg_face_side *sides;
    double unit;
    const float *bends;       /* of each edge, in radians; above 0 if it is convex on the front of its first face */
    const uint8_t *shells;    /* the kind of the one that each face is in */
    const float *usual_bends; /* and the mean over that shell */
};

/* If memory runs out, the arena has failed. */
struct hg_bent_mesh hg_bends_measure(const struct hg_scene *scene, const struct hg_face_side *sides, double unit,
                                     struct hg_arena *arena);

/* An hg_edge_role for each edge; NULL if memory runs out. */
const uint8_t *hg_true_edges_find(const struct hg_bent_mesh *bent, struct hg_arena *arena);

#endif
