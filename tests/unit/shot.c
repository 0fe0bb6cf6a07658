/* Shots: fitted views, turntables and keyframed paths. */
#include "support.h"

#include "scene/shot.h"

/* Lopsided, and away from the origin. */
static struct model *tower(void)
{
    struct model *model = model_new();
    model_box(model, VEC(10, 0, 5), VEC(14, 1, 6));
    model_box(model, VEC(10, 2, 3), VEC(11, 5, 4));
    model_set(model, "size", "300x200");
    model_set(model, "fill", "0.9");
    model_set(model, "model-up", "0,1,0");
    model_set(model, "camera", "auto");
    return model;
}

static struct hg_shot plan(struct model *model)
{
    struct hg_shot shot;
    ASSERT_OK(hg_builder_finish(&model->builder, &model->scene, &test_error));
    ASSERT_OK(hg_shot_plan(&model->context, &shot, &test_error));
    return shot;
}

static struct hg_camera camera_at(const struct hg_shot *shot, uint32_t frame)
{
    struct hg_camera camera;
    ASSERT_OK(hg_shot_camera(shot, frame, &camera, &test_error));
    return camera;
}

/* How far any vertex gets from the middle in any frame, where the picture's edge is 1. */
static double furthest_reach(struct model *model)
{
    const struct hg_shot shot = plan(model);
    const struct hg_mesh *mesh = &model->scene.mesh;
    double reach = 0;
    for (uint32_t frame = 0; frame < shot.frame_count; frame++) {
        const struct hg_camera camera = camera_at(&shot, frame);
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            if (hg_camera_to_eye(&camera, mesh->positions[i]).z < camera.view.near)
                return INFINITY;
            const struct hg_screen_point place = hg_camera_project(&camera, mesh->positions[i]);
            reach = fmax(reach, fmax(fabs(2 * place.x / camera.width - 1), fabs(2 * place.y / camera.height - 1)));
        }
    }
    return reach;
}

static void assert_fits(const char *frames, double shortfall)
{
    static const char *const lenses[][2] = {{"fov", "20"}, {"fov", "80"}, {"parallel", "yes"}, {"oblique", "45,0.5"}};
    static const char *const sizes[] = {"300x100", "100x300"};
    for (size_t i = 0; i < HG_COUNT(lenses) * HG_COUNT(sizes); i++) {
        struct model *model = tower();
        model_set(model, lenses[i / 2][0], lenses[i / 2][1]);
        model_set(model, "size", sizes[i % 2]);
        model_set(model, "azimuth", "30");
        model_set(model, "elevation", "25");
        if (frames)
            model_set(model, "turntable", frames);

        const double reach = furthest_reach(model);
        ck_assert_msg(reach < 0.9 + 1e-6 && reach > 0.9 - shortfall, "with %s %s at %s, the mesh fills %g",
                      lenses[i / 2][0], lenses[i / 2][1], sizes[i % 2], reach);
    }
}

START_TEST(a_fitted_view_fills_the_share_that_is_asked)
{
    assert_fits(NULL, 1e-6);
}

START_TEST(a_fitted_turntable_holds_the_mesh_in_every_frame)
{
    assert_fits("120", 0.01);
}

START_TEST(azimuth_and_elevation_place_the_eye)
{
    /* A quarter turn from +z is +x. The camera looks back from (cos 30, sin 30, 0). */
    struct model *model = tower();
    model_set(model, "azimuth", "90");
    model_set(model, "elevation", "30");
    const struct hg_shot shot = plan(model);
    ASSERT_NEAR(hg_distance(camera_at(&shot, 0).forward, VEC(-sqrt(3) / 2, -0.5, 0)), 0, 1e-9);
}

START_TEST(an_oblique_view_is_given_as_an_angle_and_a_length)
{
    struct model *model = tower();
    model_set(model, "oblique", "30,0.5");
    const struct hg_shot shot = plan(model);
    const struct hg_camera camera = camera_at(&shot, 0);
    ck_assert(camera.parallel);
    ASSERT_NEAR(camera.view.shear[0], sqrt(3) / 4, 1e-12);
    ASSERT_NEAR(camera.view.shear[1], 0.25, 1e-12);
}

#define ASSERT_EYE(shot, frame, x, y, z) \
    ASSERT_NEAR(hg_distance(camera_at(&(shot), frame).view.eye, VEC(x, y, z)), 0, 1e-9)

START_TEST(a_turntable_circles_the_target)
{
    struct model *model = tower();
    model_set(model, "eye", "1,2,5");
    model_set(model, "target", "1,0,1");
    model_set(model, "turntable", "4");
    const struct hg_shot shot = plan(model);
    ck_assert_uint_eq(shot.frame_count, 4);
    ASSERT_EYE(shot, 0, 1, 2, 5);
    ASSERT_EYE(shot, 1, 5, 2, 1);
    ASSERT_EYE(shot, 2, 1, 2, -3);
}

static void add_key(struct model *model, uint32_t frame, struct hg_view view)
{
    view.up = VEC(0, 1, 0);
    HG_PUSH(&test_arena, &model->builder.cameras, (struct hg_scene_camera){"key", view, frame});
}

START_TEST(two_keys_give_a_steady_move_and_an_even_zoom)
{
    struct model *model = tower();
    add_key(model, 14, (struct hg_view){.eye = {20, 0, 10}, .fov = 80});
    add_key(model, 4, (struct hg_view){.eye = {0, 0, 10}, .fov = 20});
    const struct hg_shot shot = plan(model);

    ck_assert_uint_eq(shot.frame_count, 15);
    for (uint32_t frame = 0; frame < 18; frame++)
        ASSERT_EYE(shot, frame, hg_clamp(2 * (frame - 4.0), 0, 20), 0, 10);
    ASSERT_NEAR(camera_at(&shot, 9).view.fov, 40, 1e-9); /* the root of 20 * 80 */
}

START_TEST(three_keys_give_a_curve_through_them)
{
    struct model *model = tower();
    add_key(model, 0, (struct hg_view){.eye = {0, 0, 10}, .fov = 30});
    add_key(model, 10, (struct hg_view){.eye = {10, 10, 10}, .fov = 30});
    add_key(model, 30, (struct hg_view){.eye = {30, 0, 10}, .fov = 30});
    const struct hg_shot shot = plan(model);

    /* y has the slopes 1, 0 and -0.5 at the keys. Half way, a cubic is span * (leaving - arriving) / 8 above the mean.
     */
    ASSERT_EYE(shot, 5, 5, 5 + 10 * 1.0 / 8, 10);
    ASSERT_EYE(shot, 10, 10, 10, 10);
    ASSERT_EYE(shot, 20, 20, 5 + 20 * 0.5 / 8, 10);
}

static bool plan_with_second_key(uint32_t frame, struct hg_view view)
{
    struct model *model = tower();
    add_key(model, 0, (struct hg_view){.eye = {0, 0, 10}, .fov = 30});
    add_key(model, frame, view);
    model_finish(model);
    return hg_shot_plan(&model->context, &(struct hg_shot){0}, &test_error);
}

START_TEST(keys_that_clash_are_refused)
{
    ASSERT_REFUSED(plan_with_second_key(0, (struct hg_view){.eye = {5, 0, 10}, .fov = 30}), "both keys for frame 0");
    ASSERT_REFUSED(plan_with_second_key(9, (struct hg_view){.eye = {5, 0, 10}, .ortho = 3}), "mix perspective");
}

Suite *shot_suite(void)
{
    return SUITE("shot", a_fitted_view_fills_the_share_that_is_asked, a_fitted_turntable_holds_the_mesh_in_every_frame,
                 azimuth_and_elevation_place_the_eye, an_oblique_view_is_given_as_an_angle_and_a_length,
                 a_turntable_circles_the_target, two_keys_give_a_steady_move_and_an_even_zoom,
                 three_keys_give_a_curve_through_them, keys_that_clash_are_refused);
}
