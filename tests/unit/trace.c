/* Tracing as the paper has it, in reference images made by hand: equations 1 and 2, and Figure 5. */
#include "support.h"

#include "lines/visibility/bresenham.h"

#include <stdlib.h>

static struct hg_walk walk_between(double x0, double y0, double x1, double y1)
{
    return hg_walk_line((const struct hg_screen_point[]){{x0, y0, 0}, {x1, y1, 0}}, 1, 1);
}

START_TEST(the_dominant_axis_is_the_one_that_differs_most)
{
    ck_assert(!walk_between(0, 0, 5, 4).steep);
    ck_assert(!walk_between(0, 0, -5, 4).steep);
    ck_assert(walk_between(0, 0, 4, 5).steep);
    ck_assert(walk_between(0, 0, 4, -5).steep);
}

/* Bresenham's walk from pixel (0, 0), with its error term. */
static void compare_with_bresenham(int dx, int dy)
{
    const struct hg_walk walk = walk_between(0.5, 0.5, dx + 0.5, dy + 0.5);
    const int span[2] = {dx, dy};
    const int major = abs(dy) > abs(dx);
    ck_assert_int_eq(walk.count, abs(span[major]) + 1);

    int pixel[2] = {0, 0};
    double error = 0;
    for (int i = 0; i < walk.count; i++) {
        ASSERT_AT(hg_walk_step(&walk, i), pixel[0], pixel[1]);
        pixel[major] += span[major] < 0 ? -1 : 1;
        error += fabs((double)span[!major] / span[major]);
        if (error > 0.5) {
            pixel[!major] += span[!major] < 0 ? -1 : 1;
            error -= 1;
        }
    }
}

START_TEST(the_walk_is_bresenhams_in_every_octant)
{
    /* With odd spans, the error is never exactly a half. */
    for (int dx = -11; dx <= 11; dx += 2)
        for (int dy = -11; dy <= 11; dy += 2)
            compare_with_bresenham(dx, dy);
}

START_TEST(the_walk_follows_the_true_ends)
{
    /* The line starts in row 0, but y = 0.95 + (x - 0.1) / 4 is already 1.05 at the first pixel's centre. */
    const struct hg_walk walk = walk_between(0.1, 0.95, 4.1, 1.95);
    ck_assert_int_eq(walk.count, 5);
    for (int i = 0; i < walk.count; i++)
        ASSERT_AT(hg_walk_step(&walk, i), i, 1);
}

enum { SIDE = 24, TRACK = 10 };

struct trial {
    const char *pixels; /* one for each step: '#' is the edge's number, and 'o' another's */
    int aside;          /* how far from the edge they are drawn */
    int search_width, max_misses;
};

static struct hg_runs draw_track(struct trial trial, bool steep)
{
    uint32_t image[SIDE][SIDE];
    memset(image, 0xff, sizeof image);
    for (int i = 0; trial.pixels[i]; i++) {
        uint32_t *pixel = steep ? &image[i][TRACK + trial.aside] : &image[TRACK + trial.aside][i];
        if (trial.pixels[i] != '.')
            *pixel = trial.pixels[i] == 'o';
    }

    struct hg_run_list list = {0};
    for (int y = 0; y < SIDE; y++)
        hg_run_list_encode(&list, image[y], 0, SIDE, SIDE, &test_arena);
    return hg_run_list_finish(&list, SIDE, &test_arena);
}

static const char *describe(const struct hg_segments *segments, bool steep)
{
    struct hg_bytes text = {0};
    for (size_t i = 0; i < segments->count; i++) {
        const struct hg_screen_point *ends = segments->segments[i].ends;
        hg_bytes_format(&test_arena, &text, "%c%g %g%c", segments->touches[i] & HG_TOUCHES_START ? '[' : '(',
                        steep ? ends[0].y : ends[0].x, steep ? ends[1].y : ends[1].x,
                        segments->touches[i] & HG_TOUCHES_END ? ']' : ')');
    }
    return hg_bytes_string(&test_arena, &text);
}

static const char *trace_along(struct trial trial, bool steep)
{
    const double end = (double)strlen(trial.pixels) - 0.25;
    const struct hg_line across = {{{0.25, TRACK + 0.5, 0}, {end, TRACK + 0.5, 0}}};
    const struct hg_line down = {{{TRACK + 0.5, 0.25, 0}, {TRACK + 0.5, end, 0}}};
    const struct hg_line lines[2] = {steep ? down : across, across};
    const struct hg_line_origin origins[2] = {{.nodes = {0, 1}}, {.nodes = {2, 3}}};
    const uint8_t verdicts[2] = {HG_DOUBTFUL, HG_BURIED};

    const struct hg_mesh mesh = {0};
    const struct hg_camera camera = pixel_camera(SIDE, SIDE);
    const struct hg_important_edges edges = {2, lines, origins, NULL};
    const struct hg_reference_image reference = {draw_track(trial, steep), 2, verdicts};
    const struct hg_trace_settings settings = {
        .search_width = trial.search_width, .max_misses = trial.max_misses, .exact = false};
    const struct hg_trace_inputs inputs = {&mesh, &camera, &edges, &reference, &settings, {0}, 0, NULL, {0}, 1};
    struct hg_segments segments;
    ASSERT_OK(hg_trace_edges(&inputs, &test_arena, &segments, &test_error));
    return describe(&segments, steep);
}

/*
 * Traces an edge that runs from 0.25 to 0.25 short of its last pixel's far side, both across and down. Each segment is
 * written as its two ends, with a square bracket where it touches an end of the edge. Pixel i has its centre at i +
 * 0.5.
 */
static const char *trace(struct trial trial)
{
    const char *across = trace_along(trial, false);
    ck_assert_str_eq(trace_along(trial, true), across);
    return across;
}

#define TRACE(...) trace((struct trial){.pixels = __VA_ARGS__})

START_TEST(figure_5a_a_whole_edge_keeps_its_true_ends)
{
    ck_assert_str_eq(TRACE("############"), "[0.25 11.75]");
}

START_TEST(figure_5b_both_ends_are_hidden)
{
    ck_assert_str_eq(TRACE("...#####...."), "(3.5 7.5)");
}

START_TEST(figure_5c_the_middle_is_hidden)
{
    ck_assert_str_eq(TRACE("####...#####"), "[0.25 3.5)(7.5 11.75]");
}

START_TEST(figure_5d_the_middle_and_one_end_are_hidden)
{
    ck_assert_str_eq(TRACE("###..####..."), "[0.25 2.5)(5.5 8.5)");
}

START_TEST(another_edges_number_is_a_miss)
{
    ck_assert_str_eq(TRACE("####oooooooo"), "[0.25 3.5)");
}

START_TEST(the_search_reaches_its_width_on_both_sides)
{
    for (int width = 0; width <= 3; width++)
        for (int aside = -4; aside <= 4; aside++)
            ck_assert_str_eq(TRACE("######", .aside = aside, .search_width = width),
                             abs(aside) <= width ? "[0.25 5.75]" : "");
}

START_TEST(the_search_does_not_run_along_the_edge)
{
    ck_assert_str_eq(TRACE("###.###", .search_width = 3), "[0.25 2.5)(4.5 6.75]");
}

START_TEST(allowed_misses_bridge_a_gap_of_that_length)
{
    ck_assert_str_eq(TRACE("###..##..###", .max_misses = 2), "[0.25 11.75]");
    ck_assert_str_eq(TRACE("###..#...###", .max_misses = 2), "[0.25 5.5)(9.5 11.75]");
}

START_TEST(allowed_misses_reach_the_ends)
{
    ck_assert_str_eq(TRACE("..########..", .max_misses = 2), "[0.25 11.75]");
    ck_assert_str_eq(TRACE("...######...", .max_misses = 2), "(3.5 8.5)");
}

START_TEST(a_single_pixel_counts_only_if_it_is_the_whole_edge)
{
    ck_assert_str_eq(TRACE("#..#..##...#"), "(6.5 7.5)");
    ck_assert_str_eq(TRACE("#"), "[0.25 0.75]");
    ck_assert_str_eq(TRACE("."), "");
}

Suite *trace_suite(void)
{
    return SUITE("trace", the_dominant_axis_is_the_one_that_differs_most, the_walk_is_bresenhams_in_every_octant,
                 the_walk_follows_the_true_ends, figure_5a_a_whole_edge_keeps_its_true_ends,
                 figure_5b_both_ends_are_hidden, figure_5c_the_middle_is_hidden,
                 figure_5d_the_middle_and_one_end_are_hidden, another_edges_number_is_a_miss,
                 the_search_reaches_its_width_on_both_sides, the_search_does_not_run_along_the_edge,
                 allowed_misses_bridge_a_gap_of_that_length, allowed_misses_reach_the_ends,
                 a_single_pixel_counts_only_if_it_is_the_whole_edge);
}
