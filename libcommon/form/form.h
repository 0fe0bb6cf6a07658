/*
 * The form of a mesh: the smooth surface that it stands for, with its normals and its curvature.
 *
 * Its nodes are *fans*: the corners around a vertex that no true edge parts. Lengths and curvatures are in the units of
 * the reading, which are thousandths of the picture.
 */
#ifndef HG_FORM_FORM_H
#define HG_FORM_FORM_H

#include "form/blur.h"
#include "form/reading.h"

struct hg_curvature {
    double major, minor;      /* above 0 where it is convex on the normal's side. The first is the greater in size */
    struct hg_vec3 direction; /* of the first; a unit vector, either way round */
};

struct hg_form {
    const struct hg_scene *scene;
    struct hg_reading reading;
    const struct hg_face_side *sides;

    /* These follow from the faces alone. */
    int8_t *signs;        /* of each face: -1 if it is wound against the normals of its region */
    uint32_t *regions;    /* of each face: the first face that can be reached from it without crossing a true edge */
    uint32_t *fans;       /* of each corner */
    uint32_t *vertices;   /* of each fan */
    uint32_t (*links)[2]; /* of each edge: the fans at its two ends; HG_NONE if it is no soft edge within a region */
    size_t fan_count;

    /* These follow the pose, and are of each fan. */
    struct hg_blur_graph graph;
    struct hg_blur blur;
    struct hg_vec3 *normals;
    struct hg_curvature *curvatures; /* NULL until hg_form_curve */
};

/* If memory runs out in any of these, the arena has failed. They are called in this order. */
struct hg_form hg_form_make(const struct hg_scene *scene, struct hg_reading reading, const struct hg_face_side *sides,
                            struct hg_arena *arena);
void hg_form_pose(struct hg_form *form, int threads, struct hg_arena *arena);
void hg_form_curve(struct hg_form *form, struct hg_arena *arena);

/* All three, by the reading among a scene's chunks or else by a new one at this unit. */
bool hg_form_of(const struct hg_context *context, struct hg_reading reading, double unit, struct hg_form *form,
                struct hg_error *error);

/* On the side from which the face's corners run counter-clockwise. */
static inline struct hg_corner_normals hg_form_corner_normals(const struct hg_form *form, size_t face)
{
    struct hg_corner_normals normals;
    for (int k = 0; k < 3; k++)
        hg_set_corner_normal(&normals, k, hg_scale(form->normals[form->fans[3 * face + (size_t)k]], form->signs[face]));
    return normals;
}

/* Those that light falls on: the form's on curved faces, and else hg_shading_normals', but for true edges. */
const struct hg_corner_normals *hg_fair_normals(const struct hg_context *context, struct hg_reading reading,
                                                struct hg_error *error);

/* The gradient over the surface, at each fan, of a value that each fan has. */
struct hg_vec3 *hg_form_gradients(const struct hg_form *form, const double *values, struct hg_arena *arena);

/* A symmetric matrix as the first six of some values: xx, yy, zz, xy, xz, yz. This adds the symmetric part of a bᵀ. */
void hg_tensor_add(struct hg_blurred *tensor, struct hg_vec3 a, struct hg_vec3 b);

/* Its eigenvalues and first eigenvector, within the plane that is square to a unit normal. */
struct hg_curvature hg_tensor_axes(const struct hg_blurred *tensor, struct hg_vec3 normal);

#endif
