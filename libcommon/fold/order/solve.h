/* Finds one order for all the layers of a pile, or a few faces that have none. */
#ifndef HG_FOLD_ORDER_SOLVE_H
#define HG_FOLD_ORDER_SOLVE_H

#include "fold/order/groups.h"

struct hg_solution {
    size_t forced;           /* how many of the order's facts follow from the given ones */
    struct hg_groups groups; /* the other pairs, each turned the way that it came out */
};

/* Starts an order with nothing known from the given facts, and finishes it. */
enum hg_outcome hg_solve(struct hg_order *order, const struct hg_pair_list *given, struct hg_arena *arena,
                         struct hg_solution *solution);

/* Finishes an order in any case. Where constraints disagree, the given facts win, and then transitivity. */
bool hg_solve_leniently(struct hg_order *order, const struct hg_pair_list *given, const struct hg_pair_list *wished);

/*
 * After hg_solve has met a conflict: adds as faults some faces that have no order even by themselves, but would have
 * one without any one of them. If that takes too long, they may be more. The order is left unusable.
 */
void hg_find_conflict(struct hg_order *order, const struct hg_pair_list *given, struct hg_arena *arena,
                      struct hg_fault_list *faults);

#endif
