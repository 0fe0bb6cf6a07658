/* The way of a folded sheet to the open one. */
#ifndef HG_FOLD_POSE_OPENING_H
#define HG_FOLD_POSE_OPENING_H

#include "fold/pose/path.h"

/*
 * Fills an empty path, from rest until its mark has reached `radians`. A mark is the angle by which the folds have
 * opened, as a root mean square over their length. A longer path starts with the stations of a shorter one.
 */
bool hg_opening_plan(struct hg_path *path, double radians, struct hg_arena *arena, struct hg_error *error);

#endif
