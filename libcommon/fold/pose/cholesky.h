/* Solves sparse, symmetric, positive definite systems whose unknowns are points in space, by Cholesky's method. */
#ifndef HG_FOLD_POSE_CHOLESKY_H
#define HG_FOLD_POSE_CHOLESKY_H

#include "base/geometry.h"
#include "fold/pose/elimination.h"

/* Part of a supernode, as a dense matrix by columns. Each of its rows and columns stands for three of numbers. */
struct hg_panel {
    struct hg_supernode node;
    size_t start; /* among the values */
};

/* The lower triangle, in the order of elimination. It has room for its own factor. */
struct hg_sparse {
    size_t size;
    const uint32_t *ranks; /* of each point in that order */
    uint32_t *homes;       /* the panel of each column */
    HG_LIST(struct hg_panel) panels;
    size_t value_count;
    double *values;
    double work; /* the multiplications that factoring takes */

    double *scratch;
    uint32_t *places;
};

/* Its layout, with no values yet. Couplings may repeat. If memory runs out, the arena has failed. */
struct hg_sparse hg_sparse_make(size_t size, const struct hg_coupling *couplings, size_t count, struct hg_arena *arena);

/* Makes it `diagonal` times the identity. The first call takes the memory; false if there is none. */
bool hg_sparse_reset(struct hg_sparse *matrix, double diagonal, struct hg_arena *arena);

/* Whether it has room for a coupling. */
bool hg_sparse_couples(const struct hg_sparse *matrix, uint32_t point, uint32_t other);

/* Adds v vᵀ, where v is the sum of `count` vectors, each at its point. Those points are all coupled. */
void hg_sparse_add_square(struct hg_sparse *matrix, const uint32_t *points, const struct hg_vec3 *vectors, int count);

/* Replaces the matrix by its factor. False if it is not positive definite. */
bool hg_sparse_factor(struct hg_sparse *matrix);

/* Replaces a right-hand side by its solution, given the factor. */
void hg_sparse_solve(const struct hg_sparse *matrix, struct hg_vec3 *vector);

#endif
