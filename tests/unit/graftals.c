#include "support.h"

#include "curved/round.h"
#include "graftal/draw.h"
#include "graftal/outward.h"
#include "graftal/place.h"
#include "graftal/stance.h"
#include "lines/strokes/veil.h"

#define ASSERT_VEC(vector, x, y, z) ASSERT_NEAR(hg_distance(vector, VEC(x, y, z)), 0, 1e-7)

static const struct hg_habit fading = {.fades = true, .fade_range = {0, 1}};

static struct hg_stood stand_at(const struct hg_habit *habit, struct hg_vec3 normal, struct hg_vec3 view)
{
    const struct hg_sprout sprout = {VEC(1, 2, 3), normal, .growth = 1, .lean = {1, 0}};
    return hg_stand_upright(&(struct hg_stand){habit, &sprout, VEC(0, 1, 0), view, 0.5, 2});
}

/* n × v is (-0.8, 0, 0), so x is (-1, 0, 0). */
START_TEST(the_four_corners_are_the_papers)
{
    const struct hg_stood stood = stand_at(&fading, VEC(0, 0.8, 0.6), VEC(0, 0, -1));
    ASSERT_VEC(stood.corners[2], 0.5, 2, 3);
    ASSERT_VEC(hg_add(stood.corners[2], hg_sub(stood.corners[1], stood.corners[0])), 1.5, 2, 3);
    ASSERT_VEC(stood.corners[0], 0.5, 2.4, 3.3);
    ASSERT_VEC(stood.corners[1], 1.5, 2.4, 3.3);
}

START_TEST(alpha_is_one_less_the_cosine_where_the_graftal_asks)
{
    const struct hg_habit solid = {.fade_range = {0, 1}};
    const struct hg_habit narrow = {.fades = true, .fade_range = {0.5, 0.9}};
    ASSERT_NEAR(stand_at(&fading, VEC(0, 1, 0), VEC(0, 0, -1)).alpha, 1, 1e-6);
    ASSERT_NEAR(stand_at(&fading, VEC(0, 0.8, 0.6), VEC(0, 0, -1)).alpha, 0.4, 1e-6);
    ASSERT_NEAR(stand_at(&fading, VEC(0, 0.8, -0.6), VEC(0, 0, -1)).alpha, 0.4, 1e-6);
    ASSERT_NEAR(stand_at(&solid, VEC(0, 0.8, 0.6), VEC(0, 0, -1)).alpha, 1, 1e-6);
    ASSERT_NEAR(stand_at(&narrow, VEC(0, 0.8, 0.6), VEC(0, 0, -1)).alpha, 0.75, 1e-6);
}

START_TEST(a_normal_at_the_eye_gives_no_nan_and_shows_no_spin)
{
    const struct hg_habit solid = {.fade_range = {0, 1}};
    const double tilts[] = {0, 1e-300, 1e-9, -0.01, 0.07};
    for (size_t i = 0; i < HG_COUNT(tilts); i++) {
        const struct hg_stood stood = stand_at(&solid, hg_normalize(VEC(tilts[i], 0, 1)), VEC(0, 0, -1));
        ck_assert(hg_in_range(stood.corners[0]) && hg_in_range(stood.corners[1]) && hg_in_range(stood.corners[2]));
        ck_assert(stood.alpha == 0);
    }
}

/* White squares. Their tones differ, which tells one from another in any frame. */
static bool load_squares(const char *folder, const struct hg_context *context, struct hg_library *library,
                         struct hg_error *error)
{
    struct hg_arena *arena = context->memory;
    static uint8_t white[4 * 64 * 64];
    memset(white, UINT8_MAX, sizeof white);
    struct hg_kind kind = {"red", .image = {64, 64, 4, white}, .scale = 0.2, .cover = 1,
                           .habit = {.fade_range = {0, 1}, .tint = HG_TINT_INK, .ink = {1, 0, 0}}};
    *library = (struct hg_library){.folder = folder ? folder : "squares"};
    HG_PUSH(arena, &library->kinds, kind);
    kind.name = "varied";
    kind.habit = (struct hg_habit){.fade_range = {0, 1}, .tone_variation = 1, .tint = HG_TINT_INK, .ink = {0.5F}};
    HG_PUSH(arena, &library->kinds, kind);
    return hg_arena_ok(arena, error);
}

static void set(struct model *model, const char *name, const char *value)
{
    HG_PUSH(&test_arena, &model->context.command_line, (struct hg_setting){HG_NONE, name, value});
}

static void decorate(struct model *model)
{
    struct hg_chunk_list chunks = {0};
    hg_scene_write(&model->scene, &chunks, &test_arena);
    ASSERT_OK(hg_graftals_place(&model->context, load_squares, NULL, &chunks, &test_error));
    ASSERT_OK(hg_scene_read(&chunks, &test_arena, &model->scene, &test_error));
}

/* 4 by 2, with its left quarter in 64 strips. */
START_TEST(density_is_by_area_whatever_the_tessellation)
{
    struct model *model = model_new();
    for (int i = 0; i < 64; i++)
        model_rectangle(model, VEC(i / 64.0, 0, 0), 1 / 64.0, 2);
    model_rectangle(model, VEC(1, 0, 0), 3, 2);
    model_finish(model);
    set(model, "graftal", "red");
    set(model, "graftal-density", "250");
    decorate(model);

    int quarters[4] = {0};
    ck_assert_uint_eq(model->scene.graftal_count, 2000);
    for (size_t i = 0; i < model->scene.graftal_count; i++)
        quarters[hg_cell(hg_graftal_position(&model->scene.mesh, &model->scene.graftals[i]).x, 4)]++;
    for (int i = 0; i < 4; i++)
        ASSERT_NEAR(quarters[i], 500, 15);
}

START_TEST(outside_is_found_however_faces_are_wound)
{
    struct model *model = model_new();
    model->flips = 0x2d;
    model_box(model, VEC(-1, -1, -1), VEC(1, 1, 1));
    POLYGON(model, {5, -9, 0}, {6, -9, 0}, {5, -9, 1});
    model_rectangle(model, VEC(9, 0, 0), 1, 1);
    model_finish(model);

    const struct hg_mesh *mesh = &model->scene.mesh;
    const uint8_t *sides = hg_outward_sides(&model->scene, &test_arena);
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const struct hg_vec3 centre = hg_mesh_centre(mesh, t);
        const double outward = hg_dot(hg_mesh_plane(mesh, t).normal, centre.x > 5 ? VEC(0, 1, 0) : centre);
        ck_assert_int_eq(sides[t], centre.x > 9 ? HG_BOTH_SIDES : outward > 0 ? HG_FRONT : HG_BACK);
    }
}

/* Loop's rules leave the inside of a flat, even grid where it is. */
START_TEST(rounding_keeps_each_graftal_in_its_place)
{
    struct model *model = model_new();
    for (int i = 0; i < 64; i++)
        model_rectangle(model, VEC(i % 8, i >> 3, 0), 1, 1);
    model_finish(model);
    set(model, "graftal", "red");
    set(model, "graftal-count", "400");
    model_set(model, "round", "always");
    decorate(model);

    struct hg_scene rounded;
    ASSERT_OK(hg_round_scene(&model->context, &rounded, &test_error));
    ck_assert_uint_eq(rounded.mesh.triangle_count, 64 * model->scene.mesh.triangle_count);
    ck_assert_uint_eq(rounded.graftal_count, 400);
    for (size_t i = 0; i < rounded.graftal_count; i++) {
        const struct hg_vec3 before = hg_graftal_position(&model->scene.mesh, &model->scene.graftals[i]);
        if (fmax(fabs(before.x - 4), fabs(before.y - 4)) < 2)
            ASSERT_NEAR(hg_distance(before, hg_graftal_position(&rounded.mesh, &rounded.graftals[i])), 0, 1e-9);
    }
}

/*
 * A wall at depth 5 that ends at x = 20.5, painted black on white, and a stroke at that depth along y = 20. A red
 * graftal, 20 pixels square from (10, 10), stands on a face that is seen edge on.
 */
static const uint8_t *draw_square_at(double depth, struct hg_frame *frame)
{
    struct model *model = model_new();
    model_rectangle(model, VEC(-5, -5, 5), 25.5, 50);
    POLYGON(model, {19, 10, depth - 1}, {21, 10, depth - 1}, {21, 10, depth + 1}, {19, 10, depth + 1});
    model_finish(model);
    set(model, "graftal", "red@1");
    set(model, "graftal-size", "20");
    decorate(model);

    *frame = (struct hg_frame){.camera = pixel_camera(40, 40)};
    const struct hg_face_buffer faces = draw_faces(model, &frame->camera, true);
    const float level = (float)hg_camera_project(&frame->camera, VEC(0, 0, 5)).nearness;
    const struct hg_strokes strokes = {1,
                                       (uint32_t[]){0},
                                       2,
                                       (uint32_t[]){0, 2},
                                       2,
                                       (struct hg_stroke_point[]){{0, 20, level}, {40, 20, level}},
                                       (uint8_t[]){1, 1},
                                       .marks = NULL};
    uint8_t *pixels =
        hg_colour_add(frame, (struct hg_colour_image){{40, 40, 3, NULL}, .window = {0, 0, 40, 40}}, &test_error);
    for (size_t i = 0; i < (size_t)3 * 40 * 40; i++)
        pixels[i] = i / 3 % 40 < 20 ? 0 : i / 3 % 40 == 20 ? 128 : 255;

    struct hg_foliage foliage;
    ASSERT_OK(hg_frame_put(frame, &hg_face_layout, &faces, &test_error));
    ASSERT_OK(hg_frame_put(frame, &hg_stroke_layout, &strokes, &test_error));
    ASSERT_OK(hg_foliage_prepare(&model->context, &foliage, &test_error));
    ASSERT_OK(hg_foliage_pose(&model->context, &foliage, &test_error));
    ASSERT_OK(hg_foliage_draw(&foliage, frame, &test_error));
    return pixels + (size_t)3 * 40 * 20;
}

static void assert_pixel(const uint8_t *row, size_t x, const int rgb[3])
{
    for (size_t c = 0; c < 3; c++)
        ASSERT_NEAR(row[3 * x + c], rgb[c], 2);
}

START_TEST(a_mesh_hides_a_graftal_and_leaves_no_halo)
{
    struct hg_frame frame;
    struct hg_veil veil;
    const uint8_t *row = draw_square_at(8, &frame);
    assert_pixel(row, 15, (int[]){0, 0, 0});
    assert_pixel(row, 20, (int[]){128, 0, 0}); /* half wall and half graftal, with none of the white left */
    assert_pixel(row, 25, (int[]){255, 0, 0});
    assert_pixel(row, 35, (int[]){255, 255, 255});
    ASSERT_OK(hg_veil_get(&frame, &veil, &test_error));
    ASSERT_NEAR(hg_veil_opening(&veil, 25, 20), 1, 1e-6);
    hg_arena_free(&frame.memory);
}

START_TEST(a_graftal_hides_a_mesh_and_its_stroke)
{
    struct hg_frame frame;
    struct hg_strokes strokes;
    const uint8_t *row = draw_square_at(3, &frame);
    assert_pixel(row, 15, (int[]){255, 0, 0});
    assert_pixel(row, 20, (int[]){255, 0, 0});

    ASSERT_OK(hg_frame_get(&frame, &hg_stroke_layout, &strokes, &test_error));
    ASSERT_OK(hg_veil_cut(&frame, &strokes, &test_error));
    ck_assert_uint_eq(strokes.count, 2);
    ASSERT_NEAR(strokes.points[1].x, 10, 0.5);
    ASSERT_NEAR(strokes.points[2].x, 30, 0.5);
    hg_arena_free(&frame.memory);
}

static struct hg_foliage furry_torus(const char *spread, const char *has_detail)
{
    struct model *model = model_new();
    struct hg_foliage foliage;
    model_torus(model, 12);
    model_finish(model);
    set(model, "graftal", "varied");
    set(model, "graftal-count", "300");
    set(model, "graftal-size", "0.22");
    set(model, "graftal-spread", spread);
    set(model, "level-of-detail", has_detail);
    decorate(model);
    ASSERT_OK(hg_foliage_prepare(&model->context, &foliage, &test_error));
    ASSERT_OK(hg_foliage_pose(&model->context, &foliage, &test_error));
    return foliage;
}

static struct hg_quads quads_from(const struct hg_foliage *foliage, double degrees, double distance)
{
    const struct hg_vec3 eye = hg_rotate(VEC(0, 0.2 * distance, distance), VEC(0, 1, 0), degrees * HG_DEGREE);
    const struct hg_camera camera = camera_of((struct hg_view){.eye = eye, .fov = 40}, 400, 400);
    return hg_foliage_quads(foliage, &camera, NULL, &test_arena);
}

/* The most that any graftal does from one frame to the next. */
struct unrest {
    double move, fade; /* pixels, at a corner and times its alpha; and alpha */
    size_t arrivals;
};

static void compare_frames(const struct hg_quads *from, const struct hg_quads *to, struct unrest *unrest)
{
    for (const struct hg_quad *quad = to->items; quad && quad < to->items + to->count; quad++) {
        const struct hg_quad *old = NULL;
        for (size_t i = 0; i < from->count && !old; i++)
            old = from->items[i].tint[0] == quad->tint[0] ? &from->items[i] : NULL;
        unrest->arrivals += !old;
        unrest->fade = fmax(unrest->fade, fabsf(quad->tint[3] - (old ? old->tint[3] : 0)));
        for (int k = 0; old && k < 4; k++) {
            const float u = (float)(k & 1);
            const float v = (float)(k >> 1);
            unrest->move = fmax(
                unrest->move, quad->tint[3] * hg_screen_distance(hg_quad_point(quad, u, v), hg_quad_point(old, u, v)));
        }
    }
}

static struct unrest watch(const struct hg_foliage *foliage, double degrees_a_frame, double zoom_a_frame)
{
    struct unrest unrest = {0};
    struct hg_quads last = quads_from(foliage, 0, 5);
    for (int frame = 1; frame <= 240; frame++) {
        const struct hg_quads next = quads_from(foliage, frame * degrees_a_frame, 5 * pow(zoom_a_frame, frame));
        compare_frames(&last, &next, &unrest);
        compare_frames(&next, &last, &unrest);
        last = next;
    }
    return unrest;
}

/* The torus itself moves by up to 2 pixels a frame in the turn, and 2.5 in the zoom. Desire also makes them grow and
 * shrink. */
START_TEST(none_jumps_or_appears_at_full_strength)
{
    for (int i = 0; i < 4; i++) {
        const struct hg_foliage foliage = furry_torus(i < 2 ? "even" : "desire", "yes");
        const struct unrest unrest = i % 2 ? watch(&foliage, 0, 1.015) : watch(&foliage, 0.5, 1);
        ck_assert_msg(unrest.arrivals > 10 && unrest.move < (i < 2 ? 4 : 6) && unrest.fade < (i < 2 ? 0.25 : 0.5),
                      "case %d: %zu arrive, moving %g and fading %g", i, unrest.arrivals, unrest.move, unrest.fade);
    }
}

/* A graftal is 0.22 high: 4.5 pixels from 27 units, and half a pixel from 240. */
START_TEST(distant_graftals_thin_out_and_then_cost_nothing)
{
    const struct hg_foliage thinned = furry_torus("even", "yes");
    const struct hg_foliage whole = furry_torus("even", "no");
    ASSERT_NEAR((double)quads_from(&thinned, 0, 27).count, 1.6 * 300 / 4, 15);
    ck_assert_uint_eq(quads_from(&thinned, 0, 240).capacity, 0);
    ck_assert_uint_gt(quads_from(&whole, 0, 240).count, 290);
}

Suite *graftals_suite(void)
{
    return SUITE("graftals", the_four_corners_are_the_papers, alpha_is_one_less_the_cosine_where_the_graftal_asks,
                 a_normal_at_the_eye_gives_no_nan_and_shows_no_spin, density_is_by_area_whatever_the_tessellation,
                 outside_is_found_however_faces_are_wound, rounding_keeps_each_graftal_in_its_place,
                 a_mesh_hides_a_graftal_and_leaves_no_halo, a_graftal_hides_a_mesh_and_its_stroke,
                 none_jumps_or_appears_at_full_strength, distant_graftals_thin_out_and_then_cost_nothing);
}
