/* A sheet of progressive proofs: each block by itself, and beside it all that has been printed by then. */
#ifndef HG_BLOCKS_PROOFS_H
#define HG_BLOCKS_PROOFS_H

#include "blocks/overprint.h"

struct hg_proofs {
    const struct hg_ink_set *set;
    struct hg_image sheet;
    uint8_t *pixels;
    uint32_t step;          /* pixels of a plate in one of a proof */
    uint32_t width, height; /* of a proof */
    vec3s *printed;         /* so far */
};

/* If memory runs out, the arena has failed. */
struct hg_proofs hg_proofs_start(const struct hg_ink_set *set, uint32_t width, uint32_t height, struct hg_arena *arena);

/* For each block in turn. `plate` has one channel, of densities. Returns where its name may stand. */
struct hg_extent hg_proofs_add(struct hg_proofs *proofs, size_t block, const struct hg_image *plate);

#endif
