/* The viewer's work on graftals: painting one, keeping it in a library, and editing an object's lists. */
#include "support.h"

#include "viewer/edit/decor.h"
#include "viewer/edit/shelf.h"
#include "viewer/edit/sketch.h"

#include <stdlib.h>
#include <unistd.h>

static const struct hg_sketch_pen red = {{1, 0, 0}, 20, false};

static void draw_line(struct hg_sketch *sketch, struct hg_sketch_pen pen, struct hg_nib from, struct hg_nib to)
{
    hg_sketch_press(sketch, pen, from);
    hg_sketch_move(sketch, to);
    hg_sketch_lift(sketch);
}

static const uint8_t *texel(const struct hg_sketch *sketch, int x, int y)
{
    return sketch->pixels[y * HG_SKETCH_SIDE + x];
}

static double width_at(const struct hg_sketch *sketch, int x)
{
    double width = 0;
    for (int y = 0; y < HG_SKETCH_SIDE; y++)
        width += texel(sketch, x, y)[3] / 255.0;
    return width;
}

START_TEST(pressure_sets_the_width_to_a_share_of_a_texel)
{
    struct hg_sketch *sketch = HG_NEW(&test_arena, struct hg_sketch, 1);
    draw_line(sketch, red, (struct hg_nib){{20.5, 100.3}, 0}, (struct hg_nib){{220.5, 100.3}, 1});
    for (int x = 35; x < 220; x += 13)
        ASSERT_NEAR(width_at(sketch, x), 20 * (x - 20) / 200.0, 0.15);
    ck_assert_mem_eq(texel(sketch, 120, 95), ((uint8_t[]){255, 0, 0}), 3); /* the soft rim has no dark fringe */
    ck_assert(texel(sketch, 120, 95)[3] > 0 && texel(sketch, 120, 95)[3] < 255);
    hg_arena_free(&sketch->memory);
}

START_TEST(a_corner_between_touches_is_rounded)
{
    struct hg_sketch *sketch = HG_NEW(&test_arena, struct hg_sketch, 1);
    hg_sketch_press(sketch, (struct hg_sketch_pen){.width = 4}, (struct hg_nib){{20, 20}, 1});
    hg_sketch_move(sketch, (struct hg_nib){{180, 20}, 1});
    hg_sketch_move(sketch, (struct hg_nib){{180, 1e9}, 1});
    hg_sketch_undo(sketch);
    ck_assert(hg_sketch_is_blank(sketch));

    hg_sketch_press(sketch, (struct hg_sketch_pen){.width = 4}, (struct hg_nib){{20, 20}, 1});
    hg_sketch_move(sketch, (struct hg_nib){{180, 20}, 1});
    hg_sketch_move(sketch, (struct hg_nib){{180, 180}, 1});
    hg_sketch_lift(sketch);
    ck_assert_int_eq(texel(sketch, 180, 20)[3], 0);
    ck_assert_int_eq(texel(sketch, 160, 40)[3], 255);
    ck_assert_int_eq(texel(sketch, 180, 179)[3], 255);
    hg_arena_free(&sketch->memory);
}

START_TEST(erasing_and_clearing_are_undone)
{
    struct hg_sketch *sketch = HG_NEW(&test_arena, struct hg_sketch, 1);
    draw_line(sketch, red, (struct hg_nib){{20, 90}, 0.4}, (struct hg_nib){{220, 110}, 1});
    const void *line = hg_arena_copy(&test_arena, sketch->pixels, sizeof sketch->pixels);
    draw_line(sketch, (struct hg_sketch_pen){.width = 9, .erases = true}, (struct hg_nib){{120, -50}, 1},
              (struct hg_nib){{120, 400}, 1});
    ck_assert(width_at(sketch, 120) == 0 && width_at(sketch, 130) > 10);
    hg_sketch_clear(sketch);
    ck_assert(hg_sketch_is_blank(sketch));
    hg_sketch_undo(sketch);
    ck_assert(width_at(sketch, 120) == 0 && width_at(sketch, 130) > 10);
    hg_sketch_undo(sketch);
    ck_assert(memcmp(sketch->pixels, line, sizeof sketch->pixels) == 0);
    hg_arena_free(&sketch->memory);
}

START_TEST(a_graftal_that_cannot_be_saved_changes_nothing)
{
    char folder[] = "/tmp/hanga-shelf-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    const char *own = hg_arena_format(&test_arena, "%s/own", folder);
    struct hg_document document = {.folder = "/"};
    ASSERT_REFUSED(hg_shelf_add(&document, own, &(struct hg_kind){.name = "a b"}, &test_error), "cannot name");
    ck_assert_ptr_null(hg_shelf_folder(&document, own));

    hg_document_set(&document, HG_SCENE_SECTION, "graftal-library", folder);
    ASSERT_REFUSED(hg_shelf_add(&document, own, &(struct hg_kind){.name = "dot"}, &test_error), "library.xml");
    ck_assert_str_eq(hg_shelf_folder(&document, own), folder);
    ck_assert_int_eq(rmdir(folder), 0);
    hg_document_free(&document);
}

/* Two boxes of six polygons each. The second is the one that is edited. */
struct garden {
    struct model *model;
    struct hg_document document;
    struct hg_decor decor;
};

enum { SECOND_BOX = 12 }; /* its first triangle */

static struct garden *garden_with(const char *const *keys)
{
    struct garden *garden = HG_NEW(&test_arena, struct garden, 1);
    garden->document.folder = "/";
    garden->model = model_new();
    garden->model->object = "first";
    model_box(garden->model, VEC(0, 0, 0), VEC(1, 1, 1));
    garden->model->object = "second";
    model_box(garden->model, VEC(2, 0, 0), VEC(3, 1, 1));
    for (; *keys; keys += 2)
        model_set_for(garden->model, HG_NONE, keys[0], keys[1]);
    model_finish(garden->model);
    return garden;
}

static bool read_decor(struct garden *garden)
{
    const struct model *model = garden->model;
    const struct hg_setting_list asked = {model->builder.settings.items, .count = model->builder.settings.count};
    return hg_decor_read(&garden->document, &model->scene, asked, 1, &test_arena, &garden->decor, &test_error);
}

static void expect_keys(struct garden *garden, struct hg_decor decor, const char *keys)
{
    hg_decor_write(&decor, &garden->document);
    ck_assert_str_eq(hg_document_text(&garden->document, "/", &test_arena),
                     hg_arena_format(&test_arena, "[object second]\n%s", keys));
}

START_TEST(a_single_keeps_the_lists_in_step_and_counts_from_the_object)
{
    struct garden *garden = garden_with(
        HG_CHOICES("graftal", "fur, leaf@2, leaf@11", "graftal-density", "3, auto", "graftal-tint", "none, bark"));
    ASSERT_OK(read_decor(garden));
    hg_decor_place(&garden->decor, "blossom", SECOND_BOX + 3);
    expect_keys(garden, garden->decor, "graftal = fur, leaf@5, blossom@1\ngraftal-tint = none, bark, auto\n");
    hg_document_free(&garden->document);
}

START_TEST(a_single_is_kept_small_in_a_close_view)
{
    for (int is_close = 0; is_close < 2; is_close++) {
        struct hg_camera camera = {
            {.eye = {0, 0, 90}, .up = {0, 1, 0}, .ortho = is_close ? 0.5 : 50, .near = 1}, .width = 9, .height = 9};
        struct garden *garden = garden_with(HG_CHOICES("seed", "1"));
        ASSERT_OK(hg_camera_set_up(&camera, &test_error) && read_decor(garden));
        const struct hg_vec3 corner = hg_mesh_corner(&garden->decor.scene->mesh, SECOND_BOX, 0);
        hg_decor_click(&garden->decor, &(struct hg_kind){"leaf", .scale = 0.15}, SECOND_BOX, corner, &camera);
        ck_assert(garden->decor.requests.items->has_point == is_close);
        ck_assert_double_eq(hg_amount_of(garden->decor.requests.items->size, 1), is_close ? 0.04 : 1);
        hg_document_free(&garden->document);
    }
}

START_TEST(singles_on_one_face_come_and_go_one_at_a_time)
{
    static const char *const steps[] = {"graftal = leaf@0\n",
                                        "graftal = leaf@0, leaf@0\ngraftal-count = auto, 2\n",
                                        "graftal = leaf@0, leaf@0\ngraftal-count = auto, 3\n",
                                        "graftal = leaf@0, leaf@0\ngraftal-count = auto, 2\n",
                                        "graftal = leaf@0\ngraftal-count = auto\n",
                                        "graftal = none\ngraftal-count = auto\n"};
    struct garden *garden = garden_with(HG_CHOICES("seed", "1"));
    for (size_t i = 0; i < HG_COUNT(steps); i++) {
        ASSERT_OK(read_decor(garden));
        (i < 3 ? hg_decor_place : hg_decor_pluck)(&garden->decor, "leaf", SECOND_BOX);
        expect_keys(garden, garden->decor, steps[i]);
    }
    hg_document_free(&garden->document);
}

START_TEST(a_drag_scales_what_is_set_down_to_none)
{
    const char *amount = NULL;
    struct garden *garden =
        garden_with(HG_CHOICES("graftal", "fur, leaf", "graftal-density", "1.5", "graftal-count", "auto, 10"));
    const struct {
        const char *name;
        double up;
        const char *keys;
    } drags[] = {
        {"fur", 1.0 / 3, "graftal = fur, leaf\ngraftal-density = 6, 1.5\n"},
        {"leaf", -1.0 / 9, "graftal = fur, leaf\ngraftal-count = auto, 4\n"},
        {"fur", -0.5, "graftal = leaf\ngraftal-count = 10\n"},
        {"tuft", 1.0 / 6,
         "graftal = fur, leaf, tuft\ngraftal-density = 1.5, 1.5, 25%\ngraftal-count = auto, 10, auto\n"},
        {"tuft", -0.1, "graftal = fur, leaf\n"},
    };
    ASSERT_OK(read_decor(garden));
    for (size_t i = 0; i < HG_COUNT(drags); i++) {
        garden->document.draft.count = 0;
        expect_keys(garden, hg_decor_thicken(&garden->decor, drags[i].name, drags[i].up, &amount), drags[i].keys);
    }
    hg_document_free(&garden->document);
}

START_TEST(what_a_stream_may_have_brought_is_removed_too)
{
    struct garden *garden = garden_with(HG_CHOICES("graftal", "leaf, fur", "graftal-count", "9, 4"));
    hg_document_set(&garden->document, (struct hg_section){"input", ""}, "file", "/bush.hgs");
    ASSERT_OK(read_decor(garden));
    hg_decor_strip(&garden->decor, "leaf");
    hg_decor_strip(&garden->decor, "leaf");
    garden->document.draft.count = 0;
    expect_keys(garden, garden->decor, "graftal = fur\ngraftal-count = 4\ngraftal-remove = leaf\n");
    hg_document_free(&garden->document);
}

START_TEST(a_later_section_that_would_overrule_is_named)
{
    struct garden *garden = garden_with(HG_CHOICES("seed", "1"));
    hg_document_set(&garden->document, (struct hg_section){"object", "second"}, "seed", "2");
    hg_document_set(&garden->document, (struct hg_section){"object", "f*"}, "graftal", "fur");
    ASSERT_OK(read_decor(garden));
    hg_document_set(&garden->document, (struct hg_section){"object", "s*"}, "graftal", "fur");
    ASSERT_REFUSED(read_decor(garden), "[object s*] overrules");
    hg_document_free(&garden->document);
}

Suite *decorating_suite(void)
{
    return SUITE("decorating", pressure_sets_the_width_to_a_share_of_a_texel, a_corner_between_touches_is_rounded,
                 erasing_and_clearing_are_undone, a_graftal_that_cannot_be_saved_changes_nothing,
                 a_single_keeps_the_lists_in_step_and_counts_from_the_object, a_single_is_kept_small_in_a_close_view,
                 singles_on_one_face_come_and_go_one_at_a_time, a_drag_scales_what_is_set_down_to_none,
                 what_a_stream_may_have_brought_is_removed_too, a_later_section_that_would_overrule_is_named);
}
