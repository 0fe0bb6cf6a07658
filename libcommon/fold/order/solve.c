#include "fold/order/solve.h"

#include "fold/order/sat.h"

/* A group goes to the SAT solver once each of its pairs has been followed this often. */
enum { PATIENCE = 24 };

/* Where to take up again, if a choice is undone. */
struct choice {
    size_t pair, known;
};

static enum hg_outcome try_both_ways(struct hg_order *order, struct hg_pair pair)
{
    const size_t known = order->known;
    hg_order_assume(order, pair);
    const enum hg_outcome outcome = hg_order_follow(order);
    if (outcome != HG_CONFLICT)
        return outcome;

    hg_order_undo(order, known);
    hg_order_assume(order, hg_pair_reversed(pair));
    return hg_order_follow(order);
}

/*
 * Chooses an order for one open pair after another. A pair that fits neither way takes the place of the latest choices,
 * and of ever more of them until it fits. That is enough for most groups; a conflict here only means giving up.
 */
static enum hg_outcome order_directly(struct hg_order *order, struct hg_group group, struct choice *choices)
{
    const size_t last_tick = order->progress->ticks + PATIENCE * group.count;
    size_t depth = 0;
    for (size_t i = 0; i < group.count;) {
        const struct hg_pair pair = group.pairs[i];
        if (!hg_order_is_open(order, pair)) {
            i++;
            continue;
        }

        choices[depth] = (struct choice){i, order->known};
        enum hg_outcome outcome = try_both_ways(order, pair);
        for (size_t step = 1; outcome == HG_CONFLICT && depth && order->progress->ticks < last_tick; step *= 2) {
            depth -= HG_MIN(step, depth);
            hg_order_undo(order, choices[depth].known);
            outcome = try_both_ways(order, pair);
        }
        if (outcome != HG_ORDERED)
            return outcome;
        i = choices[depth++].pair;
    }
    return HG_ORDERED;
}

static enum hg_outcome order_group(struct hg_order *order, struct hg_group group, struct choice *choices)
{
    const size_t known = order->known;
    enum hg_outcome outcome = order_directly(order, group, choices);
    if (outcome == HG_CONFLICT) {
        hg_order_undo(order, known);
        outcome = hg_sat_order(order, group);
    }

    for (size_t i = 0; i < group.count; i++)
        if (!hg_order_holds(order, group.pairs[i]))
            group.pairs[i] = hg_pair_reversed(group.pairs[i]);
    return outcome;
}

static enum hg_outcome assume_all(struct hg_order *order, const struct hg_pair_list *facts)
{
    for (size_t i = 0; i < facts->count; i++)
        hg_order_assume(order, facts->items[i]);
    return hg_order_follow(order);
}

enum hg_outcome hg_solve(struct hg_order *order, const struct hg_pair_list *given, struct hg_arena *arena,
                         struct hg_solution *solution)
{
    enum hg_outcome outcome = assume_all(order, given);
    if (outcome != HG_ORDERED)
        return outcome;

    solution->forced = order->known;
    if (!hg_groups_find(order, arena, &solution->groups))
        return HG_STOPPED;

    const struct hg_groups *groups = &solution->groups;
    struct choice *choices =
        HG_NEW_RAW(arena, struct choice, groups->count ? groups->items[groups->count - 1].count : 0);
    if (!hg_arena_ok(arena, order->progress->error))
        return HG_STOPPED;

    order->progress->total = groups->count;
    for (size_t i = 0; i < groups->count && outcome == HG_ORDERED; i++) {
        order->progress->done = i;
        outcome = order_group(order, groups->items[i], choices);
    }
    order->progress->total = 0;
    return outcome;
}

bool hg_solve_leniently(struct hg_order *order, const struct hg_pair_list *given, const struct hg_pair_list *wished)
{
    hg_order_undo(order, 0);
    order->forgiving = true;
    order->ignores_creases = true;
    assume_all(order, given);

    order->ignores_creases = false;
    order->followed = 0;
    assume_all(order, wished);

    for (uint32_t face = 0; face < order->related.count && !order->progress->stopped; face++)
        for (uint32_t word = face / HG_WORD_BITS; word < order->related.bands[face].end; word++)
            for (uint64_t bits = hg_bits_row(&order->related, face)[word]; bits;) {
                hg_order_assume(order, (struct hg_pair){face, hg_bits_take(&bits, word)});
                hg_order_follow(order);
            }
    return !order->progress->stopped;
}
