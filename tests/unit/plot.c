/* The parts of a plot: pages, trails, simplifying, and the pen's tour. */
#include "support.h"

#include "base/point_index.h"
#include "plot/settings.h"
#include "plot/tidy.h"
#include "plot/tour.h"
#include "plot/trails.h"

#define AT(x, y) ((struct hg_vec2){x, y})
#define LINE(x0, y0, x1, y1)           \
    {                                  \
        .ends = { {x0, y0}, {x1, y1} } \
    }

static struct hg_vec2 random_point(double side)
{
    const double x = floor(random_between(0, side));
    return AT(x, floor(random_between(0, side)));
}

static double ink_of(struct hg_pen_paths paths)
{
    double ink = 0;
    for (size_t p = 0; p < paths.count; p++)
        for (size_t i = 1; i < paths.items[p].count; i++)
            ink += hg_distance2(paths.items[p].points[i - 1], paths.items[p].points[i]);
    return ink;
}

static double travel_of(struct hg_pen_paths paths)
{
    double travel = 0;
    for (size_t p = 1; p < paths.count; p++)
        travel += hg_distance2(hg_pen_path_end(paths.items[p - 1]), paths.items[p].points[0]);
    return travel;
}

static void add_path(struct hg_pen_paths *paths, const struct hg_vec2 *points, size_t count)
{
    HG_PUSH(&test_arena, paths,
            (struct hg_pen_path){hg_arena_copy(&test_arena, points, count * sizeof *points), count});
}

static bool set(struct hg_plot_settings *settings, const char *name, const char *value)
{
    return hg_option_apply(hg_tables_find(HG_TABLES(hg_page_options, hg_plot_options), name), value, settings,
                           &test_error);
}

START_TEST(lengths_take_the_next_unit)
{
    struct hg_plot_settings settings = {0};
    ASSERT_OK(set(&settings, "page", "8.5 x 11in"));
    ASSERT_AT(AT(settings.page.size.width, settings.page.size.height), 215.9, 279.4);
    ASSERT_OK(set(&settings, "page", "30CMx100mm"));
    ASSERT_AT(AT(settings.page.size.width, settings.page.size.height), 300, 100);
    ASSERT_OK(set(&settings, "page-margin", "1,2cm,3mm,0"));
    ASSERT_AT(AT(settings.page.margins.top, settings.page.margins.right), 10, 20);
    ASSERT_AT(AT(settings.page.margins.bottom, settings.page.margins.left), 3, 0);
    ASSERT_REFUSED(set(&settings, "page-margin", "1mm,2,0"), "lengths in mm");
    ASSERT_REFUSED(set(&settings, "page-margin", "1,2,3mm"), "1, 2 or 4");
    ASSERT_REFUSED(set(&settings, "page-margin", "1,2,3,4,5mm"), "1, 2 or 4");
}

START_TEST(a_page_turns_to_suit_its_subject)
{
    /* A4 less 10 mm all round is 277 x 190 on its side, so 200 x 100 grows 1.385 times, to 138.5 high. */
    struct hg_page page = {.size = {210, 297, true}};
    const struct hg_extent subject = {{100, 50}, {300, 150}};
    struct hg_page_layout layout = hg_page_place(&page, subject, NAN);
    ASSERT_AT(layout.sheet, 297, 210);
    ASSERT_AT(hg_add2(hg_scale2(subject.low, layout.scale), layout.offset), 10, 35.75);

    page.orientation = HG_PORTRAIT;
    layout = hg_page_place(&page, subject, 0.5);
    ASSERT_AT(layout.sheet, 210, 297);
    ASSERT_AT(hg_add2(hg_scale2(subject.low, layout.scale), layout.offset), 55, 123.5);

    /* Only the long side can spare 2 x 110 mm. */
    page.margins = (struct hg_margins){0, 110, 0, 110, true};
    ASSERT_REFUSED(hg_page_check(&page, &test_error), "no room");
    page.orientation = HG_ORIENTATION_AUTO;
    ASSERT_OK(hg_page_check(&page, &test_error));
    ASSERT_AT(hg_page_place(&page, (struct hg_extent){{0, 0}, {0, 9}}, NAN).sheet, 297, 210);
}

START_TEST(the_index_agrees_with_a_search_of_every_point)
{
    enum { COUNT = 300 };
    struct hg_vec2 points[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        points[i] = random_point(30);
    struct hg_point_index index = hg_point_index_build(points, COUNT, &test_arena);
    for (uint32_t first = 0; first < COUNT; first++) {
        const struct hg_vec2 place = random_point(40);
        const struct hg_neighbours found = hg_point_index_find(&index, place, 5);
        ck_assert_uint_eq(found.count, HG_MIN(5, COUNT - first));
        for (size_t rank = 0; rank < found.count; rank++) {
            const double distance = hg_distance2(place, points[found.items[rank]]);
            size_t nearer = 0;
            size_t as_near = 0;
            for (size_t i = first; i < COUNT; i++) {
                nearer += hg_distance2(place, points[i]) < distance;
                as_near += hg_distance2(place, points[i]) <= distance;
            }
            ck_assert(found.items[rank] >= first && nearer <= rank && rank < as_near);
        }
        hg_point_index_remove(&index, first);
    }
}

enum { SIDE = 5, NODES = SIDE * SIDE };

static size_t node_at(struct hg_vec2 point)
{
    return (size_t)(point.y * SIDE + point.x);
}

/* Euler's count, with the figures found by passing the least label along the lines. */
static size_t fewest_paths(const struct hg_pen_line *lines, size_t count)
{
    size_t labels[NODES];
    size_t degrees[NODES] = {0};
    size_t odd[NODES] = {0};
    for (size_t node = 0; node < NODES; node++)
        labels[node] = node;
    for (size_t i = 0; i < NODES * count; i++) {
        const size_t a = node_at(lines[i % count].ends[0]);
        const size_t b = node_at(lines[i % count].ends[1]);
        labels[a] = labels[b] = HG_MIN(labels[a], labels[b]);
        degrees[a] += i < count;
        degrees[b] += i < count;
    }

    size_t paths = 0;
    for (size_t node = 0; node < NODES; node++)
        odd[labels[node]] += degrees[node] % 2;
    for (size_t node = 0; node < NODES; node++)
        paths += degrees[node] && labels[node] == node ? HG_MAX(odd[node] / 2, 1) : 0;
    return paths;
}

static void check_trails(const struct hg_pen_line *lines, size_t count)
{
    int undrawn[NODES][NODES] = {0};
    for (size_t i = 0; i < 2 * count; i++)
        undrawn[node_at(lines[i / 2].ends[i % 2])][node_at(lines[i / 2].ends[1 - i % 2])]++;

    const struct hg_pen_paths paths = hg_trails_join(lines, count, 0, &test_arena);
    ck_assert_uint_eq(paths.count, fewest_paths(lines, count));
    for (size_t p = 0; p < paths.count; p++) {
        const struct hg_vec2 *points = paths.items[p].points;
        for (size_t i = 1; i < paths.items[p].count; i++) {
            undrawn[node_at(points[i - 1])][node_at(points[i])]--;
            undrawn[node_at(points[i])][node_at(points[i - 1])]--;
        }
    }
    ck_assert_mem_eq(undrawn, (int[NODES][NODES]){0}, sizeof undrawn);
}

START_TEST(random_figures_take_as_few_paths_as_euler_allows)
{
    for (size_t trial = 0; trial < 300; trial++) {
        struct hg_pen_lines lines = {0};
        for (size_t i = 0; i <= trial % 40; i++) {
            /* Every other trial has only triangles, and so only loops. */
            struct hg_vec2 corners[3];
            for (size_t k = 0; k < 3; k++)
                corners[k] = random_point(SIDE);
            for (size_t k = 0; k < (trial % 2 ? 3U : 1U); k++)
                hg_pen_lines_add(&lines, (struct hg_pen_line){.ends = {corners[k], corners[(k + 1) % 3]}}, &test_arena);
        }
        check_trails(lines.items, lines.count);
    }
}

START_TEST(paths_run_straight_through_a_crossing)
{
    const struct hg_pen_line lines[] = {LINE(0, 5, 5, 5), LINE(5, 5, 5, 0), LINE(5, 9, 5, 5), LINE(9, 5, 5, 5)};
    const struct hg_pen_paths paths = hg_trails_join(lines, HG_COUNT(lines), 0, &test_arena);
    ck_assert_uint_eq(paths.count, 2);
    ASSERT_AT(hg_pen_path_end(paths.items[0]), 9, 5);
    ASSERT_AT(paths.items[1].points[0], 5, 9);
}

START_TEST(only_gaps_within_reach_are_bridged)
{
    /* Gaps of 5 and 6, and a speck that is not to be closed on itself. */
    const struct hg_pen_line lines[] = {LINE(0, 0, 100, 0), LINE(203, 4, 103, 4), LINE(209, 4, 309, 4),
                                        LINE(0, 50, 2, 50)};
    const struct hg_pen_paths paths = hg_trails_join(lines, HG_COUNT(lines), 5, &test_arena);
    ck_assert_uint_eq(paths.count, 3);
    ASSERT_NEAR(ink_of(paths), 307, 1e-9);
}

START_TEST(a_visible_line_wins_over_a_longer_hidden_one)
{
    struct hg_pen_line lines[] = {{{{0, 10}, {9000, 10}}, 1, true}, LINE(5000, 40, 2000, 40), LINE(2000, 0, 4000, 0)};
    const struct hg_pen_paths *layers =
        hg_tidy_lines((struct hg_pen_lines){lines, 3, 3}, 2, (struct hg_tolerances){100, 0}, &test_arena);
    ASSERT_NEAR(ink_of(layers[0]), 3000, 1e-9);
    ASSERT_NEAR(ink_of(layers[1]), 6000, 1e-9);
    ck_assert_uint_eq(layers[1].count, 2);
}

START_TEST(a_loop_that_collapses_is_drawn_once)
{
    struct hg_pen_line lines[] = {LINE(0, 300, 2000, 0), LINE(2000, 0, 4000, 300), LINE(4000, 300, 2000, 600),
                                  LINE(2000, 600, 0, 300)};
    const struct hg_pen_paths *layers =
        hg_tidy_lines((struct hg_pen_lines){lines, 4, 4}, 1, (struct hg_tolerances){0, 500}, &test_arena);
    ASSERT_NEAR(ink_of(layers[0]), 4000, 1e-9);
}

static double distance_to_path(struct hg_vec2 point, struct hg_pen_path path)
{
    double least = INFINITY;
    for (size_t i = 1; i < path.count; i++)
        least = fmin(least, hg_distance_to_segment(point, path.points[i - 1], path.points[i]));
    return least;
}

START_TEST(simplifying_keeps_its_tolerance_both_ways)
{
    enum { COUNT = 1500 };
    struct hg_vec2 walk[COUNT] = {{5000, 5000}};
    for (size_t i = 1; i < COUNT; i++)
        walk[i] = hg_add2(walk[i - 1], hg_sub2(random_point(10), AT(4.5, 4.5)));
    struct hg_pen_path path = {hg_arena_copy(&test_arena, walk, sizeof walk), COUNT};
    hg_pen_path_simplify(&path, 12, &test_arena);

    ck_assert_uint_lt(path.count, COUNT / 5);
    ck_assert(hg_same_point(path.points[0], walk[0]) && hg_same_point(hg_pen_path_end(path), walk[COUNT - 1]));
    for (size_t i = 0; i < COUNT; i++)
        ck_assert_double_le(distance_to_path(walk[i], path), 12);
    for (size_t i = 1; i < path.count; i++) {
        const struct hg_vec2 middle = hg_lerp2(path.points[i - 1], path.points[i], 0.5);
        ck_assert_double_le(distance_to_path(middle, (struct hg_pen_path){walk, COUNT}), 12);
    }
}

START_TEST(simplifying_keeps_an_overshoot)
{
    struct hg_vec2 points[] = {{0, 0}, {50, 1}, {200, 0}, {100, 0}};
    struct hg_pen_path path = {points, HG_COUNT(points)};
    hg_pen_path_simplify(&path, 2, &test_arena);
    ck_assert_uint_eq(path.count, 3);
    ASSERT_AT(points[1], 200, 0);
}

/* Held and Karp's table, over the set of paths that are drawn and the end that the pen is at. */
enum { FEW_PATHS = 8, FEW_ENDS = 2 * FEW_PATHS, SETS = 1 << FEW_PATHS };
static double least_travel(const struct hg_vec2 ends[FEW_ENDS])
{
    static double table[SETS][FEW_ENDS];
    double least = INFINITY;
    for (unsigned i = FEW_ENDS; i < SETS * FEW_ENDS; i++) {
        const unsigned drawn = i / FEW_ENDS;
        const unsigned end = i % FEW_ENDS;
        const unsigned before = drawn & ~(1U << end / 2);
        double *cell = &table[drawn][end];
        *cell = before ? INFINITY : 0;
        for (unsigned from = 0; before && before != drawn && from < FEW_ENDS; from++)
            *cell = fmin(*cell, table[before][from] + hg_distance2(ends[from], ends[end ^ 1]));
        least = drawn == SETS - 1 ? fmin(least, *cell) : least;
    }
    return least;
}

START_TEST(small_tours_are_close_to_the_best)
{
    double found = 0;
    double best = 0;
    for (int trial = 0; trial < 40; trial++) {
        struct hg_vec2 ends[FEW_ENDS];
        struct hg_pen_paths paths = {0};
        for (size_t i = 0; i < FEW_ENDS; i++)
            ends[i] = random_point(10000);
        for (size_t i = 0; i < FEW_ENDS; i += 2)
            add_path(&paths, &ends[i], 2);
        const double ink = ink_of(paths);
        ck_assert(hg_tour_order(paths, NULL));
        ASSERT_NEAR(ink_of(paths), ink, 1e-6);
        found += travel_of(paths);
        best += least_travel(ends);
    }
    ck_assert_double_ge(found, best - 1e-6);
    ck_assert_double_le(found, 1.03 * best);
}

/* The best tour of n random points in a unit square is about 0.72 sqrt(n) long, and the greedy one about 0.9. */
START_TEST(a_large_tour_is_well_under_the_greedy_one)
{
    enum { COUNT = 4900 };
    struct hg_pen_paths paths = {0};
    for (size_t i = 0; i < COUNT; i++) {
        const struct hg_vec2 point = random_point(1e6);
        add_path(&paths, (struct hg_vec2[]){point, {point.x + 1, point.y}}, 2);
    }
    ck_assert(hg_tour_order(paths, NULL));
    ck_assert_double_le(travel_of(paths), 0.78 * sqrt(COUNT) * 1e6);
}

START_TEST(a_loop_starts_at_the_corner_that_is_on_the_way)
{
    /* (60, 30) is nearest to the first line's end, but (100, 0) lies between the two lines. */
    struct hg_pen_paths paths = {0};
    add_path(&paths, (struct hg_vec2[]){{900, 0}, {200, 0}}, 2);
    add_path(&paths, (struct hg_vec2[]){{80, 90}, {60, 30}, {100, 0}, {80, 90}}, 4);
    add_path(&paths, (struct hg_vec2[]){{10, 0}, {0, 0}}, 2);
    const double ink = ink_of(paths);
    ck_assert(hg_tour_order(paths, &AT(0, 0)));
    ASSERT_AT(paths.items[0].points[0], 0, 0);
    ASSERT_AT(paths.items[1].points[0], 100, 0);
    ASSERT_NEAR(travel_of(paths), 190, 1e-9);
    ASSERT_NEAR(ink_of(paths), ink, 1e-9);
}

Suite *plot_suite(void)
{
    return SUITE("plot", lengths_take_the_next_unit, a_page_turns_to_suit_its_subject,
                 the_index_agrees_with_a_search_of_every_point, random_figures_take_as_few_paths_as_euler_allows,
                 paths_run_straight_through_a_crossing, only_gaps_within_reach_are_bridged,
                 a_visible_line_wins_over_a_longer_hidden_one, a_loop_that_collapses_is_drawn_once,
                 simplifying_keeps_its_tolerance_both_ways, simplifying_keeps_an_overshoot,
                 small_tours_are_close_to_the_best, a_large_tour_is_well_under_the_greedy_one,
                 a_loop_starts_at_the_corner_that_is_on_the_way);
}
