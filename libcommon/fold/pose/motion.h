/* One sheet through an animation: it is opened first, and then its hinges are turned. */
#ifndef HG_FOLD_POSE_MOTION_H
#define HG_FOLD_POSE_MOTION_H

#include "fold/pose/turning.h"

struct hg_motion {
    double open[2]; /* in radians, at the start and at the end */
    HG_LIST(struct hg_hinge_request) hinges;
    bool hinges_stop; /* where their creases are shut, rather than fail */

    struct hg_springs springs;
    struct hg_path opening;
    struct hg_path turning; /* through the animation, if the opening is the same all along; otherwise empty */
};

static inline bool hg_motion_moves(const struct hg_motion *motion)
{
    bool moves = motion->open[0] != motion->open[1];
    for (size_t i = 0; i < motion->hinges.count; i++)
        moves |= motion->hinges.items[i].degrees[0] != motion->hinges.items[i].degrees[1];
    return moves;
}

/* Completes a motion whose first three members are set. It must then stay where it is in memory. */
bool hg_motion_plan(struct hg_motion *motion, const struct hg_scene *scene, struct hg_bucket triangles,
                    struct hg_arena *arena, struct hg_error *error);

/* The shape at a time from 0 to 1. */
bool hg_motion_sample(const struct hg_motion *motion, double time, struct hg_vec3 *shape, struct hg_error *error);

#endif
