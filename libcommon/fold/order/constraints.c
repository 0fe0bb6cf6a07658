#include "fold/order/constraints.h"

/* Each joint of the two faces may have a crosser, and meets fewer joints of the other face than both have. */
enum { RULES_PER_JOINT = 4 };

bool hg_order_start(struct hg_order *order, const struct hg_pile *pile, struct hg_progress *progress,
                    struct hg_arena *arena)
{
    size_t region_words = 0;
    for (size_t f = 0; f < pile->face_count; f++)
        region_words = HG_MAX(region_words, pile->regions.bands[f].end);

    *order = (struct hg_order){
        .pile = pile,
        .progress = progress,
        .related = pile->overlaps,
        .above = hg_bits_like(&pile->overlaps, arena),
        .below = hg_bits_like(&pile->overlaps, arena),
        .trail = HG_NEW_RAW(arena, struct hg_pair, hg_bits_total(&pile->overlaps) / 2),
        .rules = HG_NEW_RAW(arena, struct hg_rule, RULES_PER_JOINT * pile->most_joints),
        .thirds = HG_NEW_RAW(arena, uint32_t, pile->face_count),
        .candidates = HG_NEW(arena, uint64_t, pile->face_count / HG_WORD_BITS + 1),
        .shared_words = HG_NEW_RAW(arena, uint32_t, region_words),
    };
    return hg_arena_ok(arena, progress->error);
}

/* For a related pair, whose bit is in the band of all three matrices. */
static inline bool has(const struct hg_bit_rows *rows, struct hg_pair pair)
{
    return hg_bits_row(rows, pair.lower)[pair.upper / HG_WORD_BITS] & hg_bit(pair.upper);
}

static inline void refuse(struct hg_order *order, struct hg_pair fact)
{
    if (!order->failed)
        order->conflict = fact;
    order->failed = !order->forgiving;
}

static inline void learn(struct hg_order *order, struct hg_pair fact)
{
    if (has(&order->above, fact))
        return;
    if (has(&order->below, fact)) {
        refuse(order, fact);
        return;
    }
    hg_bits_set(&order->above, fact.lower, fact.upper);
    hg_bits_set(&order->below, fact.upper, fact.lower);
    order->trail[order->known++] = fact;
}

void hg_order_assume(struct hg_order *order, struct hg_pair fact)
{
    if (hg_order_relates(order, fact))
        learn(order, fact);
}

void hg_order_undo(struct hg_order *order, size_t known)
{
    while (order->known > known) {
        const struct hg_pair fact = order->trail[--order->known];
        hg_bits_clear(&order->above, fact.lower, fact.upper);
        hg_bits_clear(&order->below, fact.upper, fact.lower);
    }
    order->followed = HG_MIN(order->followed, known);
    order->failed = false;
}

/* The rule for joints of the lower and the upper face that lie on each other. Its count is 0 if there is none. */
static inline struct hg_rule joint_rule(const struct hg_order *order, struct hg_pair fact, const struct hg_joint *low,
                                        const struct hg_joint *high)
{
    const struct hg_pair partners = {low->partner, high->partner};
    const struct hg_pair low_over = {low->partner, fact.upper};
    const struct hg_pair high_over = {fact.lower, high->partner};
    if (low->kind == HG_TACO && high->kind == HG_TACO) {
        const bool related = hg_order_relates(order, partners) && hg_order_relates(order, low_over) &&
                             hg_order_relates(order, high_over);
        return (struct hg_rule){related ? 3 : 0, {hg_pair_reversed(low_over), partners, hg_pair_reversed(high_over)}};
    }

    struct hg_pair next = low->kind == HG_TACO ? low_over : high_over;
    if (low->kind != HG_TACO && high->kind != HG_TACO) {
        /* Past a bend, what was against a face's front still is, whichever way the new plane was laid down. */
        const bool *flipped = order->pile->flipped;
        next = flipped[fact.lower] == flipped[low->partner] ? partners : hg_pair_reversed(partners);
    }
    return (struct hg_rule){hg_order_relates(order, next), {next}};
}

static inline size_t add_crossing_rules(const struct hg_order *order, struct hg_pair fact, bool of_upper, size_t count)
{
    const struct hg_pile *pile = order->pile;
    const uint32_t face = of_upper ? fact.upper : fact.lower;
    const uint32_t other = of_upper ? fact.lower : fact.upper;
    for (uint32_t i = pile->joint_offsets[face]; i < pile->joint_offsets[face + 1]; i++) {
        const struct hg_joint *joint = &pile->joints[i];
        const struct hg_pair next = {joint->partner, other};
        if (hg_bits_test(&pile->crossers, joint->crease, other) && hg_order_relates(order, next))
            order->rules[count++] = (struct hg_rule){1, {of_upper ? hg_pair_reversed(next) : next}};
    }
    return count;
}

size_t hg_order_rules(const struct hg_order *order, struct hg_pair fact)
{
    const struct hg_pile *pile = order->pile;
    size_t count = add_crossing_rules(order, fact, true, add_crossing_rules(order, fact, false, 0));

    const struct hg_joint *low_end = pile->joints + pile->joint_offsets[fact.lower + 1];
    const struct hg_joint *high_end = pile->joints + pile->joint_offsets[fact.upper + 1];
    const struct hg_joint *first = pile->joints + pile->joint_offsets[fact.upper];
    for (const struct hg_joint *low = pile->joints + pile->joint_offsets[fact.lower]; low < low_end; low++) {
        while (first < high_end && first->shore < low->shore)
            first++;
        for (const struct hg_joint *high = first; high < high_end && high->shore == low->shore; high++)
            if (HG_MAX(low->extent.from, high->extent.from) < HG_MIN(low->extent.to, high->extent.to) &&
                low->crease != high->crease && count < RULES_PER_JOINT * pile->most_joints) {
                order->rules[count] = joint_rule(order, fact, low, high);
                count += order->rules[count].count > 0;
            }
    }
    return count;
}

static bool shares_region(const struct hg_order *order, struct hg_pair pair, size_t shared, uint32_t third)
{
    const struct hg_bit_rows *regions = &order->pile->regions;
    const struct hg_bit_band band = regions->bands[third];
    const uint64_t *a = hg_bits_row(regions, pair.lower);
    const uint64_t *b = hg_bits_row(regions, pair.upper);
    const uint64_t *c = hg_bits_row(regions, third);
    for (size_t i = 0; i < shared && order->shared_words[i] < band.end; i++) {
        const uint32_t word = order->shared_words[i];
        if (word >= band.first && (a[word] & b[word] & c[word]))
            return true;
    }
    return false;
}

size_t hg_order_thirds(const struct hg_order *order, struct hg_pair pair)
{
    const size_t candidates = hg_bits_list(order->candidates, hg_order_band(order, pair), order->thirds);
    if (!candidates)
        return 0;

    const struct hg_bit_rows *regions = &order->pile->regions;
    const struct hg_bit_band band = hg_bits_common(regions->bands[pair.lower], regions->bands[pair.upper]);
    const uint64_t *a = hg_bits_row(regions, pair.lower);
    const uint64_t *b = hg_bits_row(regions, pair.upper);
    size_t shared = 0;
    for (uint32_t word = band.first; word < band.end; word++) {
        order->shared_words[shared] = word;
        shared += (a[word] & b[word]) != 0;
    }

    size_t count = 0;
    for (size_t i = 0; i < candidates; i++)
        if (shares_region(order, pair, shared, order->thirds[i]))
            order->thirds[count++] = order->thirds[i];
    return count;
}

/* The faces that are known to be beyond `far`, and should therefore be beyond `near` too, but are not yet. */
static inline size_t find_beyond(const struct hg_order *order, const struct hg_bit_rows *beyond, uint32_t near,
                                 uint32_t far)
{
    const struct hg_pair pair = {near, far};
    const struct hg_bit_band band = hg_order_band(order, pair);
    const uint64_t *related = hg_bits_row(&order->related, near);
    const uint64_t *past_near = hg_bits_row(beyond, near);
    const uint64_t *past_far = hg_bits_row(beyond, far);
    uint64_t *restrict candidates = order->candidates;
    uint64_t any = 0;
    for (size_t word = band.first; word < band.end; word++) {
        candidates[word] = past_far[word] & related[word] & ~past_near[word];
        any |= candidates[word];
    }
    return any ? hg_order_thirds(order, pair) : 0;
}

static void follow_transitivity(struct hg_order *order, struct hg_pair fact)
{
    const size_t higher = find_beyond(order, &order->above, fact.lower, fact.upper);
    for (size_t i = 0; i < higher; i++)
        learn(order, (struct hg_pair){fact.lower, order->thirds[i]});

    const size_t deeper = find_beyond(order, &order->below, fact.upper, fact.lower);
    for (size_t i = 0; i < deeper; i++)
        learn(order, (struct hg_pair){order->thirds[i], fact.upper});
}

static void follow_tacos(struct hg_order *order, const struct hg_pair *facts)
{
    for (int i = 0; i < 3; i++) {
        const struct hg_pair next = facts[(i + 1) % 3];
        const struct hg_pair last = facts[(i + 2) % 3];
        if (has(&order->above, facts[i])) {
            learn(order, hg_pair_reversed(next));
            learn(order, hg_pair_reversed(last));
            return;
        }
        if (has(&order->below, next) && has(&order->below, last)) {
            learn(order, facts[i]);
            return;
        }
    }
}

enum hg_outcome hg_order_follow(struct hg_order *order)
{
    while (order->followed < order->known && !order->failed) {
        if (!hg_progress_tick(order->progress))
            return HG_STOPPED;

        const struct hg_pair fact = order->trail[order->followed++];
        const size_t count = order->ignores_creases ? 0 : hg_order_rules(order, fact);
        for (size_t i = 0; i < count; i++)
            if (order->rules[i].count == 1)
                learn(order, order->rules[i].facts[0]);
            else
                follow_tacos(order, order->rules[i].facts);
        follow_transitivity(order, fact);
    }
    return order->failed ? HG_CONFLICT : HG_ORDERED;
}
