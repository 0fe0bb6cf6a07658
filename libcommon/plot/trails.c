#include "plot/trails.h"

#include "base/buckets.h"
#include "base/point_index.h"
#include "base/radix_sort.h"
#include "base/union_find.h"
#include "scene/scene.h"

/* At a junction of more lines than this, the straightest pair is sought among so many at a time. */
enum { MOST_COMPARED = 8 };

/* Edge e has the ends 2e and 2e + 1. The lines are the first edges, and the bridges follow. */
struct graph {
    HG_LIST(struct hg_vec2) nodes;
    size_t end_count;
    uint32_t *node_of;  /* each end */
    uint32_t *partners; /* the end by which the pen leaves, once it has come in by this one; or HG_NONE */
    struct hg_arena memory;
};

static void find_nodes(struct graph *graph, const struct hg_pen_line *lines, uint64_t *keys)
{
    const size_t count = graph->end_count;
    for (uint32_t end = 0; end < count; end++)
        keys[end] = hg_keyed((uint32_t)lines[end / 2].ends[end % 2].y, end);
    hg_sort_keyed(keys, keys + count, count);
    for (size_t i = 0; i < count; i++) {
        const uint32_t end = (uint32_t)keys[i];
        keys[i] = hg_keyed((uint32_t)lines[end / 2].ends[end % 2].x, end);
    }
    hg_sort_keyed(keys, keys + count, count);

    for (size_t i = 0; i < count; i++) {
        const uint32_t end = (uint32_t)keys[i];
        const struct hg_vec2 point = lines[end / 2].ends[end % 2];
        if (!graph->nodes.count || !hg_same_point(point, graph->nodes.items[graph->nodes.count - 1]))
            HG_PUSH(&graph->memory, &graph->nodes, point);
        graph->node_of[end] = (uint32_t)graph->nodes.count - 1;
    }
}

struct trail_gap {
    double length;
    uint32_t nodes[2];
};

struct gaps {
    struct trail_gap *items;
    size_t count;
    size_t capacity;
};

static int compare_gaps(const void *left, const void *right)
{
    const struct trail_gap *a = left;
    const struct trail_gap *b = right;
    if (a->length != b->length)
        return HG_COMPARE(a->length, b->length);
    return HG_COMPARE(hg_keyed(a->nodes[0], a->nodes[1]), hg_keyed(b->nodes[0], b->nodes[1]));
}

/* Between loose nodes, the shortest first. A gap may be listed from both sides. */
static struct gaps find_gaps(struct graph *graph, const bool *is_loose, double reach)
{
    struct gaps gaps = {0};
    uint32_t *nodes = HG_NEW_RAW(&graph->memory, uint32_t, graph->nodes.count);
    struct hg_vec2 *points = HG_NEW_RAW(&graph->memory, struct hg_vec2, graph->nodes.count);
    size_t count = 0;
    for (uint32_t node = 0; node < graph->nodes.count && !graph->memory.failed; node++) {
        nodes[count] = node;
        points[count] = graph->nodes.items[node];
        count += is_loose[node];
    }

    const struct hg_point_index index = hg_point_index_build(points, count, &graph->memory);
    for (size_t i = 0; i < count && !graph->memory.failed; i++) {
        const struct hg_neighbours near = hg_point_index_find(&index, points[i], HG_MOST_NEIGHBOURS);
        for (size_t k = 1; k < near.count; k++) {
            const struct trail_gap gap = {hg_distance2(points[i], points[near.items[k]]),
                                          {nodes[i], nodes[near.items[k]]}};
            if (gap.length <= reach)
                HG_PUSH(&graph->memory, &gaps, gap);
        }
    }
    hg_sort(gaps.items, gaps.count, sizeof *gaps.items, compare_gaps);
    return gaps;
}

/* A node is loose if an odd number of lines meet there, since a path then has to end on it. */
static void add_bridges(struct graph *graph, double reach)
{
    bool *is_loose = HG_NEW(&graph->memory, bool, graph->nodes.count);
    uint32_t *figures = hg_union_find_new(graph->nodes.count, &graph->memory);
    uint32_t *specks =
        hg_union_find_new(graph->nodes.count, &graph->memory); /* joined by lines no longer than a bridge */
    if (graph->memory.failed)
        return;
    for (size_t end = 0; end < graph->end_count; end += 2) {
        const uint32_t *nodes = &graph->node_of[end];
        is_loose[nodes[0]] ^= true;
        is_loose[nodes[1]] ^= true;
        hg_union_find_join(figures, nodes[0], nodes[1]);
        if (hg_distance2(graph->nodes.items[nodes[0]], graph->nodes.items[nodes[1]]) <= reach)
            hg_union_find_join(specks, nodes[0], nodes[1]);
    }

    /* A bridge between two figures always saves a lift, so those come first. One across a speck would retrace it. */
    const struct gaps gaps = find_gaps(graph, is_loose, reach);
    for (size_t i = 0; i < 2 * gaps.count; i++) {
        const uint32_t *nodes = gaps.items[i < gaps.count ? i : i - gaps.count].nodes;
        uint32_t *sets = i < gaps.count ? figures : specks;
        if (!is_loose[nodes[0]] || !is_loose[nodes[1]] ||
            hg_union_find_root(sets, nodes[0]) == hg_union_find_root(sets, nodes[1]))
            continue;
        hg_union_find_join(figures, nodes[0], nodes[1]);
        for (int k = 0; k < 2; k++) {
            is_loose[nodes[k]] = false;
            graph->node_of[graph->end_count++] = nodes[k];
        }
    }
}

static struct hg_vec2 point_at(const struct graph *graph, uint32_t end)
{
    return graph->nodes.items[graph->node_of[end]];
}

static struct hg_vec2 direction_from(const struct graph *graph, uint32_t end)
{
    return hg_normalize2(hg_sub2(point_at(graph, end ^ 1), point_at(graph, end)));
}

static void pair_up(struct graph *graph, uint32_t a, uint32_t b)
{
    if (a != HG_NONE)
        graph->partners[a] = b;
    if (b != HG_NONE)
        graph->partners[b] = a;
}

/* Moves the two ends that are most nearly opposite to the front. */
static void choose_straightest(const struct graph *graph, uint32_t *ends, size_t count)
{
    size_t best[2] = {0, 1};
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = i + 1; k < count; k++) {
            const double cosine = hg_dot2(direction_from(graph, ends[i]), direction_from(graph, ends[k]));
            if (cosine < least) {
                least = cosine;
                best[0] = i;
                best[1] = k;
            }
        }
    }
    for (size_t i = 0; i < 2; i++) {
        const uint32_t end = ends[best[i]];
        ends[best[i]] = ends[i];
        ends[i] = end;
    }
}

/* Any pairing that leaves at most one end over at each node gives the fewest open paths. It also gives loops. */
static void pair_ends(struct graph *graph, uint32_t *ends, size_t count)
{
    for (; count >= 2; ends += 2, count -= 2) {
        if (count > 2)
            choose_straightest(graph, ends, HG_MIN(count, MOST_COMPARED));
        pair_up(graph, ends[0], ends[1]);
    }
    if (count)
        pair_up(graph, ends[0], HG_NONE);
}

/* Where a loop touches another path, the two exchange partners, and become one. */
static void splice_loops(struct graph *graph, const struct hg_buckets *by_node)
{
    uint32_t *paths = hg_union_find_new(graph->end_count / 2, &graph->memory);
    bool *is_open = HG_NEW(&graph->memory, bool, graph->end_count / 2);
    if (graph->memory.failed)
        return;
    for (uint32_t end = 0; end < graph->end_count; end++)
        if (graph->partners[end] != HG_NONE)
            hg_union_find_join(paths, end / 2, graph->partners[end] / 2);
    for (uint32_t end = 0; end < graph->end_count; end++)
        is_open[hg_union_find_root(paths, end / 2)] |= graph->partners[end] == HG_NONE;

    for (uint32_t end = 0; end < graph->end_count; end++) {
        const uint32_t first = hg_buckets_get(by_node, graph->node_of[end]).items[0];
        const uint32_t a = hg_union_find_root(paths, first / 2);
        const uint32_t b = hg_union_find_root(paths, end / 2);
        if (a == b || (is_open[a] && is_open[b]))
            continue;
        pair_up(graph, graph->partners[first], graph->partners[end]);
        pair_up(graph, first, end);
        hg_union_find_join(paths, a, b);
        is_open[a] = is_open[b] = is_open[a] || is_open[b];
    }
}

/* The end at which the path through an edge starts. A loop starts with that edge. */
static uint32_t find_start(const struct graph *graph, uint32_t edge)
{
    uint32_t start = 2 * edge;
    while (graph->partners[start] != HG_NONE) {
        start = graph->partners[start] ^ 1;
        if (start == 2 * edge)
            break;
    }
    return start;
}

static struct hg_pen_paths follow_paths(struct graph *graph, struct hg_arena *arena)
{
    struct hg_pen_paths paths = {0};
    bool *is_drawn = HG_NEW(&graph->memory, bool, graph->end_count / 2);
    struct hg_vec2 *points = HG_NEW_RAW(arena, struct hg_vec2, graph->end_count);
    for (uint32_t edge = 0; is_drawn && points && edge < graph->end_count / 2; edge++) {
        if (is_drawn[edge])
            continue;
        uint32_t end = find_start(graph, edge);
        struct hg_pen_path path = {points, 1};
        points[0] = point_at(graph, end);
        for (; end != HG_NONE && !is_drawn[end / 2]; end = graph->partners[end ^ 1]) {
            is_drawn[end / 2] = true;
            points[path.count++] = point_at(graph, end ^ 1);
        }
        points += path.count;
        HG_PUSH(arena, &paths, path);
    }
    return paths;
}

struct hg_pen_paths hg_trails_join(const struct hg_pen_line *lines, size_t count, double reach, struct hg_arena *arena)
{
    /* There are at most as many bridges as lines. */
    struct graph graph = {.end_count = 2 * count};
    graph.node_of = HG_NEW(&graph.memory, uint32_t, 4 * count);
    graph.partners = HG_NEW(&graph.memory, uint32_t, 4 * count);
    uint64_t *keys = HG_NEW_RAW(&graph.memory, uint64_t, 4 * count);
    if (!graph.memory.failed)
        find_nodes(&graph, lines, keys);
    if (reach > 0)
        add_bridges(&graph, reach);

    struct hg_buckets by_node = hg_buckets_start(graph.nodes.count, &graph.memory);
    while (!graph.memory.failed && hg_buckets_pass(&by_node, &graph.memory))
        for (uint32_t end = 0; end < graph.end_count; end++)
            hg_buckets_add(&by_node, graph.node_of[end], end);
    for (size_t node = 0; node < graph.nodes.count && !graph.memory.failed; node++)
        pair_ends(&graph, by_node.items + by_node.starts[node], hg_buckets_get(&by_node, node).count);
    splice_loops(&graph, &by_node);

    const struct hg_pen_paths paths = graph.memory.failed ? (struct hg_pen_paths){0} : follow_paths(&graph, arena);
    arena->failed |= graph.memory.failed;
    hg_arena_free(&graph.memory);
    return paths;
}
