/* Eberly's method (2002): from right to left, each hole is joined to a corner that its rightmost point can see. */
#include "section/bridges.h"

struct ring_corner {
    struct hg_vec2 point;
    uint32_t vertex;
    uint32_t before, after;
};

struct ring {
    struct ring_corner *items;
    size_t count;
};

static uint32_t insert_after(struct ring *ring, uint32_t before, struct hg_vec2 point, uint32_t vertex)
{
    const uint32_t number = (uint32_t)ring->count++;
    const uint32_t after = number ? ring->items[before].after : 0;
    ring->items[number] = (struct ring_corner){point, vertex, before, after};
    ring->items[before].after = ring->items[after].before = number;
    return number;
}

static double spanned(struct hg_vec2 a, struct hg_vec2 b, struct hg_vec2 c)
{
    return hg_cross2(hg_sub2(b, a), hg_sub2(c, a));
}

/* A corner that a bridge starts from is in the ring twice, and only one of the two opens toward any point. */
static bool opens_toward(const struct ring *ring, uint32_t corner, struct hg_vec2 point)
{
    const struct hg_vec2 here = ring->items[corner].point;
    const struct hg_vec2 before = ring->items[ring->items[corner].before].point;
    const struct hg_vec2 after = ring->items[ring->items[corner].after].point;
    const bool is_left[2] = {spanned(before, here, point) >= 0, spanned(here, after, point) >= 0};
    return spanned(before, here, after) >= 0 ? is_left[0] && is_left[1] : is_left[0] || is_left[1];
}

/* The right end of the first side that a ray to the right meets, and where it does. */
static uint32_t cast_right(const struct ring *ring, struct hg_vec2 from, struct hg_vec2 *met)
{
    uint32_t found = 0;
    *met = (struct hg_vec2){INFINITY, from.y};
    for (uint32_t i = 0; i < ring->count; i++) {
        const struct hg_vec2 a = ring->items[i].point;
        const struct hg_vec2 b = ring->items[ring->items[i].after].point;
        const double x =
            a.y <= from.y && b.y >= from.y && a.y < b.y ? a.x + (b.x - a.x) * (from.y - a.y) / (b.y - a.y) : INFINITY;
        if (x >= from.x && x < met->x) {
            met->x = x;
            found = a.y == from.y || (b.y != from.y && a.x > b.x) ? i : ring->items[i].after;
        }
    }
    return found;
}

/* Of the corners in the triangle that reaches to that end, the one nearest to the ray's direction is in sight. */
static uint32_t corner_in_sight(const struct ring *ring, struct hg_vec2 from)
{
    struct hg_vec2 met;
    uint32_t best = cast_right(ring, from, &met);
    const struct hg_vec2 end = ring->items[best].point;
    const double side = end.y < from.y ? -1 : 1;
    struct hg_vec2 least = {INFINITY, INFINITY}; /* slope, and then distance */
    for (uint32_t i = 0; i < ring->count && isfinite(met.x); i++) {
        const struct hg_vec2 point = ring->items[i].point;
        const bool is_within = hg_same_point(point, end) ||
                               (point.x > from.x && point.x <= fmax(met.x, end.x) && side * (point.y - from.y) >= 0 &&
                                side * spanned(met, end, point) >= 0 && side * spanned(end, from, point) >= 0);
        const struct hg_vec2 rank = {fabs(point.y - from.y) / fmax(point.x - from.x, 1e-300), point.x};
        if (is_within && (rank.x < least.x || (rank.x == least.x && rank.y < least.y)) && opens_toward(ring, i, from)) {
            least = rank;
            best = i;
        }
    }
    return best;
}

/* A hole is walked clockwise. */
static void add_hole(struct ring *ring, const struct hg_cut_loop *hole)
{
    size_t first = 0;
    while (hole->points[first].x < hole->extent.high.x)
        first++;

    const uint32_t start = corner_in_sight(ring, hole->points[first]);
    uint32_t last = start;
    for (size_t step = 0; step <= hole->count; step++) {
        const size_t i = (first + hole->count - step) % hole->count;
        last = insert_after(ring, last, hole->points[i], hole->vertices[i]);
    }
    insert_after(ring, last, ring->items[start].point, ring->items[start].vertex);
}

struct waiting_hole {
    double right;
    uint32_t loop;
};

static int compare_holes(const void *left, const void *right)
{
    const struct waiting_hole *a = left;
    const struct waiting_hole *b = right;
    return a->right != b->right ? HG_COMPARE(b->right, a->right) : HG_COMPARE(a->loop, b->loop);
}

struct hg_bucket hg_bridge_holes(const struct hg_cut_loop *loops, uint32_t outer, struct hg_bucket holes,
                                 struct hg_arena *arena)
{
    size_t count = loops[outer].count;
    for (size_t i = 0; i < holes.count; i++)
        count += loops[holes.items[i]].count + 2;
    struct ring ring = {HG_NEW(arena, struct ring_corner, count), 0};
    struct waiting_hole *waiting = HG_NEW(arena, struct waiting_hole, holes.count);
    uint32_t *vertices = HG_NEW(arena, uint32_t, count);
    if (arena->failed)
        return (struct hg_bucket){0};

    for (uint32_t i = 0; i < loops[outer].count; i++)
        insert_after(&ring, i ? i - 1 : 0, loops[outer].points[i], loops[outer].vertices[i]);
    for (size_t i = 0; i < holes.count; i++)
        waiting[i] = (struct waiting_hole){loops[holes.items[i]].extent.high.x, holes.items[i]};
    hg_sort(waiting, holes.count, sizeof *waiting, compare_holes);
    for (size_t i = 0; i < holes.count; i++)
        add_hole(&ring, &loops[waiting[i].loop]);

    for (uint32_t i = 0, corner = 0; i < count; i++, corner = ring.items[corner].after)
        vertices[i] = ring.items[corner].vertex;
    return (struct hg_bucket){vertices, count};
}
