/* A group's constraints as clauses. Pairs whose orders a crease ties together share one variable. */
#ifndef HG_FOLD_ORDER_FORMULA_H
#define HG_FOLD_ORDER_FORMULA_H

#include "fold/order/groups.h"

/* A literal is twice a variable, plus 1 for its negation. Variable 0 is always true. */
enum { HG_TRUE = 0, HG_FALSE = 1 };

/* One of the three must hold. They fall, and are filled up with HG_FALSE. */
struct hg_clause {
    uint32_t literals[3];
};

struct hg_formula {
    struct hg_order *order;
    struct hg_group group;
    struct hg_arena *arena;

    uint32_t variable_count; /* with variable 0 */
    uint32_t *literals;      /* for each of the group's pairs. The first pair of each variable has it unnegated */
    HG_LIST(struct hg_clause) clauses; /* no two alike */

    /* Hash tables, of each item's number + 1. Their sizes are powers of two. */
    uint32_t *pair_table, *clause_table;
    size_t pair_slots, clause_slots;
};

/* With the clauses for the creases, and none yet for transitivity. The group's pairs must all be open. */
bool hg_formula_start(struct hg_formula *formula, struct hg_order *order, struct hg_group group,
                      struct hg_arena *arena);

/* Adds transitivity in full. Fails if that makes more than `most` clauses. */
bool hg_formula_add_triples(struct hg_formula *formula, size_t most);

/* Adds clauses against some of the cycles that these values of the variables make; none only if they make none. */
bool hg_formula_forbid_cycles(struct hg_formula *formula, const bool *values);

/* Gives the order the facts that these values of the variables stand for, without following them. */
void hg_formula_apply(const struct hg_formula *formula, const bool *values);

#endif
