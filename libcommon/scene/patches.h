/* What a scene knows of its curved patches, beyond the triangles that stand for them. */
#ifndef HG_SCENE_PATCHES_H
#define HG_SCENE_PATCHES_H

#include "base/plane.h"
#include "stream/layout.h"

/* Unit vectors, on the side of a face from which its corners run counter-clockwise. */
struct hg_corner_normals {
    float corners[3][3];
};

/* u and v, each from 0 to 1. */
struct hg_corner_parameters {
    struct hg_vec2 corners[3];
};

/* A row for each face of the mesh. A scene without patches has none. */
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

#endif
