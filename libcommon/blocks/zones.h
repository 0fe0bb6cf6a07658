/*
 * Cuts a design into *zones*: joined pixels whose colour is flat or changes smoothly, as that of one shape on a block
 * does. The pixels on their edges, and marks too thin to have an inside, are in none.
 */
#ifndef HG_BLOCKS_ZONES_H
#define HG_BLOCKS_ZONES_H

#include "base/pixels.h"
#include "raster/runs.h"

/* A run has one colour, and sees one side of one part. The value of each is its own number. */
struct hg_zoning {
    struct hg_runs runs;
    struct hg_run_index index;
    const uint8_t (*colours)[4]; /* of each run, with alpha */
    const uint32_t *sides;
    uint32_t *zones; /* of each run; or HG_NONE */
    size_t zone_count;
};

/*
 * `sides` may have no rows. Bare paper is a zone by itself, or a wipe that fades into it would join all that it
 * touches. If memory runs out, the arena has failed.
 */
struct hg_zoning hg_zones_find(const struct hg_image *image, const struct hg_runs *sides, const uint8_t paper[3],
                               int threads, struct hg_arena *arena);

#endif
