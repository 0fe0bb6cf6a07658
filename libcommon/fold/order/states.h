/* The states of a solved pile: how many there are, and the one with a given number. */
#ifndef HG_FOLD_ORDER_STATES_H
#define HG_FOLD_ORDER_STATES_H

#include "fold/order/solve.h"

/*
 * Changes the order, which is state 0, to the state whose decimal number is given, unless that is NULL.
 * Counts the states too, unless `count` is NULL.
 */
bool hg_states_choose(struct hg_order *order, const struct hg_solution *solution, const char *state,
                      struct hg_arena *arena, const char **count);

#endif
