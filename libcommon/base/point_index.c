#include "base/point_index.h"

#include "base/radix_sort.h"

enum { LEAF_SIZE = 8, CURVE_SIDE = 1 << 16, MOST_LEVELS = 64 };

struct hg_indexed_point {
    struct hg_vec2 at;
    uint32_t number;
    bool removed;
};

/* How far along the Hilbert curve a cell is. */
static uint32_t curve_key(uint32_t x, uint32_t y)
{
    uint32_t key = 0;
    for (uint32_t half = CURVE_SIDE / 2; half; half /= 2) {
        const bool right = x & half;
        const bool upper = y & half;
        key = 4 * key + 2 * right + (right != upper);
        if (!upper) {
            const uint32_t old_x = x;
            x = right ? ~y : y;
            y = right ? ~old_x : old_x;
        }
    }
    return key;
}

static void fit_box(struct hg_point_index *index, size_t node)
{
    if (node < index->leaf_count) {
        index->boxes[node] = hg_extent_union(index->boxes[2 * node], index->boxes[2 * node + 1]);
        return;
    }
    const size_t first = (node - index->leaf_count) * LEAF_SIZE;
    index->boxes[node] = HG_EMPTY_EXTENT;
    for (size_t i = first; i < first + LEAF_SIZE && i < index->count; i++)
        if (!index->points[i].removed)
            hg_extent_include(&index->boxes[node], index->points[i].at);
}

struct hg_point_index hg_point_index_build(const struct hg_vec2 *points, size_t count, struct hg_arena *arena)
{
    struct hg_point_index index = {.count = count, .leaf_count = 1};
    while (index.leaf_count * LEAF_SIZE < count)
        index.leaf_count *= 2;
    index.points = HG_NEW(arena, struct hg_indexed_point, count);
    index.places = HG_NEW_RAW(arena, uint32_t, count);
    index.boxes = HG_NEW(arena, struct hg_extent, 2 * index.leaf_count);
    uint64_t *keys = HG_NEW_RAW(arena, uint64_t, 2 * count);
    if (arena->failed)
        return index;

    struct hg_extent bounds = HG_EMPTY_EXTENT;
    for (size_t i = 0; i < count; i++)
        hg_extent_include(&bounds, points[i]);
    const double side = fmax(bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y);
    for (uint32_t i = 0; i < count; i++) {
        const struct hg_vec2 cell = hg_scale2(hg_sub2(points[i], bounds.low), side > 0 ? CURVE_SIDE / side : 0);
        keys[i] = hg_keyed(curve_key((uint32_t)hg_cell(cell.x, CURVE_SIDE), (uint32_t)hg_cell(cell.y, CURVE_SIDE)), i);
    }
    hg_sort_keyed(keys, keys + count, count);

    for (uint32_t i = 0; i < count; i++) {
        const uint32_t number = (uint32_t)keys[i];
        index.points[i] = (struct hg_indexed_point){points[number], number, false};
        index.places[number] = i;
    }
    for (size_t node = 2 * index.leaf_count - 1; node; node--)
        fit_box(&index, node);
    return index;
}

void hg_point_index_remove(struct hg_point_index *index, uint32_t point)
{
    index->points[index->places[point]].removed = true;
    for (size_t node = index->leaf_count + index->places[point] / LEAF_SIZE; node; node /= 2)
        fit_box(index, node);
}

struct nearest_search {
    struct hg_vec2 place;
    uint32_t wanted;
    struct hg_neighbours found;
    double squares[HG_MOST_NEIGHBOURS]; /* of their distances */
    double limit;                       /* the square that a point has to beat */
};

/* Infinite for an empty box. */
static double square_to_box(const struct hg_extent *box, struct hg_vec2 place)
{
    const struct hg_vec2 before = hg_sub2(box->low, place);
    const struct hg_vec2 past = hg_sub2(place, box->high);
    const struct hg_vec2 gap = {hg_clamp(HG_MAX(before.x, past.x), 0, INFINITY),
                                hg_clamp(HG_MAX(before.y, past.y), 0, INFINITY)};
    return hg_dot2(gap, gap);
}

static void offer(struct nearest_search *search, const struct hg_indexed_point *point)
{
    const struct hg_vec2 gap = hg_sub2(point->at, search->place);
    const double square = hg_dot2(gap, gap);
    if (point->removed || square >= search->limit)
        return;

    struct hg_neighbours *found = &search->found;
    found->count += found->count < search->wanted;
    size_t at = found->count - 1;
    for (; at && search->squares[at - 1] > square; at--) {
        search->squares[at] = search->squares[at - 1];
        found->items[at] = found->items[at - 1];
    }
    search->squares[at] = square;
    found->items[at] = point->number;
    if (found->count == search->wanted)
        search->limit = search->squares[found->count - 1];
}

struct hg_neighbours hg_point_index_find(const struct hg_point_index *index, struct hg_vec2 place, uint32_t wanted)
{
    struct nearest_search search = {.place = place, .wanted = wanted, .limit = INFINITY};
    size_t stack[MOST_LEVELS] = {1};
    for (size_t waiting = 1; waiting;) {
        const size_t node = stack[--waiting];
        if (square_to_box(&index->boxes[node], place) >= search.limit)
            continue;

        if (node >= index->leaf_count) {
            const size_t first = (node - index->leaf_count) * LEAF_SIZE;
            for (size_t i = first; i < first + LEAF_SIZE && i < index->count; i++)
                offer(&search, &index->points[i]);
        } else {
            const struct hg_extent *children = &index->boxes[2 * node];
            const bool second_is_nearer = square_to_box(&children[1], place) < square_to_box(&children[0], place);
            stack[waiting++] = 2 * node + !second_is_nearer;
            stack[waiting++] = 2 * node + second_is_nearer;
        }
    }
    return search.found;
}

struct hg_point_search hg_point_search_start(const struct hg_point_index *index, const struct hg_vec2 *corners,
                                             double reach)
{
    struct hg_point_search search = {index, .box = HG_EMPTY_EXTENT};
    for (int k = 0; k < 3; k++) {
        const struct hg_vec2 side = hg_sub2(corners[(k + 1) % 3], corners[k]);
        hg_extent_include(&search.box, hg_add2(corners[k], (struct hg_vec2){reach, reach}));
        hg_extent_include(&search.box, hg_sub2(corners[k], (struct hg_vec2){reach, reach}));
        search.inwards[k] = hg_normalize2((struct hg_vec2){-side.y, side.x});
        search.limits[k] = hg_dot2(search.inwards[k], corners[k]) - reach;
    }
    return search;
}

static bool may_meet(const struct hg_point_search *search, struct hg_extent box)
{
    if (box.low.x > search->box.high.x || box.high.x < search->box.low.x || box.low.y > search->box.high.y ||
        box.high.y < search->box.low.y)
        return false;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec2 inward = search->inwards[k];
        const struct hg_vec2 deepest = {inward.x > 0 ? box.high.x : box.low.x, inward.y > 0 ? box.high.y : box.low.y};
        if (hg_dot2(inward, deepest) < search->limits[k])
            return false;
    }
    return true;
}

/* The node after one and all below it, from left to right; 0 after the last. */
static size_t node_after(size_t node)
{
    while (node % 2)
        node /= 2;
    return node ? node + 1 : 0;
}

bool hg_point_search_next(struct hg_point_search *search, uint32_t *point)
{
    const struct hg_point_index *index = search->index;
    for (;;) {
        while (search->next < search->end) {
            const struct hg_indexed_point *own = &index->points[search->next++];
            *point = own->number;
            if (!own->removed && may_meet(search, (struct hg_extent){own->at, own->at}))
                return true;
        }

        size_t node = search->node ? node_after(search->node) : 1;
        while (node && (node < index->leaf_count || !may_meet(search, index->boxes[node])))
            node = node < index->leaf_count && may_meet(search, index->boxes[node]) ? 2 * node : node_after(node);
        if (!node)
            return false;
        search->node = node;
        search->next = (node - index->leaf_count) * LEAF_SIZE;
        search->end = HG_MIN(search->next + LEAF_SIZE, index->count);
    }
}
