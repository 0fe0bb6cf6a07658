/* Lets a sheet's springs come to rest. */
#ifndef HG_FOLD_POSE_RELAX_H
#define HG_FOLD_POSE_RELAX_H

#include "base/progress.h"
#include "fold/pose/forces.h"

enum hg_effort {
    HG_STEP, /* go no further than a path can bridge with straight lines */
    HG_TIDY, /* mend a shape that is nearly right */
    HG_SETTLE,
};

/* What many calls share. One thread uses it at a time. */
struct hg_relaxer {
    const struct hg_springs *springs;
    const struct hg_layers *layers; /* or NULL */
    struct hg_progress *progress;   /* once that has stopped, nothing moves. Running out of memory stops it too */
    double work;                    /* so far, in multiplications or their like; the same on every run */
};

/*
 * Moves a shape downhill, and is false if it was stopped for going too far. The load should be close to the one that
 * the shape came from. Paper keeps to the side of other paper on which it is in `before`. The result is finite, and
 * depends on nothing but the arguments.
 */
bool hg_relax(struct hg_relaxer *relaxer, const struct hg_load *load, enum hg_effort effort,
              const struct hg_vec3 *before, struct hg_vec3 *shape);

#endif
