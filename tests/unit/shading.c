/* What colours and outlines paper: the weights of a face's corners, the pseudo-brightness B', and Roberts's lines. */
#include "leaves.h"

#include "lines/pixel/operators.h"
#include "raster/weights.h"
#include "shade/folded.h"

START_TEST(weights_give_back_the_point_that_was_projected)
{
    struct model *model = model_new();
    POLYGON(model, {-1, -1, 0}, {2, 0, -3}, {0, 1, 9}); /* the last corner is behind the eye */
    model_finish(model);

    const struct hg_mesh *mesh = &model->scene.mesh;
    const struct hg_view views[] = {{.eye = {1, 0, 5}, .fov = 50},
                                    {.eye = {-4, 1, -5}, .fov = 20},
                                    {.eye = {1, 2, 20}, .ortho = 4, .shear = {0.3, -0.2}}};
    for (size_t i = 0; i < 30; i++) {
        const struct hg_camera camera = camera_of(views[i % 3], 80, 60);
        const double second = random_between(0, 0.6);
        const double third = random_between(0, 0.4);
        struct hg_vec3 point = hg_scale(hg_mesh_corner(mesh, 0, 0), 1 - second - third);
        point = hg_add_scaled(point, hg_mesh_corner(mesh, 0, 1), second);
        point = hg_add_scaled(point, hg_mesh_corner(mesh, 0, 2), third);

        const struct hg_screen_point place = hg_camera_project(&camera, point);
        const struct hg_weights weights = hg_weights_of(mesh, &camera, 0);
        const struct hg_vec3 found = hg_weights_at(&weights, place.x, place.y);
        ASSERT_NEAR(hg_distance(found, VEC(1 - second - third, second, third)), 0, 1e-9);
    }
}
END_TEST

/* B' at a point in the plane z = 0, from the side that `eye_z` is on: the red of white paper in even light. */
static double brightness(const struct leaves *leaves, double x, double y, double eye_z)
{
    struct model *model = leaves->model;
    model_set(model, "ink", "#ffffff");
    model_set(model, "back-ink", "#ffffff");
    model_set(model, "light-shade", "0");
    struct hg_folded_shader shader;
    ASSERT_OK(hg_folded_prepare(&model->context, hg_part_bases(&model->context, &test_error), &shader, &test_error));

    const struct hg_camera camera =
        camera_of((struct hg_view){.eye = {x + 1, y + 2, eye_z}, .target = {x, y, 0}, .fov = 30}, 1, 1);
    const struct hg_stacking stacking =
        hg_stacking_make(&model->scene, &camera, (struct hg_stacking_rule){HG_METHOD_ORZ, 3}, &test_arena);
    const uint32_t face = cast_ray(&model->scene.mesh, VEC(x, y, 1), VEC(0, 0, -1), 0);
    ck_assert_uint_ne(face, HG_NONE);

    struct hg_span span = {.count = 1};
    hg_folded_shade(&shader, &stacking, &(struct hg_lighting){&model->scene, &camera, .stand_in = HG_KEY_AND_FILL},
                    face, &span);
    return span.colour[0][0];
}

/* Four unit squares around the origin, with these creases toward +x, +y, -x and -y. */
static struct leaves *four_squares(const char *creases)
{
    static const struct hg_vec3 arms[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {1, 0, 0}};
    struct leaves *leaves = leaves_new();
    for (int k = 0; k < 4; k++) {
        const char sides[] = {creases[k], 'B', 'B', creases[(k + 1) % 4], 0};
        LEAF(leaves, sides, {0, 0, 0}, arms[k], hg_add(arms[k], arms[k + 1]), arms[k + 1]);
    }
    leaves_finish(leaves);
    return leaves;
}

/* B' = 0.6 + 0.4 (M - V + 2) / 4 */
START_TEST(brightness_at_a_vertex_follows_its_mountains_and_valleys)
{
    const struct leaves *leaves = four_squares("MMMV");
    ASSERT_NEAR(brightness(leaves, 0, 0, 5), 1, 1e-4);
    ASSERT_NEAR(brightness(leaves, 1, 0, 5), 0.9, 1e-4);
    ASSERT_NEAR(brightness(leaves, 1, 1, 5), 0.8, 1e-4);
    ASSERT_NEAR(brightness(leaves, 0, -1, 5), 0.7, 1e-4);
    ASSERT_NEAR(brightness(leaves, 0, -0.25, 5), 0.925, 1e-4);

    ASSERT_NEAR(brightness(leaves, 0, 0, -5), 0.6, 1e-4);
    ASSERT_NEAR(brightness(leaves, 0, -1, -5), 0.9, 1e-4);

    model_set(leaves->model, "fold-shade", "1");
    ASSERT_NEAR(brightness(leaves, 0, -1, 5), 0.25, 1e-4);
}
END_TEST

START_TEST(brightness_is_clamped_at_the_vertex_and_not_after)
{
    const struct leaves *leaves = four_squares("VVVV");
    ASSERT_NEAR(brightness(leaves, 0, 0, 5), 0.6, 1e-4);
    ASSERT_NEAR(brightness(leaves, 0.5, 0, 5), 0.65, 1e-4);
    ASSERT_NEAR(brightness(leaves, 0.5, 0, -5), 0.95, 1e-4);
    ASSERT_NEAR(brightness(four_squares("FUFJ"), 0.3, 0.1, 5), 0.8, 1e-4);
}
END_TEST

/* The corners have 0.8, 0.9, 0.8 and 0.9, so either diagonal would give 0.8 or 0.9 in the middle. */
START_TEST(brightness_shows_no_diagonal)
{
    const struct leaves *leaves = four_squares("MMVV");
    ASSERT_NEAR(brightness(leaves, 0.5, 0.5, 5), 0.85, 1e-4);
    ASSERT_NEAR(brightness(leaves, 0.3, 0.3, 5) + brightness(leaves, 0.7, 0.3, 5), 1.7, 1e-4);
}
END_TEST

/* The ink across row 50 of a picture of 100 by 100, between two columns, in widths of a pixel. */
static double ink_between(const struct hg_image *image, int from, int to)
{
    double ink = 0;
    for (int x = from; x < to; x++)
        ink +=
            1 - image->pixels[50 * hg_image_row_size(image) + (size_t)x * image->channels] / (double)image->pixels[0];
    return ink;
}

START_TEST(roberts_inks_each_boundary_and_no_diagonal)
{
    struct leaves *leaves = leaves_new();
    LEAF(leaves, "BVBB", {10, 10, 0}, {40.3, 10, 0}, {40.3, 90, 0}, {10, 90, 0});
    LEAF(leaves, "BJBV", {40.3, 10, 0}, {60, 10, 0}, {60, 90, 0}, {40.3, 90, 0});
    LEAF(leaves, "BFBJ", {60, 10, 0}, {75, 10, 0}, {75, 90, 0}, {60, 90, 0});
    LEAF(leaves, "BBBF", {75, 10, 0}, {90, 10, 0}, {90, 90, 0}, {75, 90, 0});
    LEAF(leaves, "BBB", {15, 30, 0}, {35, 30, 0}, {25, 70, 0});
    leaves_lay(leaves, 4, 0); /* buried, from where the camera is */
    leaves_finish(leaves);
    model_set(leaves->model, "contour-width", "20");
    model_set(leaves->model, "contour-ink", "#000000");

    struct hg_frame frame = {.camera = pixel_camera(100, 100)};
    const struct hg_face_buffer faces = draw_faces(leaves->model, &frame.camera, true);
    struct hg_pixel_lines pixel_lines;
    struct hg_colour_image colour;
    ASSERT_OK(hg_frame_put(&frame, &hg_face_layout, &faces, &test_error));
    ASSERT_OK(hg_pixel_lines_prepare(&leaves->model->context, &pixel_lines, &test_error));
    ASSERT_OK(hg_pixel_lines_ink(&pixel_lines, &frame, &test_error));
    ASSERT_OK(hg_frame_get(&frame, &hg_colour_layout, &colour, &test_error));

    ASSERT_NEAR(ink_between(&colour.image, 0, 12), 2, 0.02);
    ASSERT_NEAR(ink_between(&colour.image, 12, 38), 0, 1e-9);
    ASSERT_NEAR(ink_between(&colour.image, 38, 40), 0.7, 0.02);
    ASSERT_NEAR(ink_between(&colour.image, 40, 43), 1.3, 0.02);
    ASSERT_NEAR(ink_between(&colour.image, 43, 73), 0, 1e-9);
    ASSERT_NEAR(ink_between(&colour.image, 73, 77), 2 * 0.7 * 0.3, 0.02);
    ASSERT_NEAR(ink_between(&colour.image, 77, 100), 2, 0.02);
    hg_arena_free(&frame.memory);
}
END_TEST

Suite *shading_suite(void)
{
    return SUITE("shading", weights_give_back_the_point_that_was_projected,
                 brightness_at_a_vertex_follows_its_mountains_and_valleys,
                 brightness_is_clamped_at_the_vertex_and_not_after, brightness_shows_no_diagonal,
                 roberts_inks_each_boundary_and_no_diagonal);
}
