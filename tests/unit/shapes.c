/* Shapes that are cut from convex pieces, and their outlines. */
#include "support.h"

#include "base/shapes.h"

static struct hg_convex rectangle(double left, double low, double right, double high)
{
    struct hg_vec2 *corners = HG_NEW(&test_arena, struct hg_vec2, 4);
    for (int k = 0; k < 4; k++)
        corners[k] = (struct hg_vec2){k == 1 || k == 2 ? right : left, k > 1 ? high : low};
    return (struct hg_convex){corners, 4};
}

static struct hg_loops outline_without(struct hg_convex whole, const struct hg_convex *holes, size_t count)
{
    struct hg_shape shape = {0};
    struct hg_loops loops = {0};
    HG_PUSH(&test_arena, &shape, whole);
    for (size_t i = 0; i < count; i++)
        hg_shape_subtract(&shape, holes[i], &test_arena);
    hg_shape_outline(&shape, &loops, &test_arena);
    return loops;
}

static struct hg_convex loop_of(const struct hg_loops *loops, size_t loop)
{
    const uint32_t first = loop ? loops->ends.items[loop - 1] : 0;
    return (struct hg_convex){loops->points.items + first, loops->ends.items[loop] - first};
}

static int winding(struct hg_convex loop, struct hg_vec2 point)
{
    double angle = 0;
    for (size_t i = 0; i < loop.count; i++) {
        const struct hg_vec2 from = hg_sub2(loop.corners[i], point);
        const struct hg_vec2 to = hg_sub2(loop.corners[(i + 1) % loop.count], point);
        angle += atan2(hg_cross2(from, to), hg_dot2(from, to));
    }
    return (int)lround(angle / (2 * HG_PI));
}

START_TEST(clipping_keeps_what_is_to_the_left)
{
    const struct hg_convex square = rectangle(0, 0, 4, 4);
    const struct hg_vec2 points[] = {{0, 2}, {2, 4}, {0, 0}, {4, 0}};
    ASSERT_NEAR(hg_convex_area(hg_convex_clip(square, hg_left_of(points[0], points[1]), &test_arena)), 2, 1e-12);
    ASSERT_NEAR(hg_convex_area(hg_convex_clip(square, hg_left_of(points[1], points[0]), &test_arena)), 14, 1e-12);
    ASSERT_NEAR(hg_convex_area(hg_convex_clip(square, hg_left_of(points[2], points[3]), &test_arena)), 16, 1e-12);
    ck_assert_uint_eq(hg_convex_clip(square, hg_left_of(points[3], points[2]), &test_arena).count, 0);
}
END_TEST

START_TEST(a_hole_runs_the_other_way_and_no_seam_is_left)
{
    const struct hg_convex halves[] = {rectangle(2, 3, 4, 6), rectangle(4, 3, 7, 6)};
    const struct hg_loops loops = outline_without(rectangle(0, 0, 10, 10), halves, 2);
    ck_assert_uint_eq(loops.ends.count, 2);
    ck_assert_uint_eq(loops.points.count, 8);
    ASSERT_NEAR(hg_convex_area(loop_of(&loops, 0)), 100, 1e-9);
    ASSERT_NEAR(hg_convex_area(loop_of(&loops, 1)), -15, 1e-9);
    ck_assert_uint_eq(outline_without(halves[0], halves, 2).ends.count, 0);
}
END_TEST

/* Corners on a coarse grid make sides meet and run along each other, as those of folded paper do. */
static struct hg_convex random_triangle(bool is_on_grid)
{
    struct hg_vec2 *corners = HG_NEW(&test_arena, struct hg_vec2, 3);
    while (hg_convex_area((struct hg_convex){corners, 3}) < 1)
        for (int k = 0; k < 3; k++) {
            const struct hg_vec2 point = {random_between(-1, 6), random_between(-1, 6)};
            corners[k] = hg_scale2(is_on_grid ? (struct hg_vec2){round(point.x), round(point.y)} : point, 200);
        }
    return (struct hg_convex){corners, 3};
}

START_TEST(outlines_enclose_just_the_points_that_no_hole_has)
{
    int wrong = 0;
    for (int round = 0; round < 60; round++) {
        struct hg_convex holes[8];
        for (size_t i = 0; i < HG_COUNT(holes); i++)
            holes[i] = random_triangle(round % 2);
        const struct hg_loops loops = outline_without(rectangle(0, 0, 1000, 1000), holes, HG_COUNT(holes));

        for (int sample = 0; sample < 200; sample++) {
            const struct hg_vec2 point = {random_between(0, 1000), random_between(0, 1000)};
            int covers = 0;
            int turns = 0;
            for (size_t i = 0; i < HG_COUNT(holes); i++)
                covers += winding(holes[i], point);
            for (size_t i = 0; i < loops.ends.count; i++)
                turns += winding(loop_of(&loops, i), point);
            wrong += turns != !covers;
        }
    }
    ck_assert_int_eq(wrong, 0);
}
END_TEST

Suite *shapes_suite(void)
{
    return SUITE("shapes", clipping_keeps_what_is_to_the_left, a_hole_runs_the_other_way_and_no_seam_is_left,
                 outlines_enclose_just_the_points_that_no_hole_has);
}
