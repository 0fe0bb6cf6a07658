/*
 * Evenly spaced streamlines of the field, on the mesh itself (after Jobard and Lefer, 1997). They are traced in levels,
 * each twice as close as the last, whose lines it lengthens and whose gaps it fills. So those with much room are even
 * too.
 */
#ifndef HG_LINES_HATCHING_STREAMLINES_H
#define HG_LINES_HATCHING_STREAMLINES_H

#include "lines/hatching/field.h"

/* In spacings: from one spot of a line to the next. */
#define HG_STREAMLINE_STEP 0.6

/* A point that moves with its face. */
struct hg_face_spot {
    uint32_t face;
    float weights[2]; /* of the second and third corners */
    float room;       /* to the nearest line that was there before, in spacings; at most that of its level */
};

struct hg_streamline {
    uint32_t first, count; /* of its spots */
    bool is_free[2];       /* each end stops short of another line, and not at an edge of the surface */
};

struct hg_streamlines {
    HG_LIST(struct hg_face_spot) spots;
    HG_LIST(struct hg_streamline) lines;
};

/* If memory runs out, the arena has failed. */
struct hg_streamlines hg_streamlines_trace(const struct hg_hatch_field *field, int family, struct hg_arena *arena);

static inline struct hg_vec3 hg_spot_weights(struct hg_face_spot spot)
{
    return (struct hg_vec3){1.0 - spot.weights[0] - spot.weights[1], spot.weights[0], spot.weights[1]};
}

static inline struct hg_vec3 hg_spot_position(const struct hg_mesh *mesh, struct hg_face_spot spot)
{
    const struct hg_pose corners = {.x = hg_mesh_corner(mesh, spot.face, 0),
                                    .y = hg_mesh_corner(mesh, spot.face, 1),
                                    .z = hg_mesh_corner(mesh, spot.face, 2)};
    return hg_pose_direction(&corners, hg_spot_weights(spot));
}

#endif
