/* Bokashi: equations 8, 9 and 10. A shade is 1 less the light. */
#include "support.h"

#include "paint/gradation.h"
#include "scene/anchor.h"

/* In a pixel camera, the centre is that of pixel (100, 100). */
static const struct hg_anchor anchor = {.centre = {100.5, 100.5, 0}, .radius = 50};

struct lighting {
    struct hg_gradation_settings settings;
    struct hg_camera camera;
    struct model *model;
};

/* The object is one triangle, 40 in front of the centre, with legs of 96 to the right and down. */
static struct lighting lighting_of(struct hg_gradation_settings settings)
{
    struct model *model = model_new();
    POLYGON(model, {100.5, 100.5, -40}, {196.5, 100.5, -40}, {100.5, 196.5, -40});
    return (struct lighting){settings, pixel_camera(200, 200), model};
}

static void add_light(const struct lighting *lighting, struct hg_vec3 from_centre, double strength)
{
    HG_PUSH(&test_arena, &lighting->model->builder.lights,
            (struct hg_light){.name = "lamp", .position = hg_add(anchor.centre, from_centre), .strength = strength});
}

static double shade_at(const struct lighting *lighting, int x, int y)
{
    struct hg_scene scene;
    ASSERT_OK(hg_builder_finish(&lighting->model->builder, &scene, &test_error));
    struct hg_gradation gradation = {.settings = &lighting->settings, .anchor = &anchor, .camera = &lighting->camera};
    hg_gradation_aim(&gradation, &scene, &test_arena);

    struct hg_span span = {.x = 0, .y = y, .count = x + 1};
    hg_gradation_shade(&gradation, &scene.mesh, 0, 0, span.count, &span);
    return span.shade[x];
}

#define ASSERT_SHADE(lighting, x, y, expected) ASSERT_NEAR(shade_at(&(lighting), x, y), expected, 1e-4)

static const struct hg_gradation_settings linear = {
    .shading = HG_SHADING_LINEAR, .light_modifier = 0.8, .offset = -0.2, .rate = 1};

START_TEST(equation_8_places_the_gradation_point)
{
    /* 5000 / 100^2 * 0.8 - 0.2 = 0.2 radii, or 10 pixels past the centre. The fade spans 100 pixels. */
    const struct lighting left = lighting_of(linear);
    add_light(&left, VEC(-100, 0, 0), 5000);
    ASSERT_SHADE(left, 110, 100, 0.5);
    ASSERT_SHADE(left, 110, 20, 0.5);
    ASSERT_SHADE(left, 135, 100, 0.75);
    ASSERT_SHADE(left, 50, 100, 0);
    ASSERT_SHADE(left, 170, 100, 1);
}

START_TEST(equation_8_falls_with_the_square_of_the_distance)
{
    /* 20000 / 200^2 is 0.5 again, and the ray runs along (0.6, 0.8). */
    const struct lighting strong = lighting_of(linear);
    add_light(&strong, VEC(-120, -160, 0), 20000);
    ASSERT_SHADE(strong, 106, 108, 0.5);
    ASSERT_SHADE(strong, 106 + 40, 108 - 30, 0.5);

    /* 5000 / 200^2 * 0.8 - 0.2 = -0.1 radii. */
    const struct lighting weak = lighting_of(linear);
    add_light(&weak, VEC(-120, -160, 0), 5000);
    ASSERT_SHADE(weak, 97, 96, 0.5);
}

START_TEST(the_rate_steepens_the_fade_about_the_gradation_point)
{
    struct lighting lighting = lighting_of(linear);
    lighting.settings.rate = 4;
    add_light(&lighting, VEC(-100, 0, 0), 5000);
    ASSERT_SHADE(lighting, 110, 100, 0.5);
    ASSERT_SHADE(lighting, 120, 100, 0.9);
}

START_TEST(equation_9_lightens_the_view_from_the_lights_side)
{
    /* v . l is 0.6 with the light on the viewer's side and -0.6 beyond: m = 0.3 radii, or 15 pixels, either way. */
    for (int side = -1; side <= 1; side++) {
        struct lighting lighting = lighting_of(linear);
        lighting.settings.view_modifier = 0.5;
        add_light(&lighting, side ? VEC(-80, 0, -60 * side) : VEC(-100, 0, 0), 5000);
        ASSERT_SHADE(lighting, 110 + 15 * side, 100, 0.5);
    }
}

/* The centre is at that of pixel (100, 100), and a unit there is 100.5 / distance pixels. */
static struct hg_camera orbit(double distance, double degrees)
{
    const struct hg_vec3 eye = hg_add(anchor.centre, hg_rotate(VEC(0, 0, distance), VEC(0, 1, 0), degrees * HG_DEGREE));
    return camera_of((struct hg_view){.eye = eye, .target = anchor.centre, .fov = 90}, 201, 201);
}

START_TEST(gradation_1_shrinks_with_the_object)
{
    /* At half a pixel a unit, the gradation point is 5 pixels past the centre and the fade spans 50. */
    struct lighting lighting = lighting_of(linear);
    add_light(&lighting, VEC(-100, 0, 0), 5000);
    lighting.camera = orbit(201, 0);
    ASSERT_SHADE(lighting, 105, 100, 0.5);
    ASSERT_SHADE(lighting, 115, 100, 0.7);
}

START_TEST(gradation_1_passes_through_an_even_tone_on_the_light_ray)
{
    struct lighting lighting = lighting_of(linear);
    lighting.settings.view_modifier = 0.4;
    add_light(&lighting, VEC(0, 0, 100), 5000);

    /* The gradation point is 0.2 + 0.4 radii on, which at the centre gives a light of 0.5 + 0.6 / 2. */
    lighting.camera = orbit(100.5, 0);
    ASSERT_SHADE(lighting, 70, 80, 0.2);
    ASSERT_SHADE(lighting, 130, 120, 0.2);

    /* From the far side of the object it is 0.2 - 0.4. */
    lighting.camera = orbit(100.5, 180);
    ASSERT_SHADE(lighting, 70, 80, 0.6);
    ASSERT_SHADE(lighting, 130, 120, 0.6);
}

START_TEST(gradation_1_does_not_flip_as_the_eye_crosses_the_light_ray)
{
    struct lighting lighting = lighting_of(linear);
    add_light(&lighting, VEC(0, 0, 100), 5000);

    /* 30 pixels each side of the centre, the full fade makes a difference of 0.6. A flip would be a step of 1.2. */
    double before = -0.6;
    for (int step = -120; step <= 120; step++) {
        lighting.camera = orbit(100.5, 0.5 * step);
        const double difference = shade_at(&lighting, 130, 100) - shade_at(&lighting, 70, 100);
        ck_assert_double_ge(difference, before - 1e-5);
        ck_assert_double_lt(difference, before + 0.05);
        before = difference;
    }
    ASSERT_NEAR(before, 0.6, 1e-4);
}

START_TEST(equation_10_per_pixel)
{
    /* s / |d|^2 = 0.5. The cosines are those of the right triangles 30, 40, 50 and 42, 40, 58. */
    const struct lighting lighting = lighting_of((struct hg_gradation_settings){.shading = HG_SHADING_SPHERE});
    add_light(&lighting, VEC(0, 0, -200), 20000);
    ASSERT_SHADE(lighting, 100, 100, 1 - 0.5);
    ASSERT_SHADE(lighting, 130, 100, 1 - 0.5 * 40 / 50);
    ASSERT_SHADE(lighting, 100, 142, 1 - 0.5 * 40 / 58);
}

START_TEST(equation_10_per_vertex)
{
    /* From the right, only the corner at (96, 0, -40) is lit, with the cosine 96 / 104. Its share fades evenly. */
    const struct lighting lighting = lighting_of((struct hg_gradation_settings){.shading = HG_SHADING_SPHERE_VERTEX});
    add_light(&lighting, VEC(200, 0, 0), 20000);
    ASSERT_SHADE(lighting, 196, 100, 1 - 0.5 * 96 / 104);
    ASSERT_SHADE(lighting, 148, 100, 1 - 0.5 * 96 / 104 / 2);
    ASSERT_SHADE(lighting, 124, 150, 1 - 0.5 * 96 / 104 / 4);
    ASSERT_SHADE(lighting, 100, 150, 1);
}

START_TEST(equation_10_adds_lights_and_then_clamps)
{
    /* At this pixel, n = (0.6, 0, -0.8). */
    const struct lighting lighting = lighting_of((struct hg_gradation_settings){.shading = HG_SHADING_SPHERE});
    add_light(&lighting, VEC(0, 0, -200), 20000);
    add_light(&lighting, VEC(100, 0, 0), 2500);
    ASSERT_SHADE(lighting, 130, 100, 1 - (0.8 * 0.5 + 0.6 * 0.25));

    add_light(&lighting, VEC(0, 0, 100), 9000);
    ASSERT_SHADE(lighting, 130, 100, 1 - 0.55); /* one from behind takes nothing away */

    add_light(&lighting, VEC(0, 0, -100), 9000);
    ASSERT_SHADE(lighting, 130, 100, 0); /* 0.55 + 0.72 */
}

START_TEST(a_distant_light_has_a_direction_and_does_not_fade)
{
    const struct lighting lighting = lighting_of((struct hg_gradation_settings){.shading = HG_SHADING_SPHERE});
    HG_PUSH(&test_arena, &lighting.model->builder.lights,
            (struct hg_light){.name = "sun", .position = {7, 0, 0}, .strength = 0.5, .is_distant = true});
    ASSERT_SHADE(lighting, 130, 100, 1 - 0.6 * 0.5);
}

Suite *gradation_suite(void)
{
    return SUITE(
        "gradation", equation_8_places_the_gradation_point, equation_8_falls_with_the_square_of_the_distance,
        the_rate_steepens_the_fade_about_the_gradation_point, equation_9_lightens_the_view_from_the_lights_side,
        gradation_1_shrinks_with_the_object, gradation_1_passes_through_an_even_tone_on_the_light_ray,
        gradation_1_does_not_flip_as_the_eye_crosses_the_light_ray, equation_10_per_pixel, equation_10_per_vertex,
        equation_10_adds_lights_and_then_clamps, a_distant_light_has_a_direction_and_does_not_fade);
}
