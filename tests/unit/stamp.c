/* What dabs and graftals share: the scatter, the sort and the blend. */
#include "support.h"

#include "stamp/blend.h"
#include "stamp/scatter.h"

enum { SIDE = 40, CELLS = 8 };

/* A rectangle 2 by 1, as one polygon or as strips of very unequal widths. */
static struct model *plate(int strips)
{
    struct model *model = model_new();
    for (int i = 0; i < strips; i++) {
        const double from = 2 * pow((double)i / strips, 3);
        model_rectangle(model, VEC(from, 0, 0), 2 * pow((i + 1.0) / strips, 3) - from, 1);
    }
    model_finish(model);
    return model;
}

static struct hg_scatter scatter_over(const struct model *model, bool by_polygon)
{
    return hg_scatter_make(&model->scene, (const uint32_t[]){7}, by_polygon, &test_arena);
}

/* Points that were thrown at random would stray from their 100 to a cell by 10, and in some cell by 25. */
START_TEST(points_lie_evenly_whatever_the_triangles)
{
    for (int strips = 1; strips < 200; strips *= 13) {
        const struct model *model = plate(strips);
        const struct hg_scatter scatter = scatter_over(model, false);
        int counts[2 * CELLS][CELLS] = {{0}};
        ASSERT_NEAR(scatter.domains[0].area, 2, 1e-12);
        for (uint64_t i = 0; i < (uint64_t)200 * CELLS * CELLS; i++) {
            const struct hg_vec3 point = hg_spot_position(&model->scene.mesh, hg_scatter_spot(&scatter, 0, i));
            counts[hg_cell(point.x * CELLS, 2 * CELLS)][hg_cell(point.y * CELLS, CELLS)]++;
        }
        for (int x = 0; x < 2 * CELLS; x++)
            for (int y = 0; y < CELLS; y++)
                ASSERT_NEAR(counts[x][y], 100, 12);
    }
}
END_TEST

static int walk_parcel(const struct hg_scatter *scatter, const struct hg_parcel *parcel, int count, int *seen)
{
    int found = 0;
    for (struct hg_parcel_walk walk = hg_parcel_walk(scatter, parcel, count); hg_parcel_next(&walk); found++) {
        const struct hg_spot spot = hg_scatter_spot(scatter, hg_scatter_domain_of(scatter, parcel->face), walk.number);
        ck_assert(spot.face == walk.spot.face && hg_distance2(spot.weights, walk.spot.weights) == 0);
        seen[walk.number]++;
    }
    return found;
}

START_TEST(a_walk_through_parcels_finds_each_of_the_first_points_once)
{
    const struct model *model = plate(5);
    const struct hg_scatter scatter = scatter_over(model, false);
    for (int count = 1; count < 2000; count = 3 * count + 1) {
        int *seen = HG_NEW(&test_arena, int, (size_t)count);
        int found = 0;
        for (uint32_t face = 0; face < model->scene.mesh.triangle_count; face++) {
            const struct hg_parcel whole = hg_parcel_of(&scatter, face);
            const struct hg_parcel first = hg_parcel_half(&whole, false);
            const struct hg_parcel parts[3] = {hg_parcel_half(&first, false), hg_parcel_half(&first, true),
                                               hg_parcel_half(&whole, true)};
            for (int k = 0; k < 3; k++)
                found += walk_parcel(&scatter, &parts[k], count, seen);
        }
        ck_assert_int_eq(found, count);
        ck_assert_ptr_null(memchr(seen, 2, (size_t)count * sizeof *seen));
    }
}
END_TEST

START_TEST(each_polygon_may_be_a_ground_of_its_own)
{
    const struct model *model = plate(2);
    const struct hg_scatter scatter = scatter_over(model, true);
    ASSERT_NEAR(scatter.domains[0].area, 0.25, 1e-12);
    for (uint64_t i = 0; i < 50; i++) {
        ck_assert(hg_spot_position(&model->scene.mesh, hg_scatter_spot(&scatter, 0, i)).x <= 0.25);
        ck_assert(hg_spot_position(&model->scene.mesh, hg_scatter_spot(&scatter, 1, i)).x >= 0.25);
    }
}
END_TEST

START_TEST(quads_sort_by_one_key_and_then_the_other)
{
    static const float keys[][2] = {{1, 0},         {-2, 5}, {0.0F, 1}, {-0.0F, -1},
                                    {-INFINITY, 9}, {1, -3}, {-2, 5},   {1e-30F, 0}};
    static const uint32_t expected[] = {4, 1, 6, 3, 2, 7, 5, 0};
    struct hg_quads quads = {0};
    for (size_t i = 0; i < HG_COUNT(keys); i++)
        HG_PUSH(&test_arena, &quads, (struct hg_quad){.keys = {keys[i][0], keys[i][1]}});
    ck_assert_mem_eq(hg_quads_sort(&quads, &test_arena), expected, sizeof expected);
}
END_TEST

/* 64 texels square and opaque. Its red runs from left to right and its green from top to bottom; its blue is full. */
static struct hg_stamp ramps(void)
{
    uint8_t *pixels = HG_NEW(&test_arena, uint8_t, (size_t)4 * 64 * 64);
    for (size_t i = 0; i < (size_t)64 * 64; i++)
        memcpy(pixels + 4 * i, (const uint8_t[]){(uint8_t)(i % 64 * 4 + 2), (uint8_t)(i / 64 * 4 + 2), 255, 255}, 4);
    return hg_stamp_make(&(struct hg_texture){.level_count = 1, .levels = {{64, 64, 4, pixels}}}, &test_arena);
}

/* Over black, or over nothing. */
static const uint8_t *blended(const struct hg_camera *camera, const struct hg_quads *quads, uint32_t channels)
{
    const struct hg_stamp stamp = ramps();
    uint8_t *pixels = HG_NEW(&test_arena, uint8_t, (size_t)channels * SIDE * SIDE);
    const struct hg_colour_image colour = {{SIDE, SIDE, channels, pixels}, .window = {0, 0, SIDE, SIDE}};
    hg_quads_blend(&(struct hg_blending){camera, &stamp, quads, .threads = 2}, &colour, pixels, &test_arena);
    return pixels;
}

START_TEST(the_later_quad_lies_over_the_earlier)
{
    const struct hg_camera camera = pixel_camera(SIDE, SIDE);
    struct hg_quad two[2] = {{.tint = {0, 0, 1, 0.5F}, .keys = {2, 0}}, {.tint = {0, 0, 0.2F, 0.8F}, .keys = {1, 0}}};
    hg_quad_billboard((struct hg_screen_point){15, 20, 0}, (struct hg_vec2){10, 0}, (struct hg_vec2){0, 10}, &two[0]);
    hg_quad_billboard((struct hg_screen_point){25, 20, 0}, (struct hg_vec2){10, 0}, (struct hg_vec2){0, 10}, &two[1]);

    const uint8_t *row = blended(&camera, &(struct hg_quads){two, 2, 2}, 3) + (ptrdiff_t)3 * SIDE * 17;
    static const double blues[] = {0, 0.5, 0.5, 0.5 + 0.5 * 0.16, 0.5 + 0.5 * 0.16, 0.16, 0.16, 0};
    for (size_t i = 0; i < HG_COUNT(blues); i++)
        ASSERT_NEAR(row[3 * (5 * i + 2) + 2], 255 * blues[i], 0.51);

    const uint8_t *clear = blended(&camera, &(struct hg_quads){two, 2, 2}, 4) + (ptrdiff_t)4 * (SIDE * 17 + 20);
    ASSERT_NEAR(clear[3], 255 * 0.9, 0.51);
    ASSERT_NEAR(clear[2], 255 * 0.58 / 0.9, 0.51);
}
END_TEST

START_TEST(a_texture_is_mapped_in_true_perspective)
{
    const struct hg_camera camera = camera_of((struct hg_view){.eye = {0, 0, 3}, .fov = 60}, SIDE, SIDE);
    const struct hg_vec3 corners[3] = {{-1, 1, 1}, {1.5, 0.8, -2}, {-0.9, -1, 1.2}};
    struct hg_quad quad = {.tint = {1, 1, 1, 1}};
    ck_assert(hg_quad_place(&camera, corners, &quad));
    const uint8_t *pixels = blended(&camera, &(struct hg_quads){&quad, 1, 1}, 3);

    int judged = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        const uint8_t *pixel = pixels + (ptrdiff_t)3 * i;
        const int y = i / SIDE;
        if (pixel[2] < 255)
            continue;
        const struct hg_vec3 across = hg_lerp(corners[0], corners[1], pixel[0] / 256.0);
        const struct hg_screen_point place =
            hg_camera_project(&camera, hg_add_scaled(across, hg_sub(corners[2], corners[0]), pixel[1] / 256.0));
        ck_assert_double_lt(hypot(place.x - (i % SIDE + 0.5), place.y - (y + 0.5)), 0.2);
        judged++;
    }
    ck_assert_int_gt(judged, 500);
    ck_assert(!hg_quad_place(&camera, (const struct hg_vec3[]){{0, 0, 1}, {1, 0, 2.1}, {0, 1, 2.1}}, &quad));
}
END_TEST

Suite *stamp_suite(void)
{
    return SUITE("stamp", points_lie_evenly_whatever_the_triangles,
                 a_walk_through_parcels_finds_each_of_the_first_points_once, each_polygon_may_be_a_ground_of_its_own,
                 quads_sort_by_one_key_and_then_the_other, the_later_quad_lies_over_the_earlier,
                 a_texture_is_mapped_in_true_perspective);
}
