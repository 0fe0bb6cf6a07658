/* From a sheet that lies flat to its overlap relation: chooses the tolerance, solves, and picks the state. */
#ifndef HG_FOLD_ORDER_LAYERING_H
#define HG_FOLD_ORDER_LAYERING_H

#include "fold/order/fold.h"
#include "fold/order/solve.h"

/* What to make of the mountains and valleys. */
enum hg_trust { HG_AS_ASSIGNED, HG_SWAPPED, HG_IGNORED };

/* The caller sets the members before `memory`, and zeroes the rest. */
struct hg_layering {
    const struct hg_flat_sheet *sheet;
    struct hg_progress *progress;
    double size;  /* of the paper */
    double error; /* how far corners are known to be off */
    double doubt; /* how far they may be off besides; NaN if nothing is said */

    const struct hg_face_order *listed; /* orders that are to be kept */
    size_t listed_count;
    enum hg_trust trust;

    struct hg_arena memory; /* of all below; the caller frees it */
    struct hg_pile pile;
    struct hg_order order;
    struct hg_pair_list given;
    struct hg_solution solution;
};

/* Finds state 0. After a conflict, the pile and the order are those of the tolerance that was tried last. */
enum hg_outcome hg_layering_solve(struct hg_layering *layering);

/* After a conflict: orders all pairs, with the listed orders kept and the constraints kept where they can be. */
bool hg_layering_force(struct hg_layering *layering);

/* Gives the origami the relation, with the listed orders in it, and its folds the assignments that this shows. */
bool hg_layering_finish(const struct hg_layering *layering, struct hg_arena *arena, struct hg_origami *origami);

#endif
