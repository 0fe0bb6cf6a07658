/* Counts the solutions of a formula, and finds one by its number. */
#ifndef HG_FOLD_ORDER_COUNT_H
#define HG_FOLD_ORDER_COUNT_H

#include "base/bignum.h"
#include "fold/order/formula.h"

/* The exact number of solutions, in the arena. */
bool hg_count_solutions(const struct hg_formula *formula, struct hg_arena *arena, struct hg_bignum *count);

/*
 * Divides `number` by the number of solutions, leaves the quotient there, and sets the variables to the solution that
 * the remainder names. It counts no further than that needs. All variables true must be a solution, and is number 0.
 */
bool hg_pick_solution(const struct hg_formula *formula, struct hg_bignum *number, struct hg_arena *arena, bool *values);

#endif
