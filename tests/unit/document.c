/* What hangaview edits: a scene's text, its history, and the view. */
#include "support.h"

#include "base/output.h"
#include "viewer/edit/command.h"
#include "viewer/edit/history.h"
#include "viewer/edit/opening.h"
#include "viewer/edit/orbit.h"
#include "viewer/edit/paths.h"

#include <stdlib.h>
#include <unistd.h>

static const struct hg_section pine = {"model", "pine"};
static const struct hg_view front = {.eye = {1, 2, 13}, .target = {1, 2, 3}, .up = {0, 1, 0}, .fov = 30};
static const int size[2] = {400, 200};

/* As a file of this name in a new folder, which has gone again afterward. Free the document. */
static struct hg_document open_text(const char *name, const char *text)
{
    char folder[] = "/tmp/hanga-XXXXXX";
    struct hg_document document = {0};
    ck_assert_ptr_nonnull(mkdtemp(folder));
    const char *path = hg_arena_format(&test_arena, "%s/%s", folder, name);
    ASSERT_OK(hg_output_save(path, text, strlen(text), &test_error));
    const bool ok = hg_document_open(&document, path, &test_error);
    ck_assert(unlink(path) == 0 && rmdir(folder) == 0);
    ASSERT_OK(ok);
    return document;
}

static const char *text_of(const struct hg_document *document)
{
    return hg_document_text(document, document->folder, &test_arena);
}

START_TEST(an_edit_changes_only_its_own_line)
{
    struct hg_document document =
        open_text("a.scene", "; trees\r\n[model pine]\r\n  file = p.obj\r\nINK = moss ; dark\r\n\r\n; end");
    hg_document_set(&document, pine, "ink", "ochre");
    hg_document_set(&document, pine, "crease", "30");
    hg_document_set(&document, HG_SCENE_SECTION, "style", "toon");
    ck_assert_str_eq(text_of(&document),
                     "; trees\n[model pine]\n  file = p.obj\nink = ochre ; dark\ncrease = 30\n\n; end\n"
                     "\n[scene]\nstyle = toon\n");

    hg_document_set(&document, pine, "ink", NULL);
    ck_assert_ptr_null(hg_document_get(&document, pine, "ink"));
    ck_assert_str_eq(hg_document_get(&document, pine, "crease"), "30");
    ck_assert_str_eq(hg_object_section(" a;b c", &document.memory).name, "?a?b c");
    hg_document_free(&document);
}

START_TEST(paths_follow_a_scene_to_another_folder)
{
    struct hg_document document = open_text("a.scene", "[model pine]\nfile = p.obj ; near\npattern = waves\n");
    const char *deeper = hg_arena_format(&test_arena, "%sa/b/", document.folder);
    ck_assert_str_eq(hg_document_text(&document, deeper, &test_arena),
                     "[model pine]\nfile = ../../p.obj ; near\npattern = waves\n");
    ck_assert_str_eq(hg_path_from("/a/bc/", "/a/b/x.obj", &test_arena), "../b/x.obj");
    ck_assert_str_eq(hg_path_from("/a/", "/b/x.obj", &test_arena), "/b/x.obj");
    hg_document_free(&document);
}

START_TEST(a_draft_from_before_a_reload_keeps_its_paths)
{
    struct hg_document document = open_text("a.scene", "[model pine]\nfile = p.obj\n");
    document.folder = hg_arena_format(&test_arena, "%sdeep/", document.folder);
    ck_assert_str_eq(text_of(&document), "[model pine]\nfile = ../p.obj\n");
    hg_document_free(&document);
}

START_TEST(a_gesture_is_one_step_of_undo)
{
    struct hg_document document = open_text("a.scene", "[scene]\n");
    struct hg_history history = hg_history_start(&document);
    struct hg_view view = {0};
    for (const char *const *value = HG_CHOICES("1", "2", "3"); *value; value++) {
        hg_document_set(&document, HG_SCENE_SECTION, "seed", *value);
        ck_assert(hg_history_note(&history, &document, "slider"));
        if (**value == '2')
            hg_history_end_gesture(&history);
    }
    ck_assert(!hg_history_note(&history, &document, NULL));
    ck_assert(hg_history_undo(&history, &document, &view));
    ck_assert_str_eq(text_of(&document), "[scene]\nseed = 2\n");
    ck_assert(hg_history_undo(&history, &document, &view) && !hg_history_undo(&history, &document, &view));
    ck_assert(!hg_history_is_unsaved(&history, &document));

    ck_assert(hg_history_redo(&history, &document, &view) && hg_history_is_unsaved(&history, &document));
    hg_document_set(&document, HG_SCENE_SECTION, "seed", "9");
    hg_history_note(&history, &document, NULL);
    ck_assert(!hg_history_redo(&history, &document, &view));
    hg_document_free(&document);
}

START_TEST(a_command_is_given_only_for_what_options_can_say)
{
    struct hg_document document = open_text("a b.obj", "v 0 0 0\n");
    struct hg_setting_list settings = {0};
    HG_PUSH(&test_arena, &settings, (struct hg_setting){HG_NONE, "ink", "prussian 40%"});
    ASSERT_OK(hg_document_start(&document, "a b.obj", settings, &test_error));
    hg_view_store(front, &document);
    const char *command = hg_document_command(&document, &test_arena);
    ck_assert_ptr_nonnull(strstr(command, " --style=ukiyoe '--ink=prussian 40%' '--eye=1, 2, 13' "));
    ck_assert_ptr_nonnull(strstr(command, "/a b.obj' -o 'a b.png'"));

    hg_document_set(&document, hg_object_section("lid", &document.memory), "ink", "moss");
    ck_assert_ptr_null(hg_document_command(&document, &test_arena));
    settings.items[0] = (struct hg_setting){HG_NONE, "state", "2"};
    ASSERT_REFUSED(hg_document_start(&document, "a b.obj", settings, &test_error), "--state cannot be kept");
    hg_document_free(&document);
}

static struct hg_screen_point seen_from(struct hg_view view, struct hg_vec3 point)
{
    struct hg_camera camera;
    ck_assert(hg_view_camera(view, &(struct hg_document){0}, size, &camera));
    return hg_camera_project(&camera, point);
}

START_TEST(what_is_under_the_pointer_stays_there)
{
    struct hg_view view = front;
    for (int is_parallel = 0; is_parallel < 2; is_parallel++) {
        view.ortho = 5 * is_parallel;
        const struct hg_vec3 point = {2, 2.5, 3};
        const struct hg_screen_point before = seen_from(view, point);
        const struct hg_vec2 place = {(before.x - 200) / 200, (before.y - 100) / 200};
        ASSERT_AT(seen_from(hg_view_pan(view, (struct hg_vec2){0.1, -0.2}), point), before.x + 20, before.y - 40);
        ASSERT_AT(seen_from(hg_view_zoom(view, 2, place), point), before.x, before.y);
        ASSERT_AT(seen_from(hg_view_zoom(view, 2, (struct hg_vec2){0, 0}), point), 2 * before.x - 200,
                  2 * before.y - 100);
        ASSERT_AT(seen_from(hg_view_flip(view), point), 400 - before.x, before.y);
    }
}

START_TEST(an_orbit_keeps_its_distance_and_stops_short_of_the_pole)
{
    const struct hg_view turned = hg_view_orbit(front, (struct hg_vec2){90.0 / 240, 0});
    ASSERT_NEAR(hg_distance(turned.eye, VEC(-9, 2, 3)), 0, 1e-12);
    const struct hg_view above = hg_view_orbit(front, (struct hg_vec2){0, 3});
    ASSERT_NEAR(above.eye.y, 2 + 10 * sin(89.5 * HG_DEGREE), 1e-9);
}

Suite *document_suite(void)
{
    return SUITE("document", an_edit_changes_only_its_own_line, paths_follow_a_scene_to_another_folder,
                 a_draft_from_before_a_reload_keeps_its_paths, a_gesture_is_one_step_of_undo,
                 a_command_is_given_only_for_what_options_can_say, what_is_under_the_pointer_stays_there,
                 an_orbit_keeps_its_distance_and_stops_short_of_the_pole);
}
