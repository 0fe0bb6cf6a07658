#include "section/loops.h"

#include "base/buckets.h"
#include "scene/siting.h"

#include <stdlib.h>

/* The edges of one shell, with their vertices numbered anew as nodes. */
struct loop_tracer {
    const struct hg_vec3 *positions;
    struct hg_pose axes; /* of the plane: its normal is y */
    struct hg_cut_loops *loops;
    struct hg_arena *arena;

    struct hg_arena scratch;
    HG_LIST(struct hg_cut_edge) edges;
    HG_LIST(uint32_t) vertices; /* of each node, in rising order */
    struct hg_buckets ends;     /* at each node, as 2 * edge + 0 or 1 */
    bool *is_used;              /* of each edge */
    uint32_t *places;           /* of each node in the path, plus 1; or 0 */
    HG_LIST(uint32_t) path;     /* the ends by which it has left each node */
};

static void number_nodes(struct loop_tracer *tracer)
{
    for (size_t end = 0; end < 2 * tracer->edges.count; end++)
        HG_PUSH(&tracer->scratch, &tracer->vertices, tracer->edges.items[end / 2].ends[end % 2]);
    uint32_t *vertices = tracer->vertices.items;
    if (tracer->scratch.failed || !vertices)
        return;

    hg_sort(vertices, tracer->vertices.count, sizeof *vertices, hg_compare_indices);
    size_t count = 0;
    for (size_t i = 0; i < tracer->vertices.count; i++)
        if (count == 0 || vertices[i] != vertices[count - 1])
            vertices[count++] = vertices[i];
    tracer->vertices.count = count;
    for (size_t end = 0; end < 2 * tracer->edges.count; end++) {
        uint32_t *own = &tracer->edges.items[end / 2].ends[end % 2];
        *own = (uint32_t)((const uint32_t *)bsearch(own, vertices, count, sizeof *vertices, hg_compare_indices) -
                          vertices);
    }
}

static struct hg_vec3 position_of(const struct loop_tracer *tracer, uint32_t node)
{
    return tracer->positions[tracer->vertices.items[node]];
}

/* Across a hole in a scan, or a T-junction. Every node then has an even number of edges. */
static void close_gaps(struct loop_tracer *tracer)
{
    bool *is_odd = HG_NEW(&tracer->scratch, bool, tracer->vertices.count);
    HG_LIST(uint32_t) loose = {0};
    for (size_t end = 0; is_odd && end < 2 * tracer->edges.count; end++)
        is_odd[tracer->edges.items[end / 2].ends[end % 2]] ^= true;
    for (uint32_t node = 0; is_odd && node < tracer->vertices.count; node++)
        if (is_odd[node])
            HG_PUSH(&tracer->scratch, &loose, node);

    for (; loose.count >= 2; loose.count -= 2) {
        const struct hg_vec3 last = position_of(tracer, loose.items[loose.count - 1]);
        size_t nearest = 0;
        for (size_t i = 1; i + 1 < loose.count; i++)
            if (hg_distance(last, position_of(tracer, loose.items[i])) <
                hg_distance(last, position_of(tracer, loose.items[nearest])))
                nearest = i;
        struct hg_cut_edge bridge = tracer->edges.items[0];
        bridge.ends[0] = loose.items[loose.count - 1];
        bridge.ends[1] = loose.items[nearest];
        HG_PUSH(&tracer->scratch, &tracer->edges, bridge);
        loose.items[nearest] = loose.items[loose.count - 2];
    }
}

static void turn_round(struct hg_cut_loop *loop)
{
    for (size_t i = 0, k = loop->count - 1; i < k; i++, k--) {
        const uint32_t vertex = loop->vertices[i];
        const struct hg_vec2 point = loop->points[i];
        loop->vertices[i] = loop->vertices[k];
        loop->points[i] = loop->points[k];
        loop->vertices[k] = vertex;
        loop->points[k] = point;
    }
    loop->area = -loop->area;
    loop->is_reversed = !loop->is_reversed;
}

/* Takes the end of the path, from a place in it. */
static void add_loop(struct loop_tracer *tracer, size_t first)
{
    const size_t count = tracer->path.count - first;
    const struct hg_cut_edge *edges = tracer->edges.items;
    const struct hg_cut_edge *own = &edges[tracer->path.items[first] / 2];
    struct hg_cut_loop loop = {HG_NEW(tracer->arena, uint32_t, count),
                               HG_NEW(tracer->arena, struct hg_vec2, count),
                               count,
                               own->shell,
                               own->object,
                               own->plane,
                               .extent = HG_EMPTY_EXTENT};
    size_t against = 0;
    for (size_t i = 0; i < count && !tracer->arena->failed; i++) {
        const uint32_t end = tracer->path.items[first + i];
        const uint32_t node = edges[end / 2].ends[end % 2];
        const struct hg_vec3 position = position_of(tracer, node);
        tracer->places[node] = 0;
        against += end % 2;
        loop.vertices[i] = tracer->vertices.items[node];
        loop.points[i] = (struct hg_vec2){hg_dot(position, tracer->axes.z), hg_dot(position, tracer->axes.x)};
        hg_extent_include(&loop.extent, loop.points[i]);
        if (i > 1)
            loop.area +=
                hg_cross2(hg_sub2(loop.points[i - 1], loop.points[0]), hg_sub2(loop.points[i], loop.points[0])) / 2;
    }
    tracer->path.count = first;
    loop.is_reversed = 2 * against > count;
    if (loop.area < 0)
        turn_round(&loop);
    if (loop.area > 0)
        HG_PUSH(tracer->arena, tracer->loops, loop);
}

/* One that goes with the winding, if there is a choice. HG_NONE if all are used. */
static uint32_t way_out(const struct loop_tracer *tracer, uint32_t node)
{
    const struct hg_bucket ends = hg_buckets_get(&tracer->ends, node);
    uint32_t found = HG_NONE;
    for (size_t i = 0; i < ends.count; i++)
        if (!tracer->is_used[ends.items[i] / 2] && (found == HG_NONE || ends.items[i] % 2 == 0))
            found = ends.items[i];
    return found;
}

/* A path that comes to a node for the second time has made a loop, so no loop touches itself. */
static void trace_from(struct loop_tracer *tracer, uint32_t node)
{
    for (uint32_t end = way_out(tracer, node); end != HG_NONE; end = way_out(tracer, node)) {
        HG_PUSH(&tracer->scratch, &tracer->path, end);
        if (tracer->scratch.failed || tracer->arena->failed)
            return;
        tracer->is_used[end / 2] = true;
        tracer->places[node] = (uint32_t)tracer->path.count;
        node = tracer->edges.items[end / 2].ends[1 - end % 2];
        if (tracer->places[node])
            add_loop(tracer, tracer->places[node] - 1);
    }
}

static void trace_shell(struct loop_tracer *tracer)
{
    struct hg_arena *scratch = &tracer->scratch;
    number_nodes(tracer);
    if (!scratch->failed)
        close_gaps(tracer);
    tracer->is_used = HG_NEW(scratch, bool, tracer->edges.count);
    tracer->places = HG_NEW(scratch, uint32_t, tracer->vertices.count);
    tracer->ends = hg_buckets_start(tracer->vertices.count, scratch);
    while (!scratch->failed && hg_buckets_pass(&tracer->ends, scratch))
        for (uint32_t end = 0; end < 2 * tracer->edges.count; end++)
            hg_buckets_add(&tracer->ends, tracer->edges.items[end / 2].ends[end % 2], end);
    for (uint32_t node = 0; node < tracer->vertices.count && !scratch->failed; node++)
        trace_from(tracer, node);
}

static bool encloses(const struct hg_cut_loop *loop, struct hg_vec2 point)
{
    bool is_inside = false;
    for (size_t i = 0; i < loop->count; i++) {
        const struct hg_vec2 a = loop->points[i];
        const struct hg_vec2 b = loop->points[(i + 1) % loop->count];
        is_inside ^= (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y);
    }
    return is_inside;
}

/* The loops of one shell do not cross, so there one point tells. */
static bool contains(const struct hg_cut_loop *outer, const struct hg_cut_loop *inner)
{
    bool is_inside = inner->extent.low.x >= outer->extent.low.x && inner->extent.low.y >= outer->extent.low.y &&
                     inner->extent.high.x <= outer->extent.high.x && inner->extent.high.y <= outer->extent.high.y;
    for (size_t i = 0; is_inside && i < (inner->shell == outer->shell ? 1 : inner->count); i++)
        is_inside = encloses(outer, hg_lerp2(inner->points[i], inner->points[(i + 1) % inner->count], 0.5));
    return is_inside;
}

/* Another shell of the object makes a hole only if it is inside out, as a cavity is. Else it is a solid of its own. */
static uint32_t find_cap(const struct hg_cut_loop *loops, uint32_t number)
{
    const struct hg_cut_loop *own = &loops[number];
    for (int of_others = 0; of_others < 2; of_others++)
        for (uint32_t i = number; i-- > 0;) {
            const bool may_hold = of_others ? loops[i].object == own->object && loops[i].plane == own->plane
                                            : loops[i].shell == own->shell;
            if (may_hold && contains(&loops[i], own))
                return loops[i].cap == i && (!of_others || loops[i].is_reversed != own->is_reversed) ? i : number;
        }
    return number;
}

static int compare_edges(const void *left, const void *right)
{
    const struct hg_cut_edge *a = left;
    const struct hg_cut_edge *b = right;
    return a->shell != b->shell ? HG_COMPARE(a->shell, b->shell) : hg_compare_ends(a->ends, b->ends);
}

static int compare_loops(const void *left, const void *right)
{
    const struct hg_cut_loop *a = left;
    const struct hg_cut_loop *b = right;
    return a->area != b->area ? HG_COMPARE(b->area, a->area) : HG_COMPARE(a->vertices[0], b->vertices[0]);
}

struct hg_cut_loops hg_cut_loops_find(struct hg_cut_edge *edges, size_t count, const struct hg_vec3 *positions,
                                      const struct hg_vec3 *normals, struct hg_arena *arena)
{
    struct hg_cut_loops loops = {0};
    hg_sort(edges, count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < count && !arena->failed;) {
        struct loop_tracer tracer = {positions, hg_level_axes(normals[edges[i].plane]), &loops, .arena = arena};
        for (const uint32_t shell = edges[i].shell; i < count && edges[i].shell == shell; i++)
            HG_PUSH(&tracer.scratch, &tracer.edges, edges[i]);
        trace_shell(&tracer);
        arena->failed |= tracer.scratch.failed;
        hg_arena_free(&tracer.scratch);
    }

    hg_sort(loops.items, loops.count, sizeof *loops.items, compare_loops);
    for (uint32_t i = 0; i < loops.count; i++)
        loops.items[i].cap = find_cap(loops.items, i);
    return loops;
}
