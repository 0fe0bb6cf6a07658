/* Normals that run smoothly across a mesh, for shading and for smooth contours. */
#ifndef HG_MESH_NORMALS_H
#define HG_MESH_NORMALS_H

#include "scene/settings.h"

enum hg_silhouette { HG_SILHOUETTE_AUTO, HG_SILHOUETTE_SMOOTH, HG_SILHOUETTE_FACETED };

/* Whether an object's outline is that of its mesh, or of the smooth surface that the mesh stands for. */
struct hg_surface_settings {
    int silhouette;
};

extern const struct hg_option hg_surface_options[];

/*
 * Those of each face: a patch's own, or else at each corner the mean of the faces around it, by their angles there.
 * The mean stops at a boundary, and at an edge that bends by more than its object's entry of `angles`, in degrees.
 * The scene has its edge graph. If memory runs out, the arena has failed.
 *
 * The objects that `heed_file` marks, if it is not NULL, take the normals that their file gives. Once those have gone
 * stale, they still say where the mean stops.
 */
const struct hg_corner_normals *hg_smooth_normals(const struct hg_scene *scene, const double *angles,
                                                  const bool *heed_file, struct hg_arena *arena);

/* Those means, where `fans` is a union-find of the corners that share one, counting three to a face. */
struct hg_corner_normals *hg_fan_normals(const struct hg_mesh *mesh, const struct hg_vec3 *face_normals, uint32_t *fans,
                                         struct hg_arena *arena);

extern const struct hg_option hg_smooth_options[];

/* The same by that table: those that light falls on. They are in the context's memory; NULL on failure. */
const struct hg_corner_normals *hg_shading_normals(const struct hg_context *context, struct hg_error *error);

enum hg_smoothness { HG_UNSAID, HG_SAID_SMOOTH, HG_SAID_HARD };

/* What the file's normals say about an edge. The graph's HG_EDGE_SMOOTH follows from it. */
enum hg_smoothness hg_edge_smoothness(const struct hg_mesh *mesh, const struct hg_corners *corners,
                                      const struct hg_edge *edge);

/* Whether they have had their say, about an edge that has two faces. */
static inline bool hg_file_tells_smoothness(const struct hg_scene *scene, const struct hg_edge *edge)
{
    return hg_has_own_normals(&scene->corners, edge->faces[0]) && hg_has_own_normals(&scene->corners, edge->faces[1]);
}

/* The corner of a face at a vertex, counting three to a face; HG_NONE where an edge ends within the face's side. */
uint32_t hg_corner_at(const struct hg_mesh *mesh, uint32_t face, uint32_t vertex);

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
