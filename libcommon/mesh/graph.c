#include "mesh/graph.h"

#include "base/buckets.h"

#include <stdlib.h>

enum { SHORT_SORT = 24 };

/* One face's side of an edge. */
struct face_side {
    uint32_t low, high; /* the ends */
    uint32_t face;
    bool rising; /* the face runs from low to high */
};

struct sides {
    struct face_side *items;
    size_t count;
    size_t capacity;
};

static struct face_side make_side(uint32_t from, uint32_t to, uint32_t face)
{
    return (struct face_side){HG_MIN(from, to), HG_MAX(from, to), face, from < to};
}

static struct face_side side_of_corner(const struct hg_builder *builder, uint32_t corner)
{
    const uint32_t *corners = builder->triangles.items[corner / 3].corners;
    return make_side(corners[corner % 3], corners[(corner + 1) % 3], corner / 3);
}

static int compare_sides(const void *left, const void *right)
{
    const struct face_side *a = left;
    const struct face_side *b = right;
    if (a->low != b->low)
        return HG_COMPARE(a->low, b->low);
    return a->high != b->high ? HG_COMPARE(a->high, b->high) : HG_COMPARE(a->face, b->face);
}

/* Most vertices have about six sides, too few to be worth qsort's overhead. */
static void sort_sides(struct face_side *sides, size_t count)
{
    if (count > SHORT_SORT) {
        hg_sort(sides, count, sizeof *sides, compare_sides);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const struct face_side moving = sides[i];
        size_t at = i;
        for (; at > 0 && compare_sides(&moving, &sides[at - 1]) < 0; at--)
            sides[at] = sides[at - 1];
        sides[at] = moving;
    }
}

/* The corners whose sides have each vertex as their lower end. */
static struct hg_buckets bucket_corners(const struct hg_builder *builder, struct hg_arena *scratch)
{
    struct hg_buckets by_low = hg_buckets_start(builder->positions.count, scratch);
    while (hg_buckets_pass(&by_low, scratch))
        for (uint32_t corner = 0; corner < 3 * builder->triangles.count; corner++)
            hg_buckets_add(&by_low, side_of_corner(builder, corner).low, corner);
    return by_low;
}

/* Appends the sides of one vertex's corners, in order. */
static void list_sides(const struct hg_builder *builder, struct hg_bucket corners, struct sides *sides,
                       struct hg_arena *scratch)
{
    if (corners.count == 0 || !HG_RESERVE(scratch, sides, corners.count))
        return;
    for (size_t i = 0; i < corners.count; i++)
        sides->items[sides->count + i] = side_of_corner(builder, corners.items[i]);
    sort_sides(sides->items + sides->count, corners.count);
    sides->count += corners.count;
}

/* How many sides, from `first` on, belong to its edge. */
static size_t sharing(const struct sides *sides, size_t first)
{
    size_t end = first + 1;
    while (end < sides->count && sides->items[end].low == sides->items[first].low &&
           sides->items[end].high == sides->items[first].high)
        end++;
    return end - first;
}

static int compare_stitches(const void *left, const void *right)
{
    const struct hg_stitch *a = left;
    const struct hg_stitch *b = right;
    return a->low != b->low ? HG_COMPARE(a->low, b->low) : HG_COMPARE(a->high, b->high);
}

/* Splits a side at a stitch, and the halves again, until it is in the pieces that the faces across from it have. */
static void split_side(const struct hg_builder *builder, const struct hg_stitches *stitches, struct sides *sides,
                       size_t index, struct hg_arena *scratch)
{
    for (size_t unsplit = sides->count; index < sides->count;) {
        const struct face_side side = sides->items[index];
        const struct hg_stitch key = {.low = side.low, .high = side.high};
        const struct hg_stitch *stitch = bsearch(&key, stitches->items, stitches->count, sizeof key, compare_stitches);
        if (!stitch || sides->count > 3 * builder->triangles.count + 2 * stitches->count || scratch->failed) {
            index = unsplit++;
            continue;
        }
        const uint32_t from = side.rising ? side.low : side.high;
        const uint32_t to = side.rising ? side.high : side.low;
        sides->items[index] = make_side(from, stitch->middle, side.face);
        HG_PUSH(scratch, sides, make_side(stitch->middle, to, side.face));
    }
}

static void sew(const struct hg_builder *builder, struct hg_stitches *stitches, struct sides *sides,
                struct hg_arena *scratch)
{
    hg_sort(stitches->items, stitches->count, sizeof *stitches->items, compare_stitches);

    HG_LIST(size_t) open = {0};
    for (size_t first = 0; first < sides->count; first += sharing(sides, first))
        if (sharing(sides, first) == 1)
            HG_PUSH(scratch, &open, first);
    for (size_t i = 0; i < open.count; i++)
        split_side(builder, stitches, sides, open.items[i], scratch);

    hg_sort(sides->items, sides->count, sizeof *sides->items, compare_sides);
}

static void add_edge(struct hg_builder *builder, const struct face_side *sides, size_t count)
{
    const struct hg_edge edge = {{sides[0].low, sides[0].high}, {sides[0].face, count > 1 ? sides[1].face : HG_NONE}};
    unsigned flags = count > 2 ? HG_EDGE_NON_MANIFOLD : 0;
    if (count > 1 && sides[0].rising == sides[1].rising)
        flags |= HG_EDGE_OPPOSED;
    if (count == 2 && builder->polygons.items[sides[0].face] == builder->polygons.items[sides[1].face])
        flags |= HG_EDGE_DIAGONAL;
    const uint32_t *groups = builder->smoothing_groups.items;
    if (count == 2 && groups[sides[0].face] && groups[sides[0].face] == groups[sides[1].face])
        flags |= HG_EDGE_SMOOTH;

    HG_PUSH(builder->arena, &builder->edges, edge);
    HG_PUSH(builder->arena, &builder->edge_flags, (uint8_t)flags);
}

/* Makes edges of the listed sides, and empties the list. */
static void add_edges(struct hg_builder *builder, struct sides *sides)
{
    for (size_t first = 0, count = 0; first < sides->count; first += count) {
        count = sharing(sides, first);
        add_edge(builder, sides->items + first, count);
    }
    sides->count = 0;
}

bool hg_builder_connect(struct hg_builder *builder, struct hg_stitches *stitches, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct sides sides = {0};
    const struct hg_buckets by_low = bucket_corners(builder, &scratch);
    (void)HG_RESERVE(builder->arena, &builder->edges, 3 * builder->triangles.count / 2); /* as in a closed mesh */

    /* Only sewing needs all the sides at once, and they take more memory than the mesh. */
    for (size_t vertex = 0; vertex < by_low.count && !scratch.failed; vertex++) {
        list_sides(builder, hg_buckets_get(&by_low, vertex), &sides, &scratch);
        if (!stitches->count)
            add_edges(builder, &sides);
    }
    if (stitches->count)
        sew(builder, stitches, &sides, &scratch);
    add_edges(builder, &sides);

    const bool ok = hg_arena_ok(&scratch, error) && hg_arena_ok(builder->arena, error);
    hg_arena_free(&scratch);
    return ok;
}
