#include "fold/pattern/delaunay.h"

/* A polygon takes at most the square of its corners in flips. One that is not simple might go on. */
enum { MOST_FLIPS_EACH = 2000 };

/* Side 3t + k of the triangles runs from corner k of triangle t to the next. */
struct directed_side {
    uint32_t ends[2]; /* rising */
    uint32_t side;
};

struct flipper {
    const struct hg_vec2 *points;
    struct hg_triangle *triangles;
    uint32_t *twins; /* of each side, or HG_NONE on the outline */
    HG_LIST(uint32_t) doubtful;
};

static uint32_t side_after(uint32_t side, uint32_t steps)
{
    return side - side % 3 + (side + steps) % 3;
}

static uint32_t *start_of(const struct flipper *flipper, uint32_t side)
{
    return &flipper->triangles[side / 3].corners[side % 3];
}

static int compare_directed(const void *left, const void *right)
{
    return hg_compare_ends(((const struct directed_side *)left)->ends, ((const struct directed_side *)right)->ends);
}

static void set_twins(const struct flipper *flipper, uint32_t side, uint32_t twin)
{
    flipper->twins[side] = twin;
    if (twin != HG_NONE)
        flipper->twins[twin] = side;
}

/* The angle of the corner that faces a side. */
static double facing_angle(const struct flipper *flipper, uint32_t side)
{
    const struct hg_vec2 apex = flipper->points[*start_of(flipper, side_after(side, 2))];
    const struct hg_vec2 from = hg_sub2(flipper->points[*start_of(flipper, side)], apex);
    const struct hg_vec2 to = hg_sub2(flipper->points[*start_of(flipper, side_after(side, 1))], apex);
    return atan2(fabs(hg_cross2(from, to)), hg_dot2(from, to));
}

static void flip(struct flipper *flipper, uint32_t side, struct hg_arena *arena)
{
    const uint32_t pair[2] = {side, flipper->twins[side]};
    const uint32_t last[2] = {side_after(pair[0], 2), side_after(pair[1], 2)};
    const uint32_t beyond[2] = {flipper->twins[last[0]], flipper->twins[last[1]]};
    for (int k = 0; k < 2; k++) {
        *start_of(flipper, pair[k]) = *start_of(flipper, last[1 - k]);
        set_twins(flipper, pair[k], beyond[1 - k]);
        HG_PUSH(arena, &flipper->doubtful, pair[k]);
        HG_PUSH(arena, &flipper->doubtful, side_after(pair[k], 1));
    }
    set_twins(flipper, last[0], last[1]);
}

void hg_delaunay_flip(const struct hg_vec2 *points, struct hg_triangle *triangles, size_t count, struct hg_arena *arena)
{
    struct flipper flipper = {points, triangles, .twins = HG_NEW_RAW(arena, uint32_t, 3 * count)};
    struct directed_side *sides = HG_NEW_RAW(arena, struct directed_side, 3 * count);
    if (arena->failed)
        return;

    for (uint32_t side = 0; side < 3 * count; side++) {
        const uint32_t ends[2] = {*start_of(&flipper, side), *start_of(&flipper, side_after(side, 1))};
        sides[side] = (struct directed_side){{HG_MIN(ends[0], ends[1]), HG_MAX(ends[0], ends[1])}, side};
        flipper.twins[side] = HG_NONE;
    }
    hg_sort(sides, 3 * count, sizeof *sides, compare_directed);
    for (size_t i = 1; i < 3 * count; i++)
        if (compare_directed(&sides[i - 1], &sides[i]) == 0) {
            set_twins(&flipper, sides[i - 1].side, sides[i].side);
            HG_PUSH(arena, &flipper.doubtful, sides[i++].side);
        }

    for (size_t flips = 0; flipper.doubtful.count && flips < MOST_FLIPS_EACH * count;) {
        const uint32_t side = flipper.doubtful.items[--flipper.doubtful.count];
        const uint32_t twin = flipper.twins[side];
        if (twin != HG_NONE && facing_angle(&flipper, side) + facing_angle(&flipper, twin) > HG_PI + 1e-6) {
            flip(&flipper, side, arena);
            flips++;
        }
    }
}
