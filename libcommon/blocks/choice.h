/* Chooses the inks of a print: the few whose tints and overprints come nearest to its colours. */
#ifndef HG_BLOCKS_CHOICE_H
#define HG_BLOCKS_CHOICE_H

#include "blocks/overprint.h"

/* How much of a picture has each colour. It starts zeroed. */
enum { HG_TALLY_LEVELS = 16 };
struct hg_colour_tally {
    struct hg_colour_tally_bin {
        double sums[3], area;
    } bins[HG_TALLY_LEVELS * HG_TALLY_LEVELS * HG_TALLY_LEVELS];
};

void hg_colour_tally_add(struct hg_colour_tally *tally, vec3s filter, double area);

/*
 * Fills a set that has no colour blocks yet, but has its key, paper and `is_solid`. Inks that are not listed are the
 * palette's if that is the user's own, and else are mixed to suit. They are printed from light to dark.
 */
void hg_inks_choose(const struct hg_colour_tally *tally, const struct hg_ink_request *request,
                    const struct hg_palette *palette, struct hg_ink_set *set);

#endif
