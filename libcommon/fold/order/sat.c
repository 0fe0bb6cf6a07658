#include "fold/order/sat.h"

#include "fold/order/formula.h"

#include <ccadical.h>

enum { SATISFIABLE = 10, UNSATISFIABLE = 20 };

static int must_stop(void *progress)
{
    return !hg_progress_check(progress);
}

static void send_clause(CCaDiCaL *solver, const struct hg_clause *clause)
{
    for (int i = 0; i < 3 && clause->literals[i] != HG_FALSE; i++) {
        const int variable = (int)(clause->literals[i] / 2);
        ccadical_add(solver, clause->literals[i] & 1 ? -variable : variable);
    }
    ccadical_add(solver, 0);
}

static enum hg_outcome refine(CCaDiCaL *solver, struct hg_formula *formula, bool *values)
{
    size_t sent = 0;
    do {
        while (sent < formula->clauses.count && hg_progress_tick(formula->order->progress))
            send_clause(solver, &formula->clauses.items[sent++]);

        const int answer = formula->order->progress->stopped ? 0 : ccadical_solve(solver);
        if (answer != SATISFIABLE)
            return answer == UNSATISFIABLE ? HG_CONFLICT : HG_STOPPED;
        for (uint32_t v = 1; v < formula->variable_count; v++)
            values[v] = ccadical_val(solver, (int)v) > 0;
        if (!hg_formula_forbid_cycles(formula, values))
            return HG_STOPPED;
    } while (sent < formula->clauses.count);

    hg_formula_apply(formula, values);
    formula->order->followed = formula->order->known;
    return HG_ORDERED;
}

static enum hg_outcome solve(struct hg_formula *formula)
{
    bool *values = HG_NEW(formula->arena, bool, formula->variable_count);
    if (!hg_arena_ok(formula->arena, formula->order->progress->error))
        return HG_STOPPED;

    /* Lucky guesses would throw away the last answer, which is nearly right; later clauses need every variable. */
    CCaDiCaL *solver = ccadical_init();
    ccadical_set_option(solver, "quiet", 1);
    ccadical_set_option(solver, "lucky", 0);
    ccadical_set_terminate(solver, formula->order->progress, must_stop);
    for (uint32_t v = formula->variable_count - 1; v > 0; v--)
        ccadical_freeze(solver, (int)v);

    const enum hg_outcome outcome = refine(solver, formula, values);
    ccadical_release(solver);
    return outcome;
}

enum hg_outcome hg_sat_order(struct hg_order *order, struct hg_group group)
{
    struct hg_arena arena = {0};
    struct hg_formula formula;
    const enum hg_outcome outcome = hg_formula_start(&formula, order, group, &arena) ? solve(&formula) : HG_STOPPED;
    hg_arena_free(&arena);
    return outcome;
}
