/* Run-length coding. */
#include "support.h"

static bool check(const struct hg_runs *runs, size_t limit)
{
    return hg_runs_check(runs, limit, &hg_face_layout, &test_error);
}

START_TEST(a_row_has_a_run_for_each_change)
{
    static const uint32_t row[] = {9, 9, 5, 5, 5, 7, 9, 9};
    struct hg_run_list list = {0};
    hg_run_list_encode(&list, row, 2, 6, 8, &test_arena);
    hg_run_list_encode(&list, row, 0, 0, 8, &test_arena);
    const struct hg_runs runs = hg_run_list_finish(&list, 8, &test_arena);

    static const uint32_t rows[] = {0, 4, 5};
    static const uint16_t starts[] = {0, 2, 5, 6, 0};
    static const uint32_t values[] = {HG_NONE, 5, 7, HG_NONE, HG_NONE};
    ck_assert_uint_eq(runs.height, 2);
    ck_assert_uint_eq(runs.count, 5);
    ck_assert_mem_eq(runs.rows, rows, sizeof rows);
    ck_assert_mem_eq(runs.starts, starts, sizeof starts);
    ck_assert_mem_eq(runs.values, values, sizeof values);
}

START_TEST(setting_a_pixel_again_leaves_no_empty_run)
{
    struct hg_run_list list = {0};
    hg_run_list_row(&list, &test_arena);
    hg_run_list_set(&list, 0, 4, &test_arena);
    hg_run_list_set(&list, 3, HG_NONE, &test_arena);
    hg_run_list_set(&list, 3, 4, &test_arena);
    const struct hg_runs runs = hg_run_list_finish(&list, 8, &test_arena);
    ck_assert_uint_eq(runs.count, 1);
    ck_assert_uint_eq(hg_runs_at(&runs, 7, 0), 4);
}

START_TEST(every_pixel_reads_back_from_joined_lists)
{
    enum { WIDTH = 67, HEIGHT = 40 };
    uint32_t image[HEIGHT][WIDTH];
    struct hg_run_list halves[2] = {0};
    for (int y = 0; y < HEIGHT; y++) {
        /* Runs get shorter down the picture. Subtracting 1 from 0 gives the background. */
        for (int x = 0; x < WIDTH; x++)
            image[y][x] = x > 0 && random_between(0, HEIGHT) > y ? image[y][x - 1] : (uint32_t)random_between(0, 4) - 1;
        hg_run_list_encode(&halves[y >= HEIGHT / 2], image[y], 0, WIDTH, WIDTH, &test_arena);
    }
    hg_run_list_append(&halves[0], &halves[1], &test_arena);
    const struct hg_runs runs = hg_run_list_finish(&halves[0], WIDTH, &test_arena);
    ASSERT_OK(check(&runs, 3));

    for (int y = -1; y <= HEIGHT; y++) {
        for (int x = -1; x <= WIDTH; x++) {
            const bool inside = x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT;
            ck_assert_uint_eq(hg_runs_at(&runs, x, y), inside ? image[y][x] : HG_NONE);
        }
    }
}

START_TEST(runs_that_make_no_picture_are_refused)
{
    uint32_t rows[] = {0, 3, 4};
    uint16_t starts[] = {0, 2, 5, 0};
    const uint32_t values[] = {HG_NONE, 5, 7, HG_NONE};
    const struct hg_runs runs = {8, 2, 3, rows, 4, starts, values};
    ASSERT_OK(check(&runs, 8));
    ASSERT_REFUSED(check(&runs, 7), "out of range");

    starts[2] = 2;
    ASSERT_REFUSED(check(&runs, 8), "out of order");
    starts[2] = 8;
    ASSERT_REFUSED(check(&runs, 8), "out of order");
    rows[1] = 4;
    ASSERT_REFUSED(check(&runs, 8), "row offsets");
}

Suite *runs_suite(void)
{
    return SUITE("runs", a_row_has_a_run_for_each_change, setting_a_pixel_again_leaves_no_empty_run,
                 every_pixel_reads_back_from_joined_lists, runs_that_make_no_picture_are_refused);
}
