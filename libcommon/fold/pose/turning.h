/* The way of a sheet whose hinges turn. */
#ifndef HG_FOLD_POSE_TURNING_H
#define HG_FOLD_POSE_TURNING_H

#include "fold/pose/hinge.h"
#include "fold/pose/path.h"

/*
 * Fills an empty path, with marks from 0 to 1, from a shape that has one posture until it has another. A program
 * that drags a face makes one for each move of the pointer, and starts it from the end of the last.
 */
bool hg_turning_plan(struct hg_path *path, const struct hg_vec3 *start, const struct hg_posture postures[2],
                     struct hg_arena *arena, struct hg_error *error);

#endif
