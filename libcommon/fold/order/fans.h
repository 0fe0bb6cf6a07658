/* Whether the fan of faces around each vertex can lie flat. */
#ifndef HG_FOLD_ORDER_FANS_H
#define HG_FOLD_ORDER_FANS_H

#include "fold/order/pile.h"

static inline bool hg_crease_folds(const struct hg_crease *crease)
{
    return hg_crease_attaches(crease) && crease->assignment != HG_FLAT && crease->assignment != HG_JOIN;
}

/*
 * Checks Kawasaki's and Maekawa's rules at each vertex that has paper all around, if points may be off by `slack`.
 * `noise` is how far they must be off, to explain the angles.
 */
bool hg_fans_check(const struct hg_pattern *pattern, double slack, double *noise, struct hg_arena *arena,
                   struct hg_fault_list *faults, struct hg_error *error);

#endif
