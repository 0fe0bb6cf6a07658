/* Collects the sets of faces that cover a point, and keeps those that are not part of another. */
#ifndef HG_FOLD_ORDER_REGIONS_H
#define HG_FOLD_ORDER_REGIONS_H

#include "fold/order/pile.h"

struct hg_region {
    struct hg_bit_band band;
    uint32_t depth; /* faces */
    size_t start;   /* of the band's words */
};

/* It starts zeroed. */
struct hg_region_list {
    HG_LIST(struct hg_region) regions;
    HG_LIST(uint64_t) words;
};

/* `faces` has `depth` bits, at least one and all in the band. */
void hg_regions_add(struct hg_region_list *list, const uint64_t *faces, struct hg_bit_band band, uint32_t depth,
                    struct hg_arena *scratch);

/* Makes the pile's regions, and fills its overlaps. */
bool hg_regions_finish(const struct hg_region_list *list, struct hg_progress *progress, struct hg_arena *scratch,
                       struct hg_arena *arena, struct hg_pile *pile);

#endif
