/* Lines that run along each other are inked once. */
#include "support.h"

#include "lines/visibility/coincident.h"

#define LINE(x0, y0, x1, y1)                 \
    {                                        \
        .ends = { {x0, y0, 0}, {x1, y1, 0} } \
    }

START_TEST(the_longer_line_keeps_what_two_share)
{
    const struct hg_screen_line lines[] = {
        LINE(120, 0.3, 80, 0.3), /* runs on past the long one */
        LINE(0, 0, 100, 0),      /* the long one */
        LINE(10, -0.2, 30, 0.2), /* lies on it */
        LINE(10, 0.5, 30, 0.5),  /* is out of reach */
        LINE(50, -0.3, 50, 0.3), /* crosses it */
        LINE(0, 0, 60, -3),      /* leaves it at a small angle */
        LINE(0, 0, -9, 0),       /* meets its end */
    };
    const double lengths_left[] = {0.5, 1, 0, 1, 1, 1, 1};
    const struct hg_stretch_list kept = hg_drop_coincident(lines, HG_COUNT(lines), 0.4, &test_arena);
    ck_assert_uint_eq(kept.count, 6);
    for (size_t i = 0; i < kept.count; i++) {
        ck_assert_uint_eq(kept.items[i].line, i < 2 ? i : i + 1);
        ASSERT_NEAR(kept.items[i].interval.from, 0, 1e-12);
        ASSERT_NEAR(kept.items[i].interval.to, lengths_left[kept.items[i].line], 1e-12);
    }
    ck_assert_uint_eq(hg_drop_coincident(lines, 0, 0.4, &test_arena).count, 0);
}
END_TEST

/* The lines are whole steps of ten pixels along twelve spokes, so what they cover can be counted. */
START_TEST(what_is_left_is_as_long_as_the_union)
{
    enum { COUNT = 150, SPOKES = 12, STEPS = 50 };
    struct hg_screen_line lines[COUNT];
    bool is_covered[SPOKES][STEPS] = {{0}};
    double covered = 0;
    for (int i = 0; i < COUNT; i++) {
        const int first = (int)random_between(1, STEPS - 8);
        const int steps[2] = {first, first + (int)random_between(1, 8)};
        const double angle = i % SPOKES * 30 * HG_DEGREE;
        for (int k = 0; k < 2; k++)
            lines[i].ends[i % 5 ? k : 1 - k] =
                (struct hg_screen_point){10 * steps[k] * cos(angle), 10 * steps[k] * sin(angle), 0};
        for (int step = steps[0]; step < steps[1]; step++) {
            covered += is_covered[i % SPOKES][step] ? 0 : 10;
            is_covered[i % SPOKES][step] = true;
        }
    }

    const struct hg_stretch_list kept = hg_drop_coincident(lines, COUNT, 0.4, &test_arena);
    double left = 0;
    for (size_t i = 0; i < kept.count; i++) {
        const struct hg_screen_point *ends = lines[kept.items[i].line].ends;
        left += hg_screen_distance(ends[0], ends[1]) * (kept.items[i].interval.to - kept.items[i].interval.from);
    }
    ASSERT_NEAR(left, covered, 1e-6);
}
END_TEST

Suite *coincident_suite(void)
{
    return SUITE("coincident", the_longer_line_keeps_what_two_share, what_is_left_is_as_long_as_the_union);
}
