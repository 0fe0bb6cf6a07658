/* An order in which to eliminate the unknowns of a sparse, symmetric system, so that its factor stays sparse. */
#ifndef HG_FOLD_POSE_ELIMINATION_H
#define HG_FOLD_POSE_ELIMINATION_H

#include "base/arena.h"

#include <stdint.h>

/* Two points whose equations hold each other. */
struct hg_coupling {
    uint32_t points[2];
};

/* Columns of the factor that follow each other, and have the same rows below them. */
struct hg_supernode {
    uint32_t first, width; /* the rank of its first column, and how many it has */
    uint32_t height;
    uint32_t *rows; /* rising ranks: its own columns, and then the rest */
};

struct hg_elimination {
    uint32_t *ranks; /* of each point */
    HG_LIST(struct hg_supernode) supernodes;
};

/* By approximate minimum degree. Couplings may repeat. If memory runs out, the arena has failed. */
struct hg_elimination hg_eliminate(size_t size, const struct hg_coupling *couplings, size_t count,
                                   struct hg_arena *arena);

#endif
