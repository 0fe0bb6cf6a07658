/* What a scene knows of its curved patches, beyond the triangles that stand for them. */
#ifndef HG_SCENE_PATCHES_H
#define HG_SCENE_PATCHES_H

#include "base/plane.h"
#include "stream/layout.h"

/* Unit vectors, on the side of a face from which its corners run counter-clockwise. */
struct hg_corner_normals {
    float corners[3][3];
};

static inline struct hg_vec3 hg_corner_normal(const struct hg_corner_normals *normals, int corner)
{
    return (struct hg_vec3){normals->corners[corner][0], normals->corners[corner][1], normals->corners[corner][2]};
}

static inline void hg_set_corner_normal(struct hg_corner_normals *normals, int corner, struct hg_vec3 normal)
{
    normals->corners[corner][0] = (float)normal.x;
    normals->corners[corner][1] = (float)normal.y;
    normals->corners[corner][2] = (float)normal.z;
}

/* u and v, each from 0 to 1. */
struct hg_corner_parameters {
    struct hg_vec2 corners[3];
};

/* A row for each face of the mesh, at least as far as the last that is on a patch. */
struct hg_patches {
    size_t count;
    const uint32_t *numbers; /* of the patch that the face is on; UINT32_MAX, with zeros below, if it is on none */
    const struct hg_corner_parameters *parameters;
    const struct hg_corner_normals *normals;
};

static inline bool hg_is_on_patch(const struct hg_patches *patches, uint32_t face)
{
    return face < patches->count && patches->numbers[face] != UINT32_MAX;
}

/* The side of its patch that a face's edge lies along: 0 to 3 for v = 0, v = 1, u = 0 and u = 1, or else -1. */
int hg_patch_side_of(const struct hg_corner_parameters *parameters, const uint32_t corners[3], const uint32_t ends[2]);

extern const struct hg_layout hg_patch_layout;

bool hg_patches_check(const struct hg_patches *patches, size_t face_count, uint32_t polygon_count,
                      struct hg_error *error);

/* The rows while they grow. */
struct hg_patch_list {
    HG_LIST(uint32_t) numbers;
    HG_LIST(struct hg_corner_parameters) parameters;
    HG_LIST(struct hg_corner_normals) normals;
};

static inline struct hg_patches hg_patch_list_rows(const struct hg_patch_list *list)
{
    return (struct hg_patches){list->normals.count, list->numbers.items, list->parameters.items, list->normals.items};
}

#endif
