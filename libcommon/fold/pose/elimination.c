/*
 * After Amestoy, Davis and Duff, "An Approximate Minimum Degree Ordering Algorithm". Eliminating a point joins all its
 * neighbours to each other. That clique is kept as one list, named after the point, so the graph never grows.
 */
#include "fold/pose/elimination.h"

#include "base/buckets.h"
#include "scene/scene.h"

struct number_list {
    uint32_t *items;
    size_t count;
    size_t capacity;
};

struct graph_point {
    struct number_list neighbours, cliques;
    struct number_list members; /* of its own clique, once it is eliminated; empty when a later one has absorbed it */
    uint32_t outside;           /* how many of those are not in the newest clique */
    uint32_t degree, before, after; /* points of one degree are in a chain */
    uint32_t stamp;                 /* the last step that came to it */
};

struct quotient_graph {
    struct graph_point *points;
    uint32_t *chains; /* the first point of each degree */
    uint32_t size, least, step;
    struct hg_arena memory;
};

static void link_point(struct quotient_graph *graph, uint32_t number, size_t degree)
{
    struct graph_point *point = &graph->points[number];
    point->degree = (uint32_t)HG_MIN(degree, graph->size);
    point->before = HG_NONE;
    point->after = graph->chains[point->degree];
    if (point->after != HG_NONE)
        graph->points[point->after].before = number;
    graph->chains[point->degree] = number;
    graph->least = HG_MIN(graph->least, point->degree);
}

static void unlink_point(struct quotient_graph *graph, uint32_t number)
{
    const struct graph_point *point = &graph->points[number];
    *(point->before == HG_NONE ? &graph->chains[point->degree] : &graph->points[point->before].after) = point->after;
    if (point->after != HG_NONE)
        graph->points[point->after].before = point->before;
}

/* Appends those that this step has not come to yet. `to` may be where `more` lies. */
static void gather(struct quotient_graph *graph, struct number_list more, struct number_list *to)
{
    for (size_t i = 0; i < more.count; i++)
        if (graph->points[more.items[i]].stamp != graph->step) {
            graph->points[more.items[i]].stamp = graph->step;
            HG_PUSH(&graph->memory, to, more.items[i]);
        }
}

static void connect_points(struct quotient_graph *graph, const struct hg_coupling *couplings, size_t count)
{
    struct hg_buckets near = hg_buckets_start(graph->size, &graph->memory);
    while (hg_buckets_pass(&near, &graph->memory))
        for (size_t i = 0; i < 2 * count; i++)
            hg_buckets_add(&near, couplings[i / 2].points[i % 2], couplings[i / 2].points[1 - i % 2]);

    for (uint32_t degree = 0; degree <= graph->size && !graph->memory.failed; degree++)
        graph->chains[degree] = HG_NONE;
    for (uint32_t number = 0; number < graph->size && !graph->memory.failed; number++) {
        struct graph_point *point = &graph->points[number];
        const size_t listed = hg_buckets_get(&near, number).count;
        point->stamp = ++graph->step;
        point->neighbours = (struct number_list){near.items + near.starts[number], 0, listed};
        gather(graph, (struct number_list){point->neighbours.items, listed, 0}, &point->neighbours);
        link_point(graph, number, point->neighbours.count);
    }
}

/* The pivot's clique absorbs those that the pivot was in. */
static void form_clique(struct quotient_graph *graph, struct graph_point *pivot)
{
    pivot->stamp = ++graph->step;
    gather(graph, pivot->neighbours, &pivot->members);
    for (size_t i = 0; i < pivot->cliques.count; i++) {
        struct graph_point *old = &graph->points[pivot->cliques.items[i]];
        gather(graph, old->members, &pivot->members);
        old->members.count = 0;
    }

    for (size_t i = 0; i < pivot->members.count; i++) {
        const struct number_list cliques = graph->points[pivot->members.items[i]].cliques;
        for (size_t k = 0; k < cliques.count; k++) {
            struct graph_point *other = &graph->points[cliques.items[k]];
            other->outside = (other->stamp == graph->step ? other->outside : (uint32_t)other->members.count) - 1;
            other->stamp = graph->step;
        }
    }
}

/* Drops what the newest clique has made needless. Returns at most how many neighbours it has outside that. */
static size_t prune(const struct quotient_graph *graph, struct graph_point *point)
{
    size_t kept = 0;
    for (size_t i = 0; i < point->neighbours.count; i++)
        if (graph->points[point->neighbours.items[i]].stamp != graph->step)
            point->neighbours.items[kept++] = point->neighbours.items[i];
    point->neighbours.count = kept;

    size_t outside = kept;
    kept = 0;
    for (size_t i = 0; i < point->cliques.count; i++) {
        const struct graph_point *clique = &graph->points[point->cliques.items[i]];
        if (clique->members.count && clique->outside) {
            outside += clique->outside;
            point->cliques.items[kept++] = point->cliques.items[i];
        }
    }
    point->cliques.count = kept;
    return outside;
}

/* Members that have no neighbour outside the clique go with the pivot. The rows are still points, not ranks. */
static struct hg_supernode eliminate_next(struct quotient_graph *graph, struct hg_arena *arena)
{
    while (graph->chains[graph->least] == HG_NONE)
        graph->least++;
    const uint32_t number = graph->chains[graph->least];
    struct number_list *members = &graph->points[number].members;
    unlink_point(graph, number);
    form_clique(graph, &graph->points[number]);

    struct hg_supernode node = {.height = (uint32_t)members->count + 1,
                                .rows = HG_NEW_RAW(arena, uint32_t, members->count + 1)};
    if (!node.rows)
        return node;
    node.rows[node.width++] = number;
    members->count = 0;
    for (uint32_t i = 0; i + 1 < node.height; i++) {
        const uint32_t member = members->items[i];
        unlink_point(graph, member);
        graph->points[member].degree = (uint32_t)prune(graph, &graph->points[member]);
        *(graph->points[member].degree ? &members->items[members->count++] : &node.rows[node.width++]) = member;
    }

    for (size_t i = 0; i < members->count; i++) {
        const uint32_t member = node.rows[node.width + i] = members->items[i];
        HG_PUSH(&graph->memory, &graph->points[member].cliques, number);
        link_point(graph, member, graph->points[member].degree + members->count - 1);
    }
    return node;
}

struct hg_elimination hg_eliminate(size_t size, const struct hg_coupling *couplings, size_t count,
                                   struct hg_arena *arena)
{
    struct hg_elimination result = {.ranks = HG_NEW(arena, uint32_t, size)};
    struct quotient_graph graph = {.size = (uint32_t)size};
    graph.points = HG_NEW(&graph.memory, struct graph_point, size);
    graph.chains = HG_NEW_RAW(&graph.memory, uint32_t, size + 1);
    connect_points(&graph, couplings, count);

    for (uint32_t rank = 0; rank < size && !arena->failed && !graph.memory.failed;) {
        struct hg_supernode node = eliminate_next(&graph, arena);
        node.first = rank;
        for (uint32_t i = 0; i < node.width; i++)
            result.ranks[node.rows[i]] = rank++;
        HG_PUSH(arena, &result.supernodes, node);
    }
    arena->failed |= graph.memory.failed;
    hg_arena_free(&graph.memory);

    for (size_t i = 0; i < result.supernodes.count && !arena->failed; i++) {
        const struct hg_supernode node = result.supernodes.items[i];
        for (uint32_t k = 0; k < node.height; k++)
            node.rows[k] = result.ranks[node.rows[k]];
        hg_sort(node.rows + node.width, node.height - node.width, sizeof *node.rows, hg_compare_indices);
    }
    return result;
}
