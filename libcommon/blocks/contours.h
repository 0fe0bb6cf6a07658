/* Traces the outlines of the parts of a picture that have one label. */
#ifndef HG_BLOCKS_CONTOURS_H
#define HG_BLOCKS_CONTOURS_H

#include "blocks/overprint.h"
#include "raster/fill.h"

struct hg_labelling {
    const struct hg_runs *runs;
    const struct hg_run_index *index; /* gives each run's number */
    const uint32_t *labels;           /* of each run; HG_NONE is not traced */
    const struct hg_mix *mixes;       /* of each run, which place an outline within its pixels; or NULL */
};

/*
 * Adds each label's loops to its entry of `outlines`. They reach a little past their edge, so that two which meet leave
 * no hairline. If memory runs out, the arena has failed.
 */
void hg_labels_trace(const struct hg_labelling *labelling, struct hg_loops *outlines, struct hg_arena *arena);

/* Drops points from the loop that is being added, as far as it stays within a tolerance, and closes it. */
void hg_loops_close_simply(struct hg_loops *loops, double tolerance, struct hg_arena *arena);

/* The sum of the products of two differences, over all the densities and the cover. */
static inline int hg_mix_product(const struct hg_mix *a, const struct hg_mix *b, const struct hg_mix *origin)
{
    int sum = (a->cover - origin->cover) * (b->cover - origin->cover);
    for (size_t i = 0; i < HG_COUNT(a->densities); i++)
        sum += (a->densities[i] - origin->densities[i]) * (b->densities[i] - origin->densities[i]);
    return sum;
}

#endif
