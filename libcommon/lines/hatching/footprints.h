/* Where streamlines have been: points in a hashed grid. Lengths are in spacings, so only those within 1 count as near.
 */
#ifndef HG_LINES_HATCHING_FOOTPRINTS_H
#define HG_LINES_HATCHING_FOOTPRINTS_H

#include "base/arena.h"
#include "base/geometry.h"

struct hg_footprint {
    int8_t normal[3];
    uint32_t region, line;
    int32_t step; /* along the line */
};

struct hg_footprints {
    uint32_t *cells; /* the last block of each, + 1 */
    uint32_t cell_mask;
    HG_LIST(struct hg_footprint_block) blocks;
    HG_LIST(uint32_t) history; /* the cell of each footprint, in order */
    struct hg_arena memory;    /* which fails if it runs out */
};

/* For a surface of about this area. */
struct hg_footprints hg_footprints_make(double area);

void hg_footprints_add(struct hg_footprints *all, struct hg_vec3 point, struct hg_footprint footprint);

/* Takes back all but the first so many. */
void hg_footprints_keep(struct hg_footprints *all, size_t count);

/*
 * The distance to the nearest, or 1. Another region does not count, nor does the far side of a thin part, nor the same
 * line within `own_steps`.
 */
float hg_footprints_room(const struct hg_footprints *all, struct hg_vec3 point, struct hg_footprint own,
                         int32_t own_steps);

#endif
