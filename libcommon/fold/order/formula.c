#include "fold/order/formula.h"

#include "base/noise.h"

#include <string.h>

/* One round of clauses is enough to steer the solver away; all of a cycle's variants would only slow it. */
enum { CYCLES_PER_PAIR = 2 };

static size_t slots_for(size_t count)
{
    size_t slots = 64;
    while (slots < 2 * count)
        slots *= 2;
    return slots;
}

/* The slot that has the pair, either way round, or else the empty one for it. */
static uint32_t *pair_slot(const struct hg_formula *formula, struct hg_pair pair)
{
    for (size_t at = hg_hash(HG_MIN(pair.lower, pair.upper), HG_MAX(pair.lower, pair.upper));; at++) {
        uint32_t *slot = &formula->pair_table[at & (formula->pair_slots - 1)];
        if (!*slot)
            return slot;
        const struct hg_pair there = formula->group.pairs[*slot - 1];
        if ((there.lower == pair.lower && there.upper == pair.upper) ||
            (there.lower == pair.upper && there.upper == pair.lower))
            return slot;
    }
}

/* The literal which says that a fact does not hold. HG_TRUE for a pair of which nothing is known here. */
static uint32_t denial(const struct hg_formula *formula, struct hg_pair fact)
{
    const uint32_t entry = *pair_slot(formula, fact);
    if (!entry)
        return hg_order_holds(formula->order, fact) ? HG_FALSE : HG_TRUE;
    return formula->literals[entry - 1] ^ (formula->group.pairs[entry - 1].lower == fact.lower);
}

static uint32_t *clause_slot(const struct hg_formula *formula, const struct hg_clause *clause)
{
    for (size_t at = hg_hash(hg_hash(clause->literals[0], clause->literals[1]), clause->literals[2]);; at++) {
        uint32_t *slot = &formula->clause_table[at & (formula->clause_slots - 1)];
        if (!*slot || !memcmp(&formula->clauses.items[*slot - 1], clause, sizeof *clause))
            return slot;
    }
}

static bool make_room(struct hg_formula *formula)
{
    if (2 * formula->clauses.count < formula->clause_slots)
        return true;

    const size_t slots = slots_for(2 * formula->clauses.count);
    uint32_t *table = HG_NEW(formula->arena, uint32_t, slots);
    if (!table)
        return false;
    formula->clause_table = table;
    formula->clause_slots = slots;
    for (uint32_t i = 0; i < formula->clauses.count; i++)
        *clause_slot(formula, &formula->clauses.items[i]) = i + 1;
    return true;
}

static void add_clause(struct hg_formula *formula, uint32_t a, uint32_t b, uint32_t c)
{
    if (a == HG_TRUE || b == HG_TRUE || c == HG_TRUE || a == (b ^ 1) || a == (c ^ 1) || b == (c ^ 1))
        return;

    c = c == a || c == b ? HG_FALSE : c;
    b = b == a ? HG_FALSE : b;
    const uint32_t high = HG_MAX(a, HG_MAX(b, c));
    const uint32_t low = HG_MIN(a, HG_MIN(b, c));
    const struct hg_clause clause = {{high, a ^ b ^ c ^ high ^ low, low}};
    if (!make_room(formula) || !HG_RESERVE(formula->arena, &formula->clauses, 1))
        return;

    uint32_t *slot = clause_slot(formula, &clause);
    if (!*slot) {
        formula->clauses.items[formula->clauses.count++] = clause;
        *slot = (uint32_t)formula->clauses.count;
    }
}

/* Gives a new variable to a pair, and to all that are tied to it. */
static void name_variable(struct hg_formula *formula, uint32_t first, uint32_t *queue)
{
    const struct hg_order *order = formula->order;
    formula->literals[first] = 2 * formula->variable_count++;
    queue[0] = first;
    for (size_t at = 0, end = 1; at < end; at++) {
        const size_t count = hg_order_rules(order, formula->group.pairs[queue[at]]);
        for (size_t i = 0; i < count; i++) {
            const struct hg_pair tied = order->rules[i].facts[0];
            const uint32_t entry = order->rules[i].count == 1 ? *pair_slot(formula, tied) : 0;
            if (!entry || formula->literals[entry - 1])
                continue;
            formula->literals[entry - 1] =
                formula->literals[queue[at]] ^ (formula->group.pairs[entry - 1].lower != tied.lower);
            queue[end++] = entry - 1;
        }
    }
}

static void add_rules(struct hg_formula *formula, struct hg_pair fact)
{
    const uint32_t unless = denial(formula, fact);
    const size_t count = hg_order_rules(formula->order, fact);
    for (size_t i = 0; i < count; i++) {
        const struct hg_rule *rule = &formula->order->rules[i];
        if (rule->count == 1) {
            add_clause(formula, unless, denial(formula, hg_pair_reversed(rule->facts[0])), HG_FALSE);
            continue;
        }

        /* That one of the three must hold is said by the clauses for the reverse of one of the four. */
        const uint32_t a = denial(formula, rule->facts[0]);
        const uint32_t b = denial(formula, rule->facts[1]);
        const uint32_t c = denial(formula, rule->facts[2]);
        add_clause(formula, unless, a, b);
        add_clause(formula, unless, a, c);
        add_clause(formula, unless, b, c);
    }
}

static bool is_sound(const struct hg_formula *formula)
{
    return !formula->order->progress->stopped && hg_arena_ok(formula->arena, formula->order->progress->error);
}

bool hg_formula_start(struct hg_formula *formula, struct hg_order *order, struct hg_group group, struct hg_arena *arena)
{
    *formula = (struct hg_formula){
        .order = order,
        .group = group,
        .arena = arena,
        .variable_count = 1,
        .literals = HG_NEW(arena, uint32_t, group.count),
        .pair_table = HG_NEW(arena, uint32_t, slots_for(group.count)),
        .pair_slots = slots_for(group.count),
    };
    uint32_t *queue = HG_NEW_RAW(arena, uint32_t, group.count);
    if (!hg_arena_ok(arena, order->progress->error))
        return false;

    for (uint32_t i = 0; i < group.count; i++)
        *pair_slot(formula, group.pairs[i]) = i + 1;
    for (uint32_t i = 0; i < group.count && hg_progress_tick(order->progress); i++)
        if (!formula->literals[i])
            name_variable(formula, i, queue);
    for (size_t i = 0; i < group.count && hg_progress_tick(order->progress); i++) {
        add_rules(formula, group.pairs[i]);
        add_rules(formula, hg_pair_reversed(group.pairs[i]));
    }
    return is_sound(formula);
}

/* Forbids both cycles through a pair and a third face. All three pairs are known, or in the group. */
static void add_triple(struct hg_formula *formula, struct hg_pair pair, uint32_t third)
{
    const uint32_t a = denial(formula, pair);
    const uint32_t b = denial(formula, (struct hg_pair){pair.upper, third});
    const uint32_t c = denial(formula, (struct hg_pair){third, pair.lower});
    add_clause(formula, a, b, c);
    add_clause(formula, a ^ 1, b ^ 1, c ^ 1);
}

/* The triples in which the pair's lower face has a second open pair, with a face of a greater number. */
static void add_triples_at(struct hg_formula *formula, struct hg_pair pair)
{
    const struct hg_order *order = formula->order;
    const struct hg_bit_band band = hg_order_band(order, pair);
    const size_t row = order->related.origins[pair.lower];
    const size_t other = order->related.origins[pair.upper];
    for (size_t word = band.first; word < band.end; word++) {
        const uint64_t known = order->above.words[row + word] | order->below.words[row + word];
        const uint64_t later = word == pair.upper / HG_WORD_BITS ? -hg_bit(pair.upper) : UINT64_MAX;
        const uint64_t both = order->related.words[row + word] & order->related.words[other + word];
        order->candidates[word] = word < pair.upper / HG_WORD_BITS ? 0 : both & later & ~known;
    }

    const size_t count = hg_order_thirds(order, pair);
    for (size_t i = 0; i < count; i++)
        if (pair.lower < pair.upper || !hg_order_is_open(order, (struct hg_pair){pair.upper, order->thirds[i]}))
            add_triple(formula, pair, order->thirds[i]);
}

bool hg_formula_add_triples(struct hg_formula *formula, size_t most)
{
    for (size_t i = 0; i < formula->group.count && hg_progress_tick(formula->order->progress); i++) {
        add_triples_at(formula, formula->group.pairs[i]);
        add_triples_at(formula, hg_pair_reversed(formula->group.pairs[i]));
        if (formula->clauses.count > most)
            return hg_fail(formula->order->progress->error,
                           "%zu pairs of layers depend on each other, too many to count or number their states; "
                           "assign more of the creases, or take state 0",
                           formula->group.count);
    }
    return is_sound(formula);
}

void hg_formula_apply(const struct hg_formula *formula, const bool *values)
{
    for (size_t i = 0; i < formula->group.count; i++) {
        const uint32_t literal = formula->literals[i];
        const struct hg_pair pair = formula->group.pairs[i];
        hg_order_assume(formula->order, values[literal / 2] != (literal & 1) ? pair : hg_pair_reversed(pair));
    }
}

bool hg_formula_forbid_cycles(struct hg_formula *formula, const bool *values)
{
    struct hg_order *order = formula->order;
    const size_t known = order->known;
    hg_formula_apply(formula, values);
    for (size_t at = known; at < order->known && hg_progress_tick(order->progress); at++) {
        const struct hg_pair fact = order->trail[at];
        const struct hg_bit_band band = hg_order_band(order, fact);
        const uint64_t *higher = hg_bits_row(&order->above, fact.upper);
        const uint64_t *deeper = hg_bits_row(&order->below, fact.lower);
        for (size_t word = band.first; word < band.end; word++)
            order->candidates[word] = higher[word] & deeper[word];

        const size_t count = hg_order_thirds(order, fact);
        for (size_t i = 0; i < count; i += count / CYCLES_PER_PAIR + 1)
            add_triple(formula, fact, order->thirds[i]);
    }
    hg_order_undo(order, known);
    return is_sound(formula);
}
