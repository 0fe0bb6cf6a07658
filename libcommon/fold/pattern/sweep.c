/* This is Lee and Preparata's regularisation: a vertex with no line behind it, or none ahead, is given one. */
#include "fold/pattern/sweep.h"

#include <string.h>

/* The space above a line that the sweep is crossing. */
struct sweep_gap {
    uint32_t half;   /* forward */
    uint32_t latest; /* the last vertex that touched the gap */
    bool is_waiting; /* that vertex has no line ahead */
};

struct front {
    const struct hg_rings *rings;
    struct sweep_gap *gaps; /* from the bottom up */
    size_t count;
};

static size_t count_below(const struct front *front, uint32_t vertex)
{
    const struct hg_diagram *graph = front->rings->graph;
    size_t low = 0;
    for (size_t high = front->count; low < high;) {
        const size_t middle = (low + high) / 2;
        const uint32_t half = front->gaps[middle].half;
        const struct hg_vec2 to_vertex =
            hg_sub2(graph->points.items[vertex], graph->points.items[hg_half_start(graph, half)]);
        if (hg_half_start(graph, half ^ 1) != vertex && hg_cross2(hg_half_vector(graph, half), to_vertex) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void pass_vertex(struct front *front, uint32_t vertex, struct hg_sweep *sweep, struct hg_arena *arena)
{
    const struct hg_rings *rings = front->rings;
    const struct hg_bucket fan = hg_buckets_get(&rings->fans, vertex);
    size_t starting = 0;
    while (starting < fan.count && hg_half_is_forward(rings->graph, fan.items[starting]))
        starting++;
    const size_t below = count_below(front, vertex);
    const size_t ending = HG_MIN(fan.count - starting, front->count - below);

    const uint32_t behind = rings->ring[fan.items[fan.count - 1]];
    if (sweep->regions[behind] == HG_NONE)
        sweep->regions[behind] =
            below ? sweep->regions[rings->ring[front->gaps[below - 1].half]] : (uint32_t)rings->count;

    for (size_t i = below ? below - 1 : 0; i < below + ending; i++) {
        const struct sweep_gap gap = front->gaps[i];
        if (gap.is_waiting || ending == 0)
            HG_PUSH(arena, &sweep->joins,
                    (struct hg_join){{gap.latest, vertex}, sweep->regions[rings->ring[gap.half]]});
    }

    if (below)
        front->gaps[below - 1] = (struct sweep_gap){front->gaps[below - 1].half, vertex, starting == 0};
    if (starting != ending)
        memmove(front->gaps + below + starting, front->gaps + below + ending,
                (front->count - below - ending) * sizeof *front->gaps);
    for (size_t i = 0; i < starting; i++)
        front->gaps[below + i] = (struct sweep_gap){fan.items[i], vertex, false};
    front->count = front->count + starting - ending;
}

bool hg_sweep(const struct hg_rings *rings, struct hg_arena *arena, struct hg_sweep *sweep, struct hg_error *error)
{
    const struct hg_diagram *graph = rings->graph;
    struct front front = {rings, HG_NEW(arena, struct sweep_gap, graph->lines.count), 0};
    struct hg_ranked *order = HG_NEW_RAW(arena, struct hg_ranked, graph->points.count);
    *sweep = (struct hg_sweep){.regions = HG_NEW(arena, uint32_t, rings->count)};
    if (!hg_arena_ok(arena, error))
        return false;

    for (uint32_t ring = 0; ring < rings->count; ring++)
        sweep->regions[ring] = rings->is_outer[ring] ? HG_NONE : ring;
    for (uint32_t v = 0; v < graph->points.count; v++)
        order[v] = (struct hg_ranked){hg_forwardness(graph->points.items[v]), graph->points.items[v].y, v};
    hg_ranked_sort(order, graph->points.count);

    for (size_t i = 0; i < graph->points.count; i++)
        if (hg_buckets_get(&rings->fans, order[i].number).count)
            pass_vertex(&front, order[i].number, sweep, arena);
    for (uint32_t ring = 0; ring < rings->count; ring++)
        sweep->regions[ring] = HG_MIN(sweep->regions[ring], (uint32_t)rings->count);
    return hg_arena_ok(arena, error);
}
