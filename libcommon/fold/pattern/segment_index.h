/* Finds the segments that come near another, in about logarithmic time. A point is a segment with no length. */
#ifndef HG_FOLD_PATTERN_SEGMENT_INDEX_H
#define HG_FOLD_PATTERN_SEGMENT_INDEX_H

#include "base/arena.h"
#include "base/plane.h"

struct hg_stretch {
    struct hg_vec2 from, to;
};

struct hg_nearby {
    size_t count, leaf_count;
    uint32_t *order;
    struct hg_octagon *nodes;
    HG_LIST(uint32_t) found;
};

/* If memory runs out, the arena has failed and nothing is ever found. */
struct hg_nearby hg_nearby_build(const struct hg_stretch *stretches, size_t count, struct hg_arena *arena);

/* Fills `found` with the numbers of all that come within `reach`, and some that do not. */
void hg_nearby_find(struct hg_nearby *nearby, struct hg_stretch stretch, double reach);

#endif
