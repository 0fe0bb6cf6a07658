/* Solves sparse, symmetric, positive definite systems whose unknowns are points in space, by Cholesky's method. */
#ifndef HG_FOLD_POSE_CHOLESKY_H
#define HG_FOLD_POSE_CHOLESKY_H

#include "base/arena.h"
#include "base/geometry.h"

/* Two points whose equations hold each other. */
struct hg_coupling {
    uint32_t points[2];
};

/* The lower triangle, by columns of 3 × 3 blocks, in the order of elimination. It has room for its own factor. */
struct hg_sparse {
    size_t size;
    uint32_t *ranks; /* of each point in that order */
    size_t *starts;  /* column c has the blocks from starts[c] up to starts[c + 1]; the first is on the diagonal */
    uint32_t *rows;  /* of each block, rising in a column */
    struct hg_sparse_block *blocks;
    struct hg_vec3 *scratch;
};

/* A matrix of zeros. Couplings may repeat. If memory runs out, the arena has failed. */
struct hg_sparse hg_sparse_make(size_t size, const struct hg_coupling *couplings, size_t count, struct hg_arena *arena);

/* Makes it `diagonal` times the identity. */
void hg_sparse_reset(struct hg_sparse *matrix, double diagonal);

/* Adds v vᵀ, where v is the sum of `count` vectors, each at its point. Those points are all coupled. */
void hg_sparse_add_square(struct hg_sparse *matrix, const uint32_t *points, const struct hg_vec3 *vectors, int count);

/* Replaces the matrix by its factor. False if it is not positive definite. */
bool hg_sparse_factor(struct hg_sparse *matrix);

/* Replaces a right-hand side by its solution, given the factor. */
void hg_sparse_solve(const struct hg_sparse *matrix, struct hg_vec3 *vector);

#endif
