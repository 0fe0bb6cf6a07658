/* Finds how the ink lies in each zone: flat, in a straight gradient, or in some other way. */
#ifndef HG_BLOCKS_WIPES_H
#define HG_BLOCKS_WIPES_H

#include "blocks/artwork.h"
#include "blocks/separation.h"

struct hg_zone_paint {
    struct hg_mix mean;
    unsigned varying;                  /* a bit for each block that is not flat */
    struct hg_art_gradient *gradients; /* of each block, if those follow one straight line; or NULL */
};

/* One for each zone. If memory runs out, the arena has failed. */
const struct hg_zone_paint *hg_zone_paints(const struct hg_separation *separation, struct hg_arena *arena);

#endif
