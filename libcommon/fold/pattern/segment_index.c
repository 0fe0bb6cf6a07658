/*
 * A balanced tree over the segments in Morton order. Node n has the children 2n and 2n + 1. Its bounds are an octagon,
 * as most creases run along an axis or a diagonal, and a box around a long diagonal would hold half of the sheet.
 */
#include "fold/pattern/segment_index.h"

enum { DIRECTIONS = 4, DEEPEST = 64 };

struct hg_octagon {
    double low[DIRECTIONS], high[DIRECTIONS];
};

struct keyed {
    uint64_t key;
    uint32_t number;
};

static struct hg_octagon octagon_of(struct hg_stretch stretch, double reach)
{
    const struct hg_vec2 a = stretch.from;
    const struct hg_vec2 b = stretch.to;
    const double from[] = {a.x, a.y, (a.x + a.y) / 2, (a.x - a.y) / 2};
    const double to[] = {b.x, b.y, (b.x + b.y) / 2, (b.x - b.y) / 2};
    struct hg_octagon octagon;
    for (int k = 0; k < DIRECTIONS; k++) {
        octagon.low[k] = HG_MIN(from[k], to[k]) - reach;
        octagon.high[k] = HG_MAX(from[k], to[k]) + reach;
    }
    return octagon;
}

static void include(struct hg_octagon *octagon, const struct hg_octagon *other)
{
    for (int k = 0; k < DIRECTIONS; k++) {
        octagon->low[k] = HG_MIN(octagon->low[k], other->low[k]);
        octagon->high[k] = HG_MAX(octagon->high[k], other->high[k]);
    }
}

static bool overlap(const struct hg_octagon *a, const struct hg_octagon *b)
{
    bool apart = false;
    for (int k = 0; k < DIRECTIONS; k++)
        apart |= (a->low[k] > b->high[k]) | (b->low[k] > a->high[k]);
    return !apart;
}

/* The bits of a fraction, with a zero between each two. */
static uint64_t spread(double fraction)
{
    uint64_t bits = (uint64_t)hg_clamp(fraction * UINT32_MAX, 0, UINT32_MAX);
    bits = (bits | bits << 16) & 0x0000ffff0000ffff;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
    bits = (bits | bits << 2) & 0x3333333333333333;
    return (bits | bits << 1) & 0x5555555555555555;
}

static int compare_keys(const void *left, const void *right)
{
    const struct keyed *a = left;
    const struct keyed *b = right;
    return a->key != b->key ? HG_COMPARE(a->key, b->key) : HG_COMPARE(a->number, b->number);
}

static void sort_stretches(const struct hg_stretch *stretches, size_t count, struct keyed *keys)
{
    struct hg_octagon all = octagon_of(stretches[0], 0);
    for (size_t i = 1; i < count; i++) {
        const struct hg_octagon one = octagon_of(stretches[i], 0);
        include(&all, &one);
    }
    const double size = fmax(all.high[0] - all.low[0], all.high[1] - all.low[1]);
    for (uint32_t i = 0; i < count; i++) {
        const struct hg_vec2 middle = hg_lerp2(stretches[i].from, stretches[i].to, 0.5);
        keys[i] =
            (struct keyed){spread((middle.x - all.low[0]) / size) << 1 | spread((middle.y - all.low[1]) / size), i};
    }
    hg_sort(keys, count, sizeof *keys, compare_keys);
}

struct hg_nearby hg_nearby_build(const struct hg_stretch *stretches, size_t count, struct hg_arena *arena)
{
    struct hg_nearby nearby = {.count = count, .leaf_count = 1};
    while (nearby.leaf_count < count)
        nearby.leaf_count *= 2;
    struct keyed *keys = HG_NEW_RAW(arena, struct keyed, count);
    nearby.order = HG_NEW_RAW(arena, uint32_t, count);
    nearby.nodes = HG_NEW_RAW(arena, struct hg_octagon, 2 * nearby.leaf_count);
    if (count == 0 || !HG_RESERVE(arena, &nearby.found, count) || arena->failed)
        return (struct hg_nearby){0};

    sort_stretches(stretches, count, keys);
    const struct hg_octagon empty = octagon_of(stretches[0], -INFINITY);
    for (size_t i = 0; i < nearby.leaf_count; i++)
        nearby.nodes[nearby.leaf_count + i] = i < count ? octagon_of(stretches[keys[i].number], 0) : empty;
    for (size_t i = 0; i < count; i++)
        nearby.order[i] = keys[i].number;
    for (size_t node = nearby.leaf_count - 1; node > 0; node--) {
        nearby.nodes[node] = nearby.nodes[2 * node];
        include(&nearby.nodes[node], &nearby.nodes[2 * node + 1]);
    }
    return nearby;
}

void hg_nearby_find(struct hg_nearby *nearby, struct hg_stretch stretch, double reach)
{
    const struct hg_octagon wanted = octagon_of(stretch, reach);
    size_t stack[DEEPEST] = {1};
    nearby->found.count = 0;
    for (size_t depth = nearby->count ? 1 : 0; depth > 0;) {
        const size_t node = stack[--depth];
        if (!overlap(&nearby->nodes[node], &wanted))
            continue;
        if (node >= nearby->leaf_count) {
            nearby->found.items[nearby->found.count++] = nearby->order[node - nearby->leaf_count];
        } else {
            stack[depth++] = 2 * node + 1;
            stack[depth++] = 2 * node;
        }
    }
}
