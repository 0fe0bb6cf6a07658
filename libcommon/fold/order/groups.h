/* Splits the pairs whose order is still open into groups that no constraint links, each to be solved by itself. */
#ifndef HG_FOLD_ORDER_GROUPS_H
#define HG_FOLD_ORDER_GROUPS_H

#include "fold/order/constraints.h"

struct hg_group {
    struct hg_pair *pairs; /* each is linked to an earlier one */
    size_t count;
};

struct hg_groups {
    struct hg_group *items; /* the smallest first */
    size_t count;
    size_t capacity;
};

/* The order's facts must have been followed. */
bool hg_groups_find(const struct hg_order *order, struct hg_arena *arena, struct hg_groups *groups);

#endif
