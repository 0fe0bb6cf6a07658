/* One sweep across a planar graph finds the region around each island, and lines that would make each region simple. */
#ifndef HG_FOLD_PATTERN_SWEEP_H
#define HG_FOLD_PATTERN_SWEEP_H

#include "fold/pattern/rings.h"

struct hg_join {
    uint32_t ends[2];
    uint32_t region;
};

struct hg_sweep {
    uint32_t
        *regions; /* on the left of each ring. It has the number of the ring around it; the outside, rings->count */
    HG_LIST(struct hg_join) joins; /* they cross nothing, and cut a bounded region into monotone polygons */
};

bool hg_sweep(const struct hg_rings *rings, struct hg_arena *arena, struct hg_sweep *sweep, struct hg_error *error);

#endif
