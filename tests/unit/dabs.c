/* Paint dabs: their number, ranges, colours and order, and how steady they are as the view changes. */
#include "support.h"

#include "stamp/brushes.h"
#include "stamp/dabs.h"

#include <stdlib.h>

enum { SIDE = 300 };

struct painting {
    const struct model *model;
    struct hg_painter painter;
};

static struct painting *painting_of(struct model *model)
{
    struct painting *painting = HG_NEW(&test_arena, struct painting, 1);
    painting->model = model;
    model_set(model, "paint-background", "no");
    model_set(model, "dab-jitter", "0");
    ASSERT_OK(hg_painter_prepare(&model->context, &painting->painter, &test_error));
    ASSERT_OK(hg_painter_pose(&model->context, &painting->painter, &test_error));
    return painting;
}

/* The picture is red where the first object is seen, and green elsewhere. */
static struct hg_dabs dabs_in(const struct painting *painting, const struct hg_camera *camera)
{
    const struct hg_scene *scene = &painting->model->scene;
    const struct hg_face_buffer faces = draw_faces(painting->model, camera, false);
    struct hg_probe probe = hg_probe_make(scene, camera, &faces.runs, &test_arena);
    uint8_t *pixels = HG_NEW(&test_arena, uint8_t, (size_t)3 * SIDE * SIDE);
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        const uint32_t face = hg_runs_at(&faces.runs, (int)(i % camera->width), (int)(i / camera->width));
        pixels[3 * i + (face == HG_NONE || hg_scene_object_of(scene, face) > 0)] = UINT8_MAX;
    }

    probe.stacking = &(struct hg_stacking){0};
    probe.image = &(struct hg_image){SIDE, SIDE, 3, pixels};
    return hg_dabs_find(&painting->painter, &probe, &test_arena);
}

static struct hg_screen_point centre_of(const struct hg_quad *quad)
{
    return hg_quad_point(quad, 0.5F, 0.5F);
}

/* In thousandths. */
static double size_of(const struct hg_quad *quad)
{
    return sqrt(fabs((double)quad->across.x * quad->down.y - (double)quad->across.y * quad->down.x)) * 1000 / SIDE;
}

/* A wall that fills the picture, 300 units square, and if asked a plate in front of its left half. */
static struct model *wall(bool with_plate)
{
    struct model *model = model_new();
    model_rectangle(model, VEC(0, 0, 500), SIDE, SIDE);
    model->object = "plate";
    if (with_plate)
        model_rectangle(model, VEC(0, 0, 0), SIDE / 2.0, SIDE);
    model_finish(model);
    model_set(model, "level-of-detail", "no");
    return model;
}

static struct hg_dabs dabs_on(struct model *model, const char *name, const char *value)
{
    const struct hg_camera camera = pixel_camera(SIDE, SIDE);
    model_set(model, name, value);
    return dabs_in(painting_of(model), &camera);
}

START_TEST(particles_are_counted_by_object_by_area_or_by_face)
{
    ck_assert_uint_eq(dabs_on(wall(false), "dabs", "777").quads.count, 777);
    ck_assert_uint_eq(dabs_on(wall(false), "dab-density", "0.01").quads.count, 900);

    struct model *strips = model_new();
    for (int i = 0; i < 20; i++)
        model_rectangle(strips, VEC(i * i * 0.75, 0, 0), (2 * i + 1) * 0.75, SIDE);
    model_finish(strips);
    model_set(strips, "level-of-detail", "no");
    const struct hg_dabs dabs = dabs_on(strips, "dabs-per-face", "3:5");
    int counts[20] = {0};
    int tally[6] = {0};
    for (size_t i = 0; i < dabs.quads.count; i++)
        counts[hg_cell(sqrt(centre_of(&dabs.quads.items[i]).x / 0.75), 20)]++;
    for (int i = 0; i < 20; i++)
        tally[HG_MIN(counts[i], 5)] += counts[i] <= 5;
    ck_assert(tally[3] > 0 && tally[4] > 0 && tally[5] > 0 && tally[3] + tally[4] + tally[5] == 20);

    model_set(strips, "dabs-per-face", "50000000");
    struct hg_painter painter;
    ASSERT_OK(hg_painter_prepare(&strips->context, &painter, &test_error));
    ASSERT_REFUSED(hg_painter_pose(&strips->context, &painter, &test_error), "1e+09 particles");
}
END_TEST

START_TEST(size_angle_and_alpha_fill_their_ranges)
{
    struct model *model = wall(false);
    model_set(model, "dab-size", "10:30");
    model_set(model, "dab-sizes", "3");
    model_set(model, "dab-flow", "screen");
    model_set(model, "dab-angle", "20:50");
    model_set(model, "dab-alpha", "0.25:0.5");
    const struct hg_dabs dabs = dabs_on(model, "dabs", "2000");

    struct hg_box box = HG_EMPTY_BOX;
    for (const struct hg_quad *quad = dabs.quads.items; quad < dabs.quads.items + dabs.quads.count; quad++) {
        ASSERT_NEAR(remainder(size_of(quad), 10), 0, 1e-3);
        hg_box_include(&box,
                       VEC(size_of(quad), atan2f(-quad->across.y, quad->across.x) / HG_DEGREE, 100 * quad->tint[3]));
    }
    ck_assert_double_lt(hg_distance(box.low, VEC(10, 20, 25)), 0.2);
    ck_assert_double_lt(hg_distance(box.high, VEC(30, 50, 50)), 0.2);
}
END_TEST

START_TEST(hidden_particles_are_culled_and_take_no_colour_from_what_hides_them)
{
    const struct hg_dabs dabs = dabs_on(wall(true), "dabs", "3000");
    int on_wall = 0;
    for (const struct hg_quad *quad = dabs.quads.items; quad < dabs.quads.items + dabs.quads.count; quad++) {
        const bool is_far = centre_of(quad).nearness < -1250.0 / SIDE;
        on_wall += is_far;
        ASSERT_NEAR(quad->tint[!is_far] * HG_NEUTRAL_GREY, 1, 1e-5);
        ck_assert(quad->tint[is_far] == 0 && (!is_far || centre_of(quad).x > SIDE / 2.0 - 8));
    }
    ASSERT_NEAR(on_wall, 1540, 45);
}
END_TEST

/* The runs of equal size and depth in the order that they are laid, as letters: capitals are large, and F is far. */
static const char *laying_order(const char *order)
{
    struct model *model = wall(true);
    model_set(model, "dab-size", "10:40");
    model_set(model, "dab-sizes", "2");
    model_set(model, "dab-order", order);
    const struct hg_dabs dabs = dabs_on(model, "dabs", "400");
    const uint32_t *sorted = hg_quads_sort(&dabs.quads, &test_arena);

    char *letters = HG_NEW(&test_arena, char, dabs.quads.count + 1);
    size_t count = 0;
    for (size_t i = 0; i < dabs.quads.count; i++) {
        const struct hg_quad *quad = &dabs.quads.items[sorted[i]];
        const char letter = "nNfF"[2 * (centre_of(quad).nearness < -1250.0 / SIDE) + (size_of(quad) > 15)];
        if (count == 0 || letters[count - 1] != letter)
            letters[count++] = letter;
    }
    return letters;
}

START_TEST(each_of_the_three_orders)
{
    ck_assert_str_eq(laying_order("size-z"), "FNfn");
    ck_assert_str_eq(laying_order("z-size"), "FfNn");

    const char *by_size = laying_order("size");
    const size_t large = strspn(by_size, "FN");
    ck_assert_uint_gt(large, 20);
    ck_assert_uint_eq(large + strspn(by_size + large, "fn"), strlen(by_size));
}
END_TEST

START_TEST(coverage_holds_at_any_distance)
{
    struct model *model = model_new();
    model_rectangle(model, VEC(-1e4, -1e4, 0), 2e4, 2e4);
    model_finish(model);
    model_set(model, "dab-alpha", "1");
    model_set(model, "dab-coverage", "3");
    const struct painting *painting = painting_of(model);
    for (int power = 0; power < 5; power++) {
        const struct hg_camera camera =
            camera_of((struct hg_view){.eye = {0, 0, pow(9, power)}, .fov = 40}, SIDE, SIDE);
        const struct hg_dabs dabs = dabs_in(painting, &camera);
        double weight = 0;
        for (const struct hg_quad *quad = dabs.quads.items; quad < dabs.quads.items + dabs.quads.count; quad++) {
            const struct hg_screen_point centre = centre_of(quad);
            weight += fmax(fabs(centre.x - SIDE / 2.0), fabs(centre.y - SIDE / 2.0)) < SIDE / 2.0 ? quad->tint[3] : 0;
        }
        ASSERT_NEAR(weight * painting->painter.hands[0].mean_area / 1e6, 3, 0.15);
    }
}
END_TEST

struct named {
    uint64_t name;
    const struct hg_quad *quad;
};

static int compare_names(const void *left, const void *right)
{
    return HG_COMPARE(((const struct named *)left)->name, ((const struct named *)right)->name);
}

/* The most that any dab changes from one frame to the next, as x: its place, y: its alpha, z: its alpha when new. */
static void compare_frames(const struct hg_dabs *before, const struct hg_dabs *after, struct hg_box *changes, int *born)
{
    struct named *known = HG_NEW(&test_arena, struct named, before->quads.count);
    for (size_t i = 0; i < before->quads.count; i++)
        known[i] = (struct named){before->names.items[i], &before->quads.items[i]};
    hg_sort(known, before->quads.count, sizeof *known, compare_names);

    for (size_t i = 0; i < after->quads.count; i++) {
        const struct hg_quad *quad = &after->quads.items[i];
        const struct named *old = bsearch(&(struct named){.name = after->names.items[i]}, known, before->quads.count,
                                          sizeof *known, compare_names);
        *born += !old;
        hg_box_include(changes, old ? VEC(hg_screen_distance(centre_of(quad), centre_of(old->quad)),
                                          fabsf(quad->tint[3] - old->quad->tint[3]), 0)
                                    : VEC(0, 0, quad->tint[3]));
    }
}

/* A ring hides parts of itself, so dabs come into view past an edge as well as round the outline. */
START_TEST(no_dab_jumps_or_appears_at_full_strength)
{
    struct model *model = model_new();
    model_torus(model, 24);
    model_finish(model);
    model_set(model, "dab-alpha", "1");
    const struct painting *painting = painting_of(model);

    for (int zooming = 0; zooming < 2; zooming++) {
        struct hg_box changes = HG_EMPTY_BOX;
        struct hg_dabs before = {0};
        int born = 0;
        for (int frame = 0; frame < 30; frame++) {
            const struct hg_vec3 eye = zooming ? VEC(0, 0, 7 * pow(1.01, frame))
                                               : hg_rotate(VEC(0, 0, 7), VEC(0, 1, 0), (60 + 0.5 * frame) * HG_DEGREE);
            const struct hg_camera camera = camera_of((struct hg_view){.eye = eye, .fov = 28}, SIDE, SIDE);
            const struct hg_dabs dabs = dabs_in(painting, &camera);
            if (frame > 0) {
                compare_frames(&before, &dabs, &changes, &born);
                compare_frames(&dabs, &before, &changes, &born);
            }
            before = dabs;
        }
        ck_assert_int_gt(born, 500);
        ck_assert_double_lt(changes.high.x, 1.6); /* the surface itself moves by up to 1.4 pixels */

        ck_assert_double_lt(changes.high.y, 0.6);
        ck_assert_double_lt(changes.high.z, 0.5);
    }
}
END_TEST

Suite *dabs_suite(void)
{
    return SUITE("dabs", particles_are_counted_by_object_by_area_or_by_face, size_angle_and_alpha_fill_their_ranges,
                 hidden_particles_are_culled_and_take_no_colour_from_what_hides_them, each_of_the_three_orders,
                 coverage_holds_at_any_distance, no_dab_jumps_or_appears_at_full_strength);
}
