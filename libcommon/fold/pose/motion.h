/* One sheet through an animation: it is opened or folded first, and then its hinges are turned. */
#ifndef HG_FOLD_POSE_MOTION_H
#define HG_FOLD_POSE_MOTION_H

#include "fold/pose/turning.h"

struct hg_motion {
    double marks[2];   /* at the start and at the end: how far it is opened, in radians */
    bool is_closing;   /* or else how far it is folded, as a share of its design */
    double rest_share; /* to which it is folded in the scene */
    HG_LIST(struct hg_hinge_request) hinges;
    bool hinges_stop; /* where their creases are shut, rather than fail */

    struct hg_springs springs;
    struct hg_relaxer relaxer;
    struct hg_path opening; /* or closing */
    struct hg_path turning; /* through the animation, if the opening is the same all along; otherwise empty */
};

static inline bool hg_motion_moves(const struct hg_motion *motion)
{
    bool moves = motion->marks[0] != motion->marks[1];
    for (size_t i = 0; i < motion->hinges.count; i++)
        moves |= motion->hinges.items[i].degrees[0] != motion->hinges.items[i].degrees[1];
    return moves;
}

/* Completes a motion whose members before `springs` are set. It must then stay where it is in memory. */
bool hg_motion_plan(struct hg_motion *motion, const struct hg_scene *scene, struct hg_bucket triangles,
                    struct hg_progress *progress, struct hg_arena *arena);

/* The shape at a time from 0 to 1. */
bool hg_motion_sample(const struct hg_motion *motion, double time, struct hg_vec3 *shape, struct hg_error *error);

#endif
