/* Projection in the three kinds of view, and clipping at the near plane. */
#include "support.h"

#include "raster/projection.h"

START_TEST(a_perspective_view_divides_by_depth)
{
    /* At 90 degrees, half the height, 50 pixels, is as long as the depth. */
    const struct hg_camera camera = camera_of((struct hg_view){.eye = {0, 0, 10}, .fov = 90}, 200, 100);
    ASSERT_AT(hg_camera_project(&camera, VEC(0, 0, 0)), 100, 50);
    ASSERT_AT(hg_camera_project(&camera, VEC(2, 1, 0)), 110, 45);
    ASSERT_AT(hg_camera_project(&camera, VEC(2, 1, 5)), 120, 40);
    ASSERT_NEAR(hg_camera_project(&camera, VEC(2, 1, 5)).nearness, 2, 1e-12);
}

START_TEST(a_parallel_view_ignores_depth)
{
    /* From +x with z up, y runs to the right. A unit is 10 pixels. */
    const struct hg_camera camera =
        camera_of((struct hg_view){.eye = {10, 0, 0}, .up = {0, 0, 1}, .ortho = 10}, 200, 100);
    const struct hg_screen_point near = hg_camera_project(&camera, VEC(5, 2, 1));
    const struct hg_screen_point far = hg_camera_project(&camera, VEC(-50, 2, 1));
    ASSERT_AT(near, 120, 40);
    ASSERT_AT(far, 120, 40);
    ck_assert_double_gt(near.nearness, far.nearness);
}

START_TEST(an_oblique_view_slides_what_is_past_the_target)
{
    /* 4 past the target, (2, 1) moves by 4 * (0.5, 0.25) to (4, 2). */
    const struct hg_camera camera =
        camera_of((struct hg_view){.eye = {0, 0, 10}, .ortho = 10, .shear = {0.5, 0.25}}, 200, 100);
    ASSERT_AT(hg_camera_project(&camera, VEC(2, 1, 0)), 120, 40);
    ASSERT_AT(hg_camera_project(&camera, VEC(2, 1, -4)), 140, 30);
}

static const struct hg_view views[] = {
    {.eye = {3, 4, 5}, .target = {0.2, -0.1, 0}, .up = {0.3, 1, 0}, .fov = 35},
    {.eye = {-5, 2, 3}, .target = {0, 0.4, 0.1}, .ortho = 4},
    {.eye = {1, -3, 6}, .target = {0.5, 0, 0}, .ortho = 4, .shear = {0.35, -0.2}},
};

static struct hg_vec3 random_point(void)
{
    const double x = random_between(-1, 1);
    const double y = random_between(-1, 1);
    return VEC(x, y, random_between(-1, 1));
}

START_TEST(unprojecting_undoes_projecting)
{
    for (size_t i = 0; i < 20 * HG_COUNT(views); i++) {
        const struct hg_camera camera = camera_of(views[i % HG_COUNT(views)], 320, 200);
        const struct hg_vec3 point = random_point();
        ASSERT_NEAR(hg_distance(hg_camera_unproject(&camera, hg_camera_project(&camera, point)), point), 0, 1e-12);
    }
}

START_TEST(the_line_of_sight_stays_on_its_pixel)
{
    for (size_t i = 0; i < 20 * HG_COUNT(views); i++) {
        const struct hg_camera camera = camera_of(views[i % HG_COUNT(views)], 320, 200);
        const struct hg_vec3 point = random_point();
        const struct hg_screen_point place = hg_camera_project(&camera, point);
        const struct hg_screen_point behind = hg_camera_project(&camera, hg_add(point, hg_camera_ray(&camera, point)));
        ASSERT_AT(behind, place.x, place.y);
        ck_assert_double_lt(behind.nearness, place.nearness);
    }
}

START_TEST(a_planes_slope_gives_the_nearness_of_its_points)
{
    for (size_t i = 0; i < 20 * HG_COUNT(views); i++) {
        const struct hg_camera camera = camera_of(views[i % HG_COUNT(views)], 320, 200);
        struct hg_vec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = random_point();

        const struct hg_plane plane = {corners[0], hg_triangle_normal(corners[0], corners[1], corners[2])};
        const struct hg_slope slope = hg_camera_slope(&camera, plane);
        for (int k = 0; k < 3; k++) {
            const struct hg_screen_point place = hg_camera_project(&camera, corners[k]);
            ASSERT_NEAR(hg_slope_at(slope, place.x, place.y), place.nearness, 1e-9);
        }
    }
}

static bool set_up(struct hg_view view)
{
    view.up = VEC(0, 1, 0);
    view.near = 0.01;
    return hg_camera_set_up(&(struct hg_camera){.view = view, .width = 10, .height = 10}, &test_error);
}

START_TEST(an_impossible_view_is_refused)
{
    ASSERT_REFUSED(set_up((struct hg_view){.eye = {0, 0, 0}, .fov = 30}), "at the target");
    ASSERT_REFUSED(set_up((struct hg_view){.eye = {0, 5, 0}, .fov = 30}), "up direction");
    ASSERT_REFUSED(set_up((struct hg_view){.eye = {0, 0, 5}, .fov = 180}), "field of view");
    ASSERT_REFUSED(set_up((struct hg_view){.eye = {0, 0, NAN}, .fov = 30}), "not finite");
    ASSERT_REFUSED(set_up((struct hg_view){.eye = {0, 0, 5}, .fov = 30, .shear = {1, 0}}), "oblique");
}

/* The near plane is z = 5, where a unit is 10 pixels. At z = 0 it is 5. */
static const struct hg_view clipping = {.eye = {0, 0, 10}, .fov = 90, .near = 5};

START_TEST(a_line_is_cut_at_the_near_plane)
{
    /* A quarter of the way along, it is at (1, 2, 5). */
    const struct hg_camera camera = camera_of(clipping, 200, 100);
    struct hg_screen_point ends[2];
    bool whole[2];
    ck_assert(hg_project_line(&camera, (const struct hg_vec3[]){{0, 1, 0}, {4, 5, 20}}, 0, ends, whole));
    ASSERT_AT(ends[0], 100, 45);
    ASSERT_AT(ends[1], 110, 30);
    ck_assert(whole[0] && !whole[1]);

    ck_assert(!hg_project_line(&camera, (const struct hg_vec3[]){{0, 1, 6}, {4, 5, 20}}, 0, ends, whole));
}

START_TEST(a_line_is_cut_at_the_margin)
{
    const struct hg_camera camera = camera_of(clipping, 200, 100);
    struct hg_screen_point ends[2];
    bool whole[2];
    ck_assert(hg_project_line(&camera, (const struct hg_vec3[]){{-1000, 2, 0}, {2, 2, 0}}, 7, ends, whole));
    ASSERT_AT(ends[0], -7, 40);
    ASSERT_AT(ends[1], 110, 40);
    ck_assert(!whole[0] && whole[1]);
}

START_TEST(a_triangle_through_the_near_plane_becomes_a_quadrilateral)
{
    /* Its tip is level with the eye. Half way there, its sides are at (-1, 1, 5) and (1, 1, 5). */
    struct model *model = model_new();
    POLYGON(model, {-2, 0, 0}, {2, 0, 0}, {0, 2, 10});
    model_finish(model);
    const struct hg_camera camera = camera_of(clipping, 200, 100);
    const struct hg_projection projection = hg_project_mesh(&model->scene.mesh, &camera, &test_arena);

    struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS];
    ck_assert_int_eq(hg_project_triangle(&projection, 0, corners), 4);
    unsigned found = 0;
    for (int k = 0; k < 4; k++) {
        const bool right = corners[k].x > 100;
        const bool low = corners[k].y > 45;
        ASSERT_AT(corners[k], right ? 110 : 90, low ? 50 : 40);
        found |= 1U << (2 * low + right);
    }
    ck_assert_uint_eq(found, 0xf);
}

Suite *camera_suite(void)
{
    return SUITE("camera", a_perspective_view_divides_by_depth, a_parallel_view_ignores_depth,
                 an_oblique_view_slides_what_is_past_the_target, unprojecting_undoes_projecting,
                 the_line_of_sight_stays_on_its_pixel, a_planes_slope_gives_the_nearness_of_its_points,
                 an_impossible_view_is_refused, a_line_is_cut_at_the_near_plane, a_line_is_cut_at_the_margin,
                 a_triangle_through_the_near_plane_becomes_a_quadrilateral);
}
