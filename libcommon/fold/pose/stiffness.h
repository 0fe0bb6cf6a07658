/* Gauss and Newton's stand-in for the second derivatives of a sheet's energy, laid out anew as contacts come and go. */
#ifndef HG_FOLD_POSE_STIFFNESS_H
#define HG_FOLD_POSE_STIFFNESS_H

#include "fold/pose/cholesky.h"
#include "fold/pose/forces.h"

/* It starts zeroed, and the owner frees its memory. */
struct hg_stiffness {
    struct hg_sparse matrix;
    bool is_overfull; /* so contacts are not coupled */
    struct hg_arena memory;
};

/* Factors the sum of the terms' squares and `diagonal`. False if that is too little, or if the memory has failed. */
bool hg_stiffness_factor(struct hg_stiffness *stiffness, const struct hg_forces *forces, const struct hg_term *terms,
                         double diagonal);

#endif
