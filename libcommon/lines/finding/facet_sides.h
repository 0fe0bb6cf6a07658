/* Which side of each face the eye is on. Floats settle nearly all of them, eight at once, and doubles the rest. */
#ifndef HG_LINES_FINDING_FACET_SIDES_H
#define HG_LINES_FINDING_FACET_SIDES_H

#include "mesh/flats.h"

struct hg_facing_test {
    const struct hg_mesh *mesh;
    const struct hg_face_plane *facets;
    struct hg_vec3 middle; /* of the mesh, which lies within the radius of it */
    double radius;
    struct hg_rough_planes *planes;
};

/* If memory runs out in either, the arena has failed. */
struct hg_facing_test hg_facing_test_make(const struct hg_mesh *mesh, const struct hg_face_plane *facets,
                                          struct hg_arena *arena);

/* For each face: 1, -1, or 0 if it is seen edge on. */
const int8_t *hg_facing_sides(const struct hg_facing_test *test, const struct hg_camera *camera,
                              struct hg_arena *arena);

#endif
