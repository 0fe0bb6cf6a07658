#include "fold/order/groups.h"

struct group_search {
    const struct hg_order *order;
    struct hg_bit_rows waiting; /* the open pairs that are in no group yet */
    struct hg_pair *pairs;
    size_t count;
};

static void reach(struct group_search *search, uint32_t a, uint32_t b)
{
    if (!hg_bits_test(&search->waiting, a, b))
        return;
    hg_bits_clear(&search->waiting, a, b);
    hg_bits_clear(&search->waiting, b, a);
    search->pairs[search->count++] = (struct hg_pair){HG_MIN(a, b), HG_MAX(a, b)};
}

/* Two open pairs of three faces with a common point are linked, whatever is known of the third pair. */
static void reach_through(struct group_search *search, uint32_t pivot, uint32_t other)
{
    const struct hg_order *order = search->order;
    const struct hg_pair pair = {pivot, other};
    const struct hg_bit_band band = hg_order_band(order, pair);
    const uint64_t *waiting = hg_bits_row(&search->waiting, pivot);
    const uint64_t *related = hg_bits_row(&order->related, other);
    for (size_t word = band.first; word < band.end; word++)
        order->candidates[word] = waiting[word] & related[word];

    const size_t count = hg_order_thirds(order, pair);
    for (size_t i = 0; i < count; i++)
        reach(search, pivot, order->thirds[i]);
}

static void spread(struct group_search *search, struct hg_pair pair)
{
    const struct hg_order *order = search->order;
    const size_t count = hg_order_rules(order, pair);
    for (size_t i = 0; i < count; i++)
        for (uint32_t k = 0; k < order->rules[i].count; k++)
            reach(search, order->rules[i].facts[k].lower, order->rules[i].facts[k].upper);

    reach_through(search, pair.lower, pair.upper);
    reach_through(search, pair.upper, pair.lower);
}

static struct hg_group grow_group(struct group_search *search, uint32_t a, uint32_t b)
{
    const size_t first = search->count;
    reach(search, a, b);
    for (size_t i = first; i < search->count && hg_progress_tick(search->order->progress); i++)
        spread(search, search->pairs[i]);
    return (struct hg_group){search->pairs + first, search->count - first};
}

static int compare_sizes(const void *left, const void *right)
{
    const struct hg_group *a = left;
    const struct hg_group *b = right;
    return a->count != b->count ? HG_COMPARE(a->count, b->count) : HG_COMPARE(a->pairs, b->pairs);
}

bool hg_groups_find(const struct hg_order *order, struct hg_arena *arena, struct hg_groups *groups)
{
    *groups = (struct hg_groups){0};
    const size_t open_count = hg_bits_total(&order->related) / 2 - order->known;
    if (!open_count)
        return true;

    struct group_search search = {.order = order,
                                  .waiting = hg_bits_like(&order->related, arena),
                                  .pairs = HG_NEW_RAW(arena, struct hg_pair, open_count)};
    if (!hg_arena_ok(arena, order->progress->error))
        return false;

    for (size_t i = 0; i < order->related.word_count; i++)
        search.waiting.words[i] = order->related.words[i] & ~order->above.words[i] & ~order->below.words[i];
    for (uint32_t face = 0; face < order->related.count && !order->progress->stopped; face++) {
        const uint64_t *row = hg_bits_row(&search.waiting, face);
        for (uint32_t word = face / HG_WORD_BITS; word < order->related.bands[face].end; word++)
            for (uint64_t bits = row[word]; bits; bits = row[word]) {
                const struct hg_group group = grow_group(&search, face, hg_bits_take(&bits, word));
                HG_PUSH(arena, groups, group);
            }
    }
    hg_sort(groups->items, groups->count, sizeof *groups->items, compare_sizes);
    return !order->progress->stopped && hg_arena_ok(arena, order->progress->error);
}
