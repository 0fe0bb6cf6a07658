/* Textures in screen space that follow their object: equations 4 to 7. */
#include "support.h"

#include "paint/formulas.h"
#include "paint/press.h"

enum { TILE = 64, SIDE = 200 };

START_TEST(equations_4_and_5_repeat_the_tile)
{
    /* 10 and 170 are both 10 modulo 40. */
    ASSERT_NEAR(tile_coordinate(10, 0, 40), 0.25, 1e-6);
    ASSERT_NEAR(tile_coordinate(170, 0, 40), 0.25, 1e-6);
    ASSERT_NEAR(tile_coordinate(80, 0, 40), 0, 1e-6);
}

START_TEST(equations_6_and_7_measure_from_the_centre)
{
    /* 110 - 100 = 10, and 90 - 100 = 30 modulo 40. */
    ASSERT_NEAR(tile_coordinate(110, 100, 40), 0.25, 1e-6);
    ASSERT_NEAR(tile_coordinate(90, 100, 40), 0.75, 1e-6);
}

/* A sheet of radius 5 about the origin, with a tile 4 wide. The tile's red and green tell where in it a pixel falls. */
static struct model *patterned_sheet(void)
{
    uint8_t pixels[TILE][TILE][4];
    for (int y = 0; y < TILE; y++)
        for (int x = 0; x < TILE; x++)
            memcpy(pixels[y][x], (const uint8_t[]){(uint8_t)(4 * x + 2), (uint8_t)(4 * y + 2), 0, UINT8_MAX}, 4);

    struct model *model = model_new();
    model_rectangle(model, VEC(-3, -4, 0), 6, 8);
    hg_builder_image(&model->builder, "ramp.png", (const uint32_t[]){TILE, TILE}, (const uint8_t *)pixels);
    model_finish(model);

    model_set(model, "shading", "flat");
    model_set(model, "ink", "white");
    model_set(model, "noise", "0");
    model_set(model, "noise-texture", "mottle");
    model_set(model, "wood-grain", "0");
    model_set(model, "pattern", "ramp.png");
    model_set(model, "pattern-ink", "auto");
    model_set(model, "pattern-size", "0.8");
    model_set(model, "pattern-angle", "0");
    model_set(model, "pattern-roll", "no");
    return model;
}

/* Inks a row of the picture. */
static struct hg_span ink_row(const struct model *model, struct hg_view view, int y)
{
    const struct hg_camera camera = camera_of(view, SIDE, SIDE);
    struct hg_press press = {0};
    ASSERT_OK(hg_press_prepare(&model->context, &press, &test_error));
    struct hg_kept_normals normals = {0};
    ASSERT_OK(hg_blocks_pose(&model->context, (struct hg_reading){0}, &normals, &press.blocks, &test_error));
    hg_arena_adopt(model->context.memory, &normals.memory);
    const struct hg_laid_block laid = hg_block_lay(&press.blocks.blocks[0], &model->scene, &camera, false, &test_arena);

    struct hg_span span = {.y = y, .count = SIDE};
    hg_block_ink(&laid, &press.workshop, &press.blocks.sides[0], false, &span);
    hg_press_free(&press);
    return span;
}

static void assert_tile_place(const struct model *model, struct hg_view view, int x, int y, double u, double v)
{
    const struct hg_span span = ink_row(model, view, y);
    const double found_u = span.colour[0][x] * UINT8_MAX / (4.0 * TILE);
    const double found_v = span.colour[1][x] * UINT8_MAX / (4.0 * TILE);
    ck_assert_msg(hypot(found_u - u, found_v - v) < 0.005, "pixel (%d, %d) is at (%g, %g) of the tile, not (%g, %g)", x,
                  y, found_u, found_v, u, v);
}

/* A unit is 10 pixels, so the tile is 40 and starts at (100, 100). */
static const struct hg_view front = {.eye = {0, 0, 10}, .fov = 90};

/* The object is 23 pixels further right, and 13 further down. */
static const struct hg_view moved = {.eye = {-2.3, 1.3, 10}, .target = {-2.3, 1.3, 0}, .fov = 90};

START_TEST(a_pattern_follows_the_object_across_the_screen)
{
    const struct model *model = patterned_sheet();
    assert_tile_place(model, front, 109, 119, 9.5 / 40, 19.5 / 40);
    assert_tile_place(model, front, 109 - 40, 119 + 40, 9.5 / 40, 19.5 / 40);
    assert_tile_place(model, moved, 109 + 23, 119 + 13, 9.5 / 40, 19.5 / 40);
}

START_TEST(a_pattern_shrinks_with_the_object)
{
    /* Twice as far, or in a parallel view 40 high, the tile is 20 pixels. The target's depth does not count. */
    const struct model *model = patterned_sheet();
    const struct hg_view far = {.eye = {0, 0, 20}, .target = {0, 0, 15}, .fov = 90};
    assert_tile_place(model, far, 104, 112, 4.5 / 20, 12.5 / 20);
    assert_tile_place(model, (struct hg_view){.eye = {0, 0, 7}, .ortho = 40}, 104, 112, 4.5 / 20, 12.5 / 20);
}

START_TEST(a_pattern_starts_at_the_centre_that_is_given)
{
    /* From the corner at pixel (70, 60), the radius is the diagonal, 10, and the tile is 80 pixels. */
    struct model *model = patterned_sheet();
    model_set(model, "centre", "-3,4,0");
    assert_tile_place(model, front, 109, 119, 39.5 / 80, 59.5 / 80);
}

START_TEST(a_pattern_rolls_with_the_object_only_if_asked)
{
    /* With x up, the object turns a quarter counter-clockwise, and takes the offset (9.5, 19.5) to (19.5, -9.5). */
    struct model *model = patterned_sheet();
    const struct hg_view rolled = {.eye = {0, 0, 10}, .up = {1, 0, 0}, .fov = 90};
    assert_tile_place(model, rolled, 119, 90, 19.5 / 40, 30.5 / 40);

    model_set(model, "pattern-roll", "yes");
    assert_tile_place(model, rolled, 119, 90, 9.5 / 40, 19.5 / 40);
}

START_TEST(the_pattern_angle_runs_counter_clockwise)
{
    struct model *model = patterned_sheet();
    model_set(model, "pattern-angle", "90");
    assert_tile_place(model, front, 119, 90, 9.5 / 40, 19.5 / 40);
}

START_TEST(the_noise_in_the_ink_follows_the_object)
{
    struct model *model = patterned_sheet();
    model_set(model, "noise", "1");
    model_set(model, "wood-grain", "1");
    const struct hg_span first = ink_row(model, front, 110);
    const struct hg_span second = ink_row(model, moved, 110 + 13);

    double with_object = 0;
    double with_screen = 0;
    for (int x = 70; x < 130; x++) {
        with_object += fabsf(second.wear[x + 23] - first.wear[x]);
        with_screen += fabsf(second.wear[x] - first.wear[x]);
    }
    ck_assert_double_lt(with_object, 0.05 * with_screen);
}

START_TEST(the_backdrop_outlasts_its_scene_until_a_setting_changes)
{
    struct model *model = patterned_sheet();
    const struct hg_camera camera = camera_of(front, 20, 20);
    const struct hg_setting margins[] = {{HG_NONE, "margin", "100"}, {HG_NONE, "margin", "200"}};
    struct hg_press press = {0};
    model->scene.setting_count = 1;
    for (int scene = 0; scene < 3; scene++) {
        model->scene.settings = &margins[scene / 2];
        ASSERT_OK(hg_press_prepare(&model->context, &press, &test_error));
        ck_assert_int_eq(press.backdrop.colour.image.pixels != NULL, scene == 1);
        ASSERT_OK(hg_press_make_backdrop(&press, &camera, false, &test_error));
        ck_assert_int_eq(press.backdrop.inside[0], scene < 2 ? 2 : 4);
    }
    hg_press_free(&press);
}

Suite *pattern_suite(void)
{
    return SUITE("pattern", equations_4_and_5_repeat_the_tile, equations_6_and_7_measure_from_the_centre,
                 a_pattern_follows_the_object_across_the_screen, a_pattern_shrinks_with_the_object,
                 a_pattern_starts_at_the_centre_that_is_given, a_pattern_rolls_with_the_object_only_if_asked,
                 the_pattern_angle_runs_counter_clockwise, the_noise_in_the_ink_follows_the_object,
                 the_backdrop_outlasts_its_scene_until_a_setting_changes);
}
