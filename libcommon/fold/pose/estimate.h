/* A guess at the shape whose bends have given angles, which owes nothing to a way there. */
#ifndef HG_FOLD_POSE_ESTIMATE_H
#define HG_FOLD_POSE_ESTIMATE_H

#include "fold/pose/linkage.h"

/*
 * Turns each facet so that the aims are met as nearly as they can all be, and then puts the vertices where they suit
 * their facets best. Both are least squares. If memory runs out, the arena has failed.
 */
void hg_estimate_shape(const struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_vec3 *shape,
                       struct hg_arena *arena);

#endif
