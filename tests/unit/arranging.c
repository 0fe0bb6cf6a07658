/* What the window's page for arranging does to a document, and which changes need no loading. */
#include "drafts.h"

#include "viewer/edit/grips.h"
#include "viewer/edit/history.h"
#include "viewer/edit/removal.h"
#include "viewer/edit/touches.h"

struct block {
    const char *name;
    struct hg_vec3 foot;
    double width, height;
};

static struct hg_document document;

/* Each object is a square lid, and a wall under its diagonal. */
static struct hg_tableau tableau_of(const char *text, const struct block *blocks, uint32_t count)
{
    static const struct hg_vec3 corners[] = {{-1, 1, -1}, {-1, 1, 1}, {1, 1, 1}, {1, 1, -1}, {-1, 0, -1}, {1, 0, 1}};
    static const uint32_t faces[][3] = {{0, 1, 2}, {0, 2, 3}, {0, 4, 5}};
    struct hg_scene *scene = HG_NEW(&test_arena, struct hg_scene, 1);
    struct hg_vec3 *positions = HG_NEW(&test_arena, struct hg_vec3, (size_t)6 * count);
    struct hg_triangle *triangles = HG_NEW(&test_arena, struct hg_triangle, (size_t)3 * count);
    uint32_t *part_of = HG_NEW(&test_arena, uint32_t, (size_t)3 * count);
    struct hg_part *parts = HG_NEW(&test_arena, struct hg_part, count);
    struct hg_object *objects = HG_NEW(&test_arena, struct hg_object, count);
    struct hg_material *materials = HG_NEW(&test_arena, struct hg_material, count);
    for (uint32_t i = 0; i < count; i++) {
        const struct block block = blocks[i];
        for (uint32_t k = 0; k < 6; k++)
            positions[6 * i + k] =
                hg_add(block.foot, (struct hg_vec3){corners[k].x * block.width / 2, corners[k].y * block.height,
                                                    corners[k].z * block.width / 2});
        for (uint32_t k = 0; k < 9; k++)
            triangles[3 * i + k / 3].corners[k % 3] = 6 * i + faces[k / 3][k % 3];
        parts[i].object = part_of[(size_t)3 * i] = part_of[3 * i + 1] = part_of[3 * i + 2] = i;
        objects[i].name = block.name;
        parts[i].material = i;
        materials[i].name = hg_arena_format(&test_arena, "stuff%u", i);
    }
    *scene = (struct hg_scene){.mesh = {(size_t)6 * count, positions, (size_t)3 * count, triangles, .parts = part_of},
                               .parts = parts,
                               .part_count = count,
                               .materials = materials,
                               .objects = objects,
                               .object_count = count};
    document = document_of(text);
    return (struct hg_tableau){&document, scene, &test_arena};
}

static const struct block beach[] = {{"sand", {0, 0, 0}, 20, 1},
                                     {"isle/rock", {30, 0, 0}, 6, 2},
                                     {"isle/palm", {31, 2, 0}, 1, 5},
                                     {"fox", {4, 1, 0}, 2, 1}};

static struct hg_tableau beach_of(const char *text)
{
    return tableau_of(text, beach, HG_COUNT(beach));
}

static void expect_text(const char *text)
{
    ck_assert_str_eq(hg_document_text(&document, document.folder, &test_arena), text);
    hg_document_free(&document);
}

static void nudge(const struct hg_tableau *tableau, const char *piece, struct hg_nudge how)
{
    struct hg_presence presence;
    ck_assert(hg_piece_presence(tableau, piece, &presence));
    ASSERT_OK(hg_piece_nudge(tableau, piece, &presence, &how, &test_error));
}

START_TEST(a_model_that_was_placed_by_numbers_turns_and_grows_about_its_foot)
{
    const struct hg_tableau tableau = beach_of("[model fox]\ntranslate = 3, 1, 0 ; here\n\n; next\n[model sand]\n");
    nudge(&tableau, "fox", (struct hg_nudge){.factor = 2, .angle = HG_PI / 2});
    expect_text("[model fox]\ntranslate = 4, 1, 2 ; here\nscale = 2\nrotate = 0, 90, 0\n\n; next\n[model sand]\n");
}

START_TEST(what_stands_on_a_piece_goes_along_with_its_keys)
{
    const struct hg_tableau tableau = beach_of(
        "[model sand]\nat = 0, 0, 0\n[model fox]\nat = 4, 1, 0\nstand-on = sand\n[key fox]\nframe = 9\nat = 6, 1, 0\n");
    nudge(&tableau, "sand", (struct hg_nudge){.factor = 1, .angle = HG_PI / 2, .way = {0, 0, 10}});
    expect_text("[model sand]\nat = 0, 0, 10\nrotate = 0, 90, 0\n[model fox]\nat = 0, 1, 6\nstand-on = sand\n"
                "rotate = 0, 90, 0\n[key fox]\nframe = 9\nat = 0, 1, 4\n");
}

START_TEST(a_palm_is_dragged_from_its_island_to_the_sand)
{
    struct hg_hold hold = {
        beach_of("[model sand]\n[model isle]\n"), "isle/palm", .grip = HG_GRIP_BODY,
        .camera = {{.eye = {0, 50, 0}, .up = {0, 0, -1}, .ortho = 100, .near = 1}, .width = 100, .height = 100}};
    ASSERT_OK(hg_camera_set_up(&hold.camera, &test_error));
    ck_assert(hg_piece_presence(&hold.tableau, hold.piece, &hold.presence) && hg_hold_start(&hold));
    ck_assert_int_eq(hg_hold_nudge(&hold, (struct hg_vec2){-15, 0}, false).footing, HG_LEAVES_SUPPORT);
    ck_assert_int_eq(hg_hold_nudge(&hold, (struct hg_vec2){-28, 5}, true).footing, HG_LEAVES_SUPPORT);
    nudge(&hold.tableau, hold.piece, hg_hold_nudge(&hold, (struct hg_vec2){-28, 5}, false));
    expect_text("[model sand]\n[model isle]\n\n[object isle/palm]\nat = 3, 1, 5\nstand-on = sand\n");
}

START_TEST(a_click_goes_one_level_in)
{
    const struct hg_tableau tableau = beach_of("[input]\n[model isle]\n");
    ck_assert_str_eq(hg_piece_choose(&tableau, "isle/palm", NULL), "isle");
    ck_assert_str_eq(hg_piece_choose(&tableau, "isle/palm", "isle"), "isle/palm");
    ck_assert_str_eq(hg_piece_choose(&tableau, "isle/rock", "isle/palm"), "isle/rock");
    ck_assert_str_eq(hg_piece_choose(&tableau, "fox", "isle/palm"), HG_INPUT_PIECE);
    ck_assert_str_eq(hg_piece_choose(&tableau, "fox", HG_INPUT_PIECE), "fox");
    hg_document_free(&document);
}

START_TEST(names_may_start_with_a_slash_and_hiding_keeps_what_was_left_out)
{
    const struct block blocks[] = {{"/root//a", {0, 0, 0}, 1, 1}, {"b", {0, 0, 0}, 1, 1}};
    const struct hg_tableau tableau = tableau_of("[input]\n[object b]\nomit = sail\n", blocks, 2);
    ck_assert_str_eq(hg_pieces_within(&tableau, HG_INPUT_PIECE).list.items[0], "/root");
    ck_assert_str_eq(hg_piece_parent(&tableau, hg_pieces_within(&tableau, "/root").list.items[0]), "/root");
    ck_assert_str_eq(hg_piece_parent(&tableau, "/root"), HG_INPUT_PIECE);
    ck_assert(!hg_piece_is_hidden(&tableau, "b"));
    hg_piece_hide(&tableau, "b", true);
    ck_assert(hg_piece_is_hidden(&tableau, "b"));
    hg_piece_hide(&tableau, "b", false);
    expect_text("[input]\n[object b]\nomit = sail\n");
}

START_TEST(deleting_leaves_nothing_that_names_the_piece)
{
    const struct hg_tableau tableau =
        beach_of("[model isle]\n[key isle]\nframe = 3\n[model fox]\nstand-on = isle/rock\n[model wood]\nscatter = 3\n"
                 "stand-on = sand\n[model sand]\n[object */palm]\nink = rust\n[object *]\nnoise = 0\n"
                 "[material stuff1]\nink = soot\n[material stuff?]\nink = soot\n[scene]\nomit = palm, fox\n");
    ck_assert(!hg_piece_delete(&tableau, "sand", &test_error));
    ASSERT_OK(hg_piece_delete(&tableau, "isle", &test_error));
    expect_text("[model fox]\n[model wood]\nscatter = 3\nstand-on = sand\n[model sand]\n[object *]\nnoise = 0\n"
                "[material stuff?]\nink = soot\n[scene]\nomit = fox\n");
}

START_TEST(a_ground_goes_under_what_stands_lowest_and_names_are_not_used_twice)
{
    const struct hg_tableau tableau = beach_of("[model sand]\n[model fox]\n");
    const struct hg_landing landing = {{1, 1, 1}, "sand", 10, .view = {.eye = {0, 0, 9}}};
    ck_assert_str_eq(hg_piece_add(&tableau, "file", "/tmp/fox.glb", &landing), "fox-2");
    hg_piece_add(&tableau, "prop", "ground", &landing);
    expect_text(
        "[model sand]\nmodel-up = 0, 1, 0\nstand-on = ground\n[model fox]\n\n"
        "[model fox-2]\nfile = fox.glb\nheight = 3.3\nwidth = 8\nrotate = 0, 24, 0\nat = 1, 1, 1\nstand-on = sand\n\n"
        "[model ground]\nprop = ground\nwidth = 56.57\nrotate = 0, 0, 0\nat = 0, 0, 0\n");
}

/* The settings that turn one scene into the other, as text; or "loads". */
static const char *touched(const char *before, const char *after)
{
    struct hg_pipe loading = {0};
    for (const char *const *name = HG_CHOICES("meshscene", "meshareas", "meshview"); *name; name++) {
        struct hg_process process = {0};
        HG_PUSH(&test_arena, &process.words, *name);
        HG_PUSH(&test_arena, &loading, process);
    }
    const struct hg_touches old = hg_touches_find(before, &loading, &(struct hg_pipe){0}, &test_arena);
    const struct hg_touches wanted = hg_touches_find(after, &loading, &(struct hg_pipe){0}, &test_arena);
    struct hg_setting_list settings;
    const char *text = hg_touches_settings(&old, &wanted, beach_of("").scene, &test_arena, &settings) ? "" : "loads";
    for (size_t i = 0; !strchr(text, 'l') && i < settings.count; i++)
        text = hg_arena_format(&test_arena, "%s%d:%s ", text, (int)settings.items[i].object, settings.items[i].value);
    hg_document_free(&document);
    return text;
}

START_TEST(only_what_the_drawing_stages_heed_is_given_without_loading)
{
    ck_assert_str_eq(touched("[model a]\n", "; why\n[model a]\n[object isle]\nink = rust\n"), "1:rust 2:rust ");
    ck_assert_str_eq(touched("[object *x]\nink = rust\n[object fox]\nink = soot\n[scene]\nnoise = 2\n",
                             "[object *x]\nink = ochre\n[object fox]\nink = soot\n[scene]\nnoise = 2\n"),
                     "3:ochre 3:soot ");
    ck_assert_str_eq(touched("[model a]\n", "[model a]\n[scene]\nstroke-width = 5\n"), "-1:5 ");
    ck_assert_str_eq(touched("[scene]\nink = rust\nink = soot\n", "[scene]\nink = rust\nink = rust\n"),
                     "-1:rust -1:rust ");
    for (const char *const *text =
             HG_CHOICES("[scene]\n", "[scene]\nink = auto\n", "[scene]\nink = rsut\n",
                        "[scene]\nink = rust\nareas = 3\n", "[scene]\nink = rust\n[object none]\nink = soot\n",
                        "[scene]\nink = rust\n[object fox]\npalette = hokusai\n");
         *text; text++)
        ck_assert_str_eq(touched("[scene]\nink = rust\n", *text), "loads");
}

START_TEST(a_move_of_the_view_is_undone_by_itself_and_spares_what_can_be_redone)
{
    document = document_of("");
    struct hg_history history = hg_history_start(&document);
    struct hg_view view = {.fov = 30};
    hg_document_set(&document, HG_SCENE_SECTION, "ink", "rust");
    hg_history_note(&history, &document, NULL);
    hg_history_undo(&history, &document, &view);
    hg_history_note_view(&history, &document, (struct hg_view[]){{.fov = 10}, {.fov = 20}}, "drag");
    hg_history_note_view(&history, &document, (struct hg_view[]){{.fov = 20}, {.fov = 30}}, "drag");
    ck_assert(!hg_history_is_unsaved(&history, &document));
    ck_assert(hg_history_undo(&history, &document, &view) && view.fov == 10);
    ck_assert(hg_history_redo(&history, &document, &view) && view.fov == 30);
    ck_assert(hg_history_redo(&history, &document, &view));
    expect_text("[scene]\nink = rust\n");
}

Suite *arranging_suite(void)
{
    return SUITE("arranging", a_model_that_was_placed_by_numbers_turns_and_grows_about_its_foot,
                 what_stands_on_a_piece_goes_along_with_its_keys, a_palm_is_dragged_from_its_island_to_the_sand,
                 a_click_goes_one_level_in, names_may_start_with_a_slash_and_hiding_keeps_what_was_left_out,
                 deleting_leaves_nothing_that_names_the_piece,
                 a_ground_goes_under_what_stands_lowest_and_names_are_not_used_twice,
                 only_what_the_drawing_stages_heed_is_given_without_loading,
                 a_move_of_the_view_is_undone_by_itself_and_spares_what_can_be_redone);
}
