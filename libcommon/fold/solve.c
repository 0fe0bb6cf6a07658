#include "fold/solve.h"

#include "fold/sat.h"

/* Tries each open pair one way and then the other, and never goes further back. That is enough for most groups. */
static enum hg_outcome order_directly(struct hg_order *order, struct hg_group group)
{
    enum hg_outcome outcome = HG_ORDERED;
    for (size_t i = 0; i < group.count && outcome == HG_ORDERED; i++) {
        if (!hg_order_is_open(order, group.pairs[i]))
            continue;

        const size_t known = order->known;
        hg_order_assume(order, group.pairs[i]);
        outcome = hg_order_follow(order);
        if (outcome == HG_CONFLICT) {
            hg_order_undo(order, known);
            hg_order_assume(order, hg_pair_reversed(group.pairs[i]));
            outcome = hg_order_follow(order);
        }
    }
    return outcome;
}

static enum hg_outcome order_group(struct hg_order *order, struct hg_group group)
{
    const size_t known = order->known;
    enum hg_outcome outcome = order_directly(order, group);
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

    order->pace->total = solution->groups.count;
    for (size_t i = 0; i < solution->groups.count && outcome == HG_ORDERED; i++) {
        order->pace->done = i;
        outcome = order_group(order, solution->groups.items[i]);
    }
    order->pace->total = 0;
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

    for (uint32_t face = 0; face < order->related.count && !order->pace->stopped; face++)
        for (uint32_t word = face / HG_WORD_BITS; word < order->related.bands[face].end; word++)
            for (uint64_t bits = hg_bits_row(&order->related, face)[word]; bits;) {
                hg_order_assume(order, (struct hg_pair){face, hg_bits_take(&bits, word)});
                hg_order_follow(order);
            }
    return !order->pace->stopped;
}
