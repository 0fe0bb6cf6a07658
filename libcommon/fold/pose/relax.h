/* Lets a sheet's springs come to rest. */
#ifndef HG_FOLD_POSE_RELAX_H
#define HG_FOLD_POSE_RELAX_H

#include "fold/pose/forces.h"

enum hg_effort {
    HG_STEP, /* go no further than a path can bridge with straight lines */
    HG_TIDY, /* mend a shape that is nearly right */
    HG_SETTLE,
};

/* Holds what many calls share. One thread uses it at a time. */
struct hg_relaxer;

/* NULL if memory runs out, and then the arena has failed. */
struct hg_relaxer *hg_relaxer_make(const struct hg_springs *springs, const struct hg_layers *layers,
                                   struct hg_arena *arena);

/*
 * Moves a shape downhill, and is false if it was stopped for going too far. The load should be close to the one that
 * the shape came from. The result depends on nothing but the arguments, is finite, and never has more energy.
 */
bool hg_relax(struct hg_relaxer *relaxer, const struct hg_load *load, enum hg_effort effort, struct hg_vec3 *shape);

#endif
