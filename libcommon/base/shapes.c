#include "base/shapes.h"

/* Points that are nearer than this to each other, or to a line, are on it. */
static const double closeness = 1e-4;

/* A loop that is on average thinner than this is rounding, or a sliver that nobody could see. */
static const double thinnest_loop = 0.01;

double hg_convex_area(struct hg_convex convex)
{
    double twice = 0;
    for (size_t i = 2; i < convex.count; i++)
        twice +=
            hg_cross2(hg_sub2(convex.corners[i - 1], convex.corners[0]), hg_sub2(convex.corners[i], convex.corners[0]));
    return twice / 2;
}

static double height_over(struct hg_half_plane half, struct hg_vec2 point)
{
    return hg_dot2(half.normal, point) + half.offset;
}

/* The least and the most height of the corners, in units of rounding. */
static struct hg_interval heights_over(struct hg_half_plane half, struct hg_convex convex)
{
    const double unit = fmax(closeness / 100 * hg_length2(half.normal), 1e-300);
    struct hg_interval heights = {INFINITY, -INFINITY};
    for (size_t i = 0; i < convex.count; i++) {
        const double height = height_over(half, convex.corners[i]) / unit;
        heights = (struct hg_interval){HG_MIN(heights.from, height), HG_MAX(heights.to, height)};
    }
    return heights;
}

struct hg_convex hg_convex_clip(struct hg_convex convex, struct hg_half_plane half, struct hg_arena *arena)
{
    const struct hg_interval heights = heights_over(half, convex);
    if (heights.to <= 1)
        return (struct hg_convex){0};
    if (heights.from >= -1)
        return convex;

    struct hg_vec2 *corners = HG_NEW_RAW(arena, struct hg_vec2, 2 * convex.count);
    size_t count = 0;
    for (size_t i = 0; corners && i < convex.count; i++) {
        const struct hg_vec2 ends[2] = {convex.corners[i], convex.corners[(i + 1) % convex.count]};
        const double from = height_over(half, ends[0]);
        const double to = height_over(half, ends[1]);
        if (from >= 0)
            corners[count++] = ends[0];
        if ((from > 0 && to < 0) || (from < 0 && to > 0))
            corners[count++] = hg_lerp2(ends[0], ends[1], from / (from - to));
    }
    return (struct hg_convex){corners, count};
}

/* A side that is too short has no direction to speak of, and leaves everything in. */
static struct hg_half_plane side_of(struct hg_convex convex, size_t side)
{
    const struct hg_vec2 from = convex.corners[side];
    const struct hg_vec2 to = convex.corners[(side + 1) % convex.count];
    return hg_distance2(from, to) > closeness ? hg_left_of(from, to) : (struct hg_half_plane){{0, 0}, 1};
}

static bool is_beyond_a_side(struct hg_convex convex, struct hg_convex fence)
{
    for (size_t side = 0; side < fence.count; side++)
        if (heights_over(side_of(fence, side), convex).to <= 1)
            return true;
    return false;
}

static bool are_apart(struct hg_convex one, struct hg_convex other)
{
    return is_beyond_a_side(one, other) || is_beyond_a_side(other, one);
}

bool hg_shape_meets(const struct hg_shape *shape, struct hg_convex convex)
{
    for (size_t i = 0; i < shape->count; i++)
        if (!are_apart(shape->items[i], convex))
            return true;
    return false;
}

void hg_shape_subtract(struct hg_shape *shape, struct hg_convex hole, struct hg_arena *arena)
{
    if (hg_convex_area(hole) <= closeness)
        return;

    for (size_t i = shape->count; i-- > 0;) {
        struct hg_convex rest = shape->items[i];
        if (are_apart(rest, hole))
            continue;

        shape->items[i] = shape->items[--shape->count];
        for (size_t side = 0; side < hole.count && rest.count; side++) {
            const struct hg_half_plane inner = side_of(hole, side);
            const struct hg_half_plane outer = {hg_scale2(inner.normal, -1), -inner.offset};
            const struct hg_convex spared = hg_convex_clip(rest, outer, arena);
            if (spared.count)
                HG_PUSH(arena, shape, spared);
            rest = hg_convex_clip(rest, inner, arena);
        }
    }
}

/* A side, or part of one, between two nodes. */
struct arc {
    uint32_t from, to;
};

/* The sides of all the pieces. Seams are the arcs that run both ways, and what is left is the outline. */
struct tracing {
    HG_LIST(struct hg_vec2) nodes; /* in order of x */
    HG_LIST(struct arc) arcs;
    struct hg_arena memory;
};

static int compare_points(const void *left, const void *right)
{
    const struct hg_vec2 *a = left;
    const struct hg_vec2 *b = right;
    return a->x != b->x ? HG_COMPARE(a->x, b->x) : HG_COMPARE(a->y, b->y);
}

static size_t first_node_from(const struct tracing *tracing, double x)
{
    size_t low = 0;
    for (size_t high = tracing->nodes.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (tracing->nodes.items[middle].x < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The first node that is close to the point, or their count. */
static uint32_t node_at(const struct tracing *tracing, struct hg_vec2 point)
{
    size_t node = first_node_from(tracing, point.x - closeness);
    while (node < tracing->nodes.count && hg_distance2(tracing->nodes.items[node], point) > closeness)
        node++;
    return (uint32_t)node;
}

static void find_nodes(struct tracing *tracing, const struct hg_shape *shape)
{
    for (size_t i = 0; i < shape->count; i++)
        for (size_t k = 0; k < shape->items[i].count; k++)
            HG_PUSH(&tracing->memory, &tracing->nodes, shape->items[i].corners[k]);
    hg_sort(tracing->nodes.items, tracing->nodes.count, sizeof *tracing->nodes.items, compare_points);

    const size_t count = tracing->nodes.count;
    tracing->nodes.count = 0;
    for (size_t i = 0; i < count; i++)
        if (node_at(tracing, tracing->nodes.items[i]) == tracing->nodes.count)
            tracing->nodes.items[tracing->nodes.count++] = tracing->nodes.items[i];
}

/* Adds a side, in an arc from each node on it to the next. */
static void add_arcs(struct tracing *tracing, uint32_t start, uint32_t end)
{
    const struct hg_vec2 *nodes = tracing->nodes.items;
    const size_t first = first_node_from(tracing, fmin(nodes[start].x, nodes[end].x) - closeness);
    const size_t last = first_node_from(tracing, fmax(nodes[start].x, nodes[end].x) + closeness);
    double reached = 0;
    for (uint32_t at = start; at != end;) {
        uint32_t next = end;
        double least = 1;
        for (size_t node = first; node < last; node++) {
            const double t = hg_nearest_on_segment(nodes[node], nodes[start], nodes[end]);
            if (t > reached && t < least && node != end &&
                hg_distance2(nodes[node], hg_lerp2(nodes[start], nodes[end], t)) < 2 * closeness) {
                least = t;
                next = (uint32_t)node;
            }
        }
        HG_PUSH(&tracing->memory, &tracing->arcs, (struct arc){at, next});
        at = next;
        reached = least;
    }
}

static int compare_arcs(const void *left, const void *right)
{
    const struct arc *a = left;
    const struct arc *b = right;
    return a->from != b->from ? HG_COMPARE(a->from, b->from) : HG_COMPARE(a->to, b->to);
}

/* The arcs are in order, and those that leave a node start at its entry of `starts`. A used one leads to itself. */
static struct arc *unused_arc(const struct tracing *tracing, const uint32_t *starts, uint32_t from, uint32_t to)
{
    for (struct arc *arc = &tracing->arcs.items[starts[from]]; arc < &tracing->arcs.items[starts[from + 1]]; arc++)
        if (arc->to != from && (to == UINT32_MAX || arc->to == to))
            return arc;
    return NULL;
}

static bool is_straight(struct hg_vec2 before, struct hg_vec2 corner, struct hg_vec2 after)
{
    const struct hg_vec2 in = hg_sub2(corner, before);
    const struct hg_vec2 out = hg_sub2(after, corner);
    return fabs(hg_cross2(in, out)) <= 10 * closeness * fmax(hg_length2(in), hg_length2(out));
}

/* Ends the loop that starts at point `first`, with only its true corners. */
static void close_loop(struct hg_loops *loops, size_t first, struct hg_arena *arena)
{
    struct hg_vec2 *points = loops->points.items + first;
    const size_t count = loops->points.count - first;
    const struct hg_vec2 start = points[0];
    struct hg_vec2 before = points[count - 1];
    size_t kept = 0;
    double perimeter = 0;
    for (size_t i = 0; i < count; i++) {
        const struct hg_vec2 after = i + 1 < count ? points[i + 1] : kept ? points[0] : start;
        if (is_straight(before, points[i], after))
            continue;
        perimeter += hg_distance2(before, points[i]);
        before = points[kept++] = points[i];
    }

    const bool shows = 2 * fabs(hg_convex_area((struct hg_convex){points, kept})) > thinnest_loop * perimeter;
    loops->points.count = first + (shows ? kept : 0);
    if (shows)
        HG_PUSH(arena, &loops->ends, (uint32_t)loops->points.count);
}

/* As many arcs enter each node as leave it, whatever rounding has done, so every walk comes home. */
static void follow_arcs(struct tracing *tracing, struct hg_loops *loops, struct hg_arena *arena)
{
    struct arc *arcs = tracing->arcs.items;
    uint32_t *starts = HG_NEW(&tracing->memory, uint32_t, tracing->nodes.count + 1);
    if (!arcs || tracing->memory.failed)
        return;
    hg_sort(arcs, tracing->arcs.count, sizeof *arcs, compare_arcs);
    for (size_t i = 0; i < tracing->arcs.count; i++)
        starts[arcs[i].from + 1]++;
    for (size_t node = 0; node < tracing->nodes.count; node++)
        starts[node + 1] += starts[node];

    for (size_t i = 0; i < tracing->arcs.count; i++) {
        struct arc *back = arcs[i].to != arcs[i].from ? unused_arc(tracing, starts, arcs[i].to, arcs[i].from) : NULL;
        if (back) {
            back->to = back->from;
            arcs[i].to = arcs[i].from;
        }
    }

    for (size_t i = 0; i < tracing->arcs.count; i++) {
        const size_t first = loops->points.count;
        for (struct arc *arc = &arcs[i]; arc && arc->to != arc->from;) {
            const uint32_t next = arc->to;
            HG_PUSH(arena, &loops->points, tracing->nodes.items[arc->from]);
            arc->to = arc->from;
            arc = next == arcs[i].from ? NULL : unused_arc(tracing, starts, next, UINT32_MAX);
        }
        if (loops->points.count > first)
            close_loop(loops, first, arena);
    }
}

void hg_shape_outline(const struct hg_shape *shape, struct hg_loops *loops, struct hg_arena *arena)
{
    struct tracing tracing = {0};
    find_nodes(&tracing, shape);
    for (size_t i = 0; i < shape->count && tracing.nodes.items && !tracing.memory.failed; i++) {
        const struct hg_convex piece = shape->items[i];
        for (size_t k = 0; k < piece.count; k++)
            add_arcs(&tracing, node_at(&tracing, piece.corners[k]),
                     node_at(&tracing, piece.corners[(k + 1) % piece.count]));
    }
    follow_arcs(&tracing, loops, arena);

    arena->failed |= tracing.memory.failed;
    hg_arena_free(&tracing.memory);
}
