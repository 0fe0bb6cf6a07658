/* Strips: equation 3, the minimum length, and the ink that they leave. */
#include "support.h"

#include "lines/inking/keyblock.h"

/* A thousandth of this picture is 0.2 pixels. */
enum { SIDE = 200 };

/* Black, even, and 10 pixels wide. */
static const struct hg_brush plain = {.settings = {.width = 50, .mitre_limit = 10}};

static vec2s heading(double degrees)
{
    return (vec2s){{(float)cos(degrees * HG_DEGREE), (float)sin(degrees * HG_DEGREE)}};
}

START_TEST(the_mitre_factor_is_the_secant_of_half_the_turn)
{
    /* The rib's tip stays 1 from both stretches, so it is at (-tan (turn / 2), 1). */
    ASSERT_AT(hg_mitre(heading(0), heading(0), 10), 0, 1);
    ASSERT_AT(hg_mitre(heading(0), heading(60), 10), -1 / sqrt(3), 1);
    ASSERT_AT(hg_mitre(heading(0), heading(90), 10), -1, 1);
    ASSERT_AT(hg_mitre(heading(0), heading(-120), 10), sqrt(3), 1);
}

START_TEST(the_limit_shortens_a_rib_without_turning_it)
{
    /* A turn of 120 degrees has the factor 2, along (-sin 60, cos 60). */
    ASSERT_AT(hg_mitre(heading(0), heading(120), 1.5F), -0.75 * sqrt(3), 0.75);
    ASSERT_AT(hg_mitre(heading(0), heading(90), 1.5F), -1, 1);
}

static struct hg_strips build(const struct hg_brush *brush, const struct hg_stroke_point *points, uint32_t count)
{
    const struct hg_camera camera = pixel_camera(SIDE, SIDE);
    const uint32_t object = 0;
    const uint32_t offsets[2] = {0, count};
    const struct hg_strokes strokes = {
        1, &object, 2, offsets, count, points, HG_NEW(&test_arena, uint8_t, count), .marks = NULL};
    struct hg_strips strips;
    ASSERT_OK(hg_strips_build(&strokes, brush, &camera, &test_arena, &strips, &test_error));
    return strips;
}

/* The ink of each pixel, from 0 to 1, in reading order. */
static const double *print(const struct hg_strips *strips)
{
    const size_t count = (size_t)SIDE * SIDE;
    uint8_t *pixels = HG_NEW(&test_arena, uint8_t, 3 * count);
    memset(pixels, UINT8_MAX, 3 * count);
    const struct hg_colour_image sheet = {{SIDE, SIDE, 3, pixels}, {0, 0, SIDE, SIDE}, 3 * count};
    const struct hg_keyblock block = {.strips = strips, .brushes = &plain, .unit = SIDE / 1000.0, .threads = 1};
    ASSERT_OK(hg_keyblock_print(&block, &sheet, pixels, &test_error));

    double *ink = HG_NEW(&test_arena, double, count);
    for (size_t i = 0; i < count; i++)
        ink[i] = 1 - pixels[3 * i] / (double)UINT8_MAX;
    return ink;
}

static const struct hg_stroke_point corner[] = {{20, 50, -5}, {80, 50, -5}, {80, 90, -5}};

START_TEST(ribs_are_square_at_the_ends_and_mitred_at_a_corner)
{
    const struct hg_strips strips = build(&plain, corner, 3);
    ck_assert_uint_eq(strips.strips.count, 1);
    ASSERT_AT(strips.ribs.items[0].across, 0, 1);
    ASSERT_AT(strips.ribs.items[strips.ribs.count - 1].across, -1, 0);

    /* The corner is 60 pixels along a stroke of 100. */
    int corners = 0;
    for (const struct hg_rib *rib = strips.ribs.items; rib < strips.ribs.items + strips.ribs.count; rib++) {
        ASSERT_NEAR(rib->half_width, 5, 1e-5);
        if (fabs(rib->along - 0.6) < 1e-6) {
            ASSERT_AT(rib->centre, 80, 50);
            ASSERT_AT(rib->across, -1, 1);
            corners++;
        }
    }
    ck_assert_int_eq(corners, 1);
}

START_TEST(the_minimum_length_is_of_the_whole_stroke)
{
    /* 60 + 40 pixels are 500 thousandths. */
    struct hg_brush brush = plain;
    brush.settings.min_length = 499;
    ck_assert_uint_eq(build(&brush, corner, 3).strips.count, 1);
    brush.settings.min_length = 501;
    ck_assert_uint_eq(build(&brush, corner, 3).strips.count, 0);
}

START_TEST(a_straight_stroke_inks_its_area)
{
    /* 100 by 10, and two half discs of radius 5. */
    const struct hg_strips strips = build(&plain, (const struct hg_stroke_point[]){{20, 50, -5}, {100, 110, -5}}, 2);
    const double *ink = print(&strips);
    double area = 0;
    for (int i = 0; i < SIDE * SIDE; i++)
        area += ink[i];
    ASSERT_NEAR(area, 1000 + 25 * HG_PI, 5);
}

START_TEST(a_u_turn_makes_no_spike)
{
    /* The stroke turns at x = 120. A mitre at the limit would reach 50 pixels past that, and a round end 5. */
    for (int opening = 0; opening <= 40; opening += 8) {
        const struct hg_stroke_point points[] = {{20, 50, -5}, {120, 50, -5}, {21, 50 + (float)opening, -5}};
        const struct hg_strips strips = build(&plain, points, 3);
        const double *ink = print(&strips);

        int rightmost = 0;
        for (int i = 0; i < SIDE * SIDE; i++)
            if (ink[i] > 0.25 && i % SIDE > rightmost)
                rightmost = i % SIDE;
        ck_assert_int_eq(rightmost, 124);
    }
}

START_TEST(a_tapered_stroke_thins_toward_both_ends)
{
    struct hg_brush brush = plain;
    brush.settings.taper = 40;
    const struct hg_strips strips = build(&brush, (const struct hg_stroke_point[]){{20, 50, -5}, {120, 50, -5}}, 2);
    const struct hg_rib *ribs = strips.ribs.items;
    const size_t last = strips.ribs.count - 1;

    ASSERT_NEAR(ribs[last / 2].half_width, 5, 0.05);
    ck_assert_float_lt(ribs[0].half_width, 0.75F * 5);
    ASSERT_NEAR(ribs[last].half_width, ribs[0].half_width, 0.05);
}

Suite *strips_suite(void)
{
    return SUITE("strips", the_mitre_factor_is_the_secant_of_half_the_turn, the_limit_shortens_a_rib_without_turning_it,
                 ribs_are_square_at_the_ends_and_mitred_at_a_corner, the_minimum_length_is_of_the_whole_stroke,
                 a_straight_stroke_inks_its_area, a_u_turn_makes_no_spike, a_tapered_stroke_thins_toward_both_ends);
}
