#include "fold/order/states.h"

#include "fold/order/count.h"

/* About 600 MB, with the tables that lead to them. */
enum { MOST_CLAUSES = 8000000 };

static bool write_out(struct hg_formula *formula, struct hg_order *order, struct hg_group group, struct hg_arena *arena)
{
    return hg_formula_start(formula, order, group, arena) && hg_formula_add_triples(formula, MOST_CLAUSES);
}

static bool count_states(struct hg_order *order, const struct hg_groups *groups, struct hg_arena *arena,
                         const char **text)
{
    struct hg_arena kept = {0};
    struct hg_bignum product = hg_bignum_one;
    bool done = true;
    hg_progress_begin(order->progress, "counting the states", groups->count);
    for (size_t i = 0; done && i < groups->count; i++) {
        struct hg_arena scratch = {0};
        struct hg_formula formula;
        struct hg_bignum count = {0};
        order->progress->done = i;
        done = write_out(&formula, order, groups->items[i], &scratch) && hg_count_solutions(&formula, &scratch, &count);

        struct hg_arena next = {0};
        product = hg_bignum_multiply(product, count, &next);
        done = done && hg_arena_ok(&scratch, order->progress->error) && hg_arena_ok(&next, order->progress->error);
        hg_arena_free(&scratch);
        hg_arena_free(&kept);
        hg_arena_adopt(&kept, &next);
    }
    *text = hg_bignum_text(product, arena);
    hg_arena_free(&kept);
    return done && hg_arena_ok(arena, order->progress->error);
}

static bool pick_in_group(struct hg_order *order, struct hg_group group, struct hg_bignum *number,
                          struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_formula formula;
    bool done = write_out(&formula, order, group, &scratch);
    bool *values = HG_NEW(&scratch, bool, formula.variable_count);
    done = done && hg_arena_ok(&scratch, order->progress->error) && hg_pick_solution(&formula, number, arena, values);
    if (done)
        hg_formula_apply(&formula, values);
    hg_arena_free(&scratch);
    return done && hg_arena_ok(arena, order->progress->error);
}

/* A state's number has one digit for each group. The groups beyond its last digit stay as in state 0. */
static bool pick_state(struct hg_order *order, const struct hg_groups *groups, struct hg_bignum *number,
                       struct hg_arena *arena)
{
    hg_progress_begin(order->progress, "looking for the state", groups->count);
    for (size_t i = 0; i < groups->count; i++) {
        const struct hg_group group = groups->items[i];
        order->progress->done = i;
        if (!number->count)
            for (size_t k = 0; k < group.count; k++)
                hg_order_assume(order, group.pairs[k]);
        else if (!pick_in_group(order, group, number, arena))
            return false;
    }
    return true;
}

bool hg_states_choose(struct hg_order *order, const struct hg_solution *solution, const char *state,
                      struct hg_arena *arena, const char **count)
{
    struct hg_error *error = order->progress->error;
    struct hg_bignum number = {0};
    if (state && !hg_bignum_parse(state, arena, &number))
        return hg_fail_usage(error, "'%s' is not the number of a state; give a whole number, from 0", state);
    if (!number.count && !count)
        return hg_arena_ok(arena, error);

    hg_order_undo(order, solution->forced);
    if ((count && !count_states(order, &solution->groups, arena, count)) ||
        !pick_state(order, &solution->groups, &number, arena))
        return false;
    if (!number.count)
        return true;

    const char *total = count ? *count : NULL;
    hg_order_undo(order, solution->forced);
    return (total || count_states(order, &solution->groups, arena, &total)) &&
           hg_fail(error, "there is no state %s, as the states number %s and start from 0; give a smaller one", state,
                   total);
}
