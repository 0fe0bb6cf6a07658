#include "fold/pattern/rings.h"

static int compare_ranked(const void *left, const void *right)
{
    const struct hg_ranked *a = left;
    const struct hg_ranked *b = right;
    return hg_compare_points((struct hg_vec3){a->major, a->minor, a->number},
                             (struct hg_vec3){b->major, b->minor, b->number});
}

void hg_ranked_sort(struct hg_ranked *items, size_t count)
{
    hg_sort(items, count, sizeof *items, compare_ranked);
}

/* The second key rises with the angle within each half of the circle, and needs no arctangent. */
static struct hg_ranked rank_half(const struct hg_diagram *graph, uint32_t half)
{
    const struct hg_vec2 vector = hg_half_vector(graph, half);
    const double rise = vector.y / (fabs(hg_forwardness(vector)) + fabs(vector.y));
    return hg_half_is_forward(graph, half) ? (struct hg_ranked){0, rise, half} : (struct hg_ranked){1, -rise, half};
}

static void link_fan(struct hg_rings *rings, size_t vertex, struct hg_ranked *ranked)
{
    uint32_t *fan = rings->fans.items + rings->fans.starts[vertex];
    const size_t count = hg_buckets_get(&rings->fans, vertex).count;
    for (size_t i = 0; i < count; i++)
        ranked[i] = rank_half(rings->graph, fan[i]);
    hg_ranked_sort(ranked, count);
    for (size_t i = 0; i < count; i++) {
        fan[i] = ranked[i].number;
        rings->next[fan[i] ^ 1] = ranked[(i ? i : count) - 1].number;
    }
}

/* An outer ring is one that passes behind its hindmost vertex. Unlike the sign of an area, that is sure for a tree. */
static void trace_ring(struct hg_rings *rings, uint32_t first)
{
    const struct hg_diagram *graph = rings->graph;
    const uint32_t number = (uint32_t)rings->count++;
    uint32_t hindmost = hg_half_start(graph, first);
    for (uint32_t half = first; rings->ring[half] == HG_NONE; half = rings->next[half]) {
        rings->ring[half] = number;
        if (hg_compare_forward(graph->points.items[hg_half_start(graph, half)], graph->points.items[hindmost]) < 0)
            hindmost = hg_half_start(graph, half);
    }

    const struct hg_bucket fan = hg_buckets_get(&rings->fans, hindmost);
    const uint32_t last = fan.items[fan.count - 1];
    rings->is_outer[number] = rings->ring[last] == number && hg_half_is_forward(graph, last);
    rings->outer_count += rings->is_outer[number];
}

bool hg_rings_build(const struct hg_diagram *graph, struct hg_arena *arena, struct hg_rings *rings,
                    struct hg_error *error)
{
    const size_t half_count = 2 * graph->lines.count;
    struct hg_ranked *ranked = HG_NEW_RAW(arena, struct hg_ranked, half_count);
    *rings = (struct hg_rings){.graph = graph,
                               .fans = hg_buckets_start(graph->points.count, arena),
                               .next = HG_NEW(arena, uint32_t, half_count),
                               .ring = HG_NEW(arena, uint32_t, half_count),
                               .is_outer = HG_NEW(arena, bool, half_count)};
    while (hg_buckets_pass(&rings->fans, arena))
        for (uint32_t half = 0; half < half_count; half++)
            hg_buckets_add(&rings->fans, hg_half_start(graph, half), half);
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t vertex = 0; vertex < graph->points.count; vertex++)
        link_fan(rings, vertex, ranked);
    for (uint32_t half = 0; half < half_count; half++)
        rings->ring[half] = HG_NONE;
    for (uint32_t half = 0; half < half_count; half++)
        if (rings->ring[half] == HG_NONE)
            trace_ring(rings, half);
    return true;
}
