/* Normals that run smoothly across a mesh, for shading and for smooth contours. */
#ifndef HG_SCENE_NORMALS_H
#define HG_SCENE_NORMALS_H

#include "scene/scene.h"

/*
 * Those of each face: a patch's own, or else at each corner the mean of the faces around it, by their angles there.
 * The mean stops at a boundary, and at an edge that bends by more than its object's entry of `angles`, in degrees.
 * The scene has its edge graph. If memory runs out, the arena has failed.
 */
const struct hg_corner_normals *hg_smooth_normals(const struct hg_scene *scene, const double *angles,
                                                  struct hg_arena *arena);

/* Of the angle between the normals that an edge's two faces have at its middle. */
double hg_cosine_across(const struct hg_mesh *mesh, const struct hg_corner_normals *normals,
                        const struct hg_edge *edge);

/* At a point of a face, given its corners' weights. It is not a unit vector. */
static inline struct hg_vec3 hg_normal_between(const struct hg_corner_normals *normals, struct hg_vec3 weights)
{
    const struct hg_pose corners = {
        .x = hg_corner_normal(normals, 0), .y = hg_corner_normal(normals, 1), .z = hg_corner_normal(normals, 2)};
    return hg_pose_direction(&corners, weights);
}

#endif
