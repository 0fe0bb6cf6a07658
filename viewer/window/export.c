#include "viewer/window/export.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/text/text.h"
#include "viewer/edit/orbit.h"
#include "viewer/live/children.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/widgets.h"

#include <glib-unix.h>
#include <glib/gstdio.h>

enum format { PNG, SVG, VECTOR_SVG, PDF, PLATES, FORMAT_COUNT };

static const char *const titles[FORMAT_COUNT + 1] = {"PNG", "SVG", "SVG with vector colour", "PDF",
                                                     "Plates, in a folder"};
static const char *const endings[FORMAT_COUNT] = {".png", ".svg", ".svg", ".pdf", "-plates"};

struct hg_export {
    struct hg_viewer *viewer;
    GtkWidget *sides[2], *format;
    double aspect;
    bool is_following; /* one side is being set from the other */

    int size[2];
    enum format chosen;
    const char *path, *scene;
    struct hg_children children;
    int output; /* of hanga, which ends when it and its stages have */
    guint watch;
    struct hg_arena memory;
};

void hg_export_stop(struct hg_viewer *viewer)
{
    struct hg_export *export = g_steal_pointer(&viewer->export);
    if (!export)
        return;
    hg_children_free(&export->children);
    if (export->watch) {
        g_source_remove(export->watch);
        close(export->output);
    }
    if (export->scene)
        g_remove(export->scene);
    hg_arena_free(&export->memory);
    g_free(export);
}

static gboolean finish(int descriptor, GIOCondition condition, gpointer data)
{
    (void)descriptor, (void)condition;
    struct hg_export *export = data;
    struct hg_error error = {0};
    const bool ok = hg_children_end(&export->children, false, &error);
    hg_viewer_say(export->viewer,
                  ok ? hg_arena_format(&export->memory, "Exported %s", hg_base_name(export->path)) : error.message,
                  !ok);
    hg_export_stop(export->viewer);
    return G_SOURCE_REMOVE;
}

/* A view of the user's takes the place of a camera's path, and so of the frames, if nothing else moves. */
static uint32_t frame_to_draw(const struct hg_viewer *viewer)
{
    const struct hg_scene *scene = &viewer->loaded->scene;
    const char *camera = hg_document_get(&viewer->document, HG_SCENE_SECTION, "camera");
    const bool is_still = g_strcmp0(camera, hg_own_camera.name) == 0 && !scene->sweep.count && !hg_turntable_of(scene);
    return is_still ? 0 : viewer->loaded->frame;
}

static bool start(struct hg_export *export, struct hg_error *error)
{
    struct hg_viewer *viewer = export->viewer;
    struct hg_arena *arena = &export->memory;
    const struct hg_draft before = viewer->document.draft;
    hg_viewer_settle(viewer);
    const char *text = hg_document_text(&viewer->document, NULL, arena);
    const uint32_t frame = frame_to_draw(viewer);
    viewer->document.draft = before;

    export->scene = hg_arena_format(arena, "%s/export.scene", viewer->scratch_folder);
    struct hg_process hanga = {0};
    HG_PUSH(arena, &hanga.words, "hanga");
    HG_PUSH(arena, &hanga.words, export->scene);
    HG_PUSH(arena, &hanga.words, hg_arena_format(arena, "--size=%dx%d", export->size[0], export->size[1]));
    HG_PUSH(arena, &hanga.words, hg_arena_format(arena, "--frames=%u:%u", frame, frame));
    if (export->chosen == VECTOR_SVG && hg_has_extension(export->path, endings[SVG]))
        HG_PUSH(arena, &hanga.words, "--vector");
    if (export->chosen == PLATES) {
        HG_PUSH(arena, &hanga.words, hg_arena_format(arena, "--plates=%s", export->path));
        HG_PUSH(arena, &hanga.words, "--format=pam");
    }
    HG_PUSH(arena, &hanga.words, "-o");
    HG_PUSH(arena, &hanga.words, export->chosen == PLATES ? "/dev/null" : export->path);
    for (size_t i = 0; i < viewer->machine.count; i++)
        HG_PUSH(arena, &hanga.words,
                hg_arena_format(arena, "--%s=%s", viewer->machine.items[i].name, viewer->machine.items[i].value));
    return hg_arena_ok(arena, error) && hg_output_save(export->scene, text, strlen(text), error) &&
           hg_children_start(&export->children, &hanga, 1, NULL, &export->output, error);
}

static void export_to(struct hg_viewer *viewer, const char *path, gpointer data)
{
    struct hg_export *export = data;
    struct hg_error error = {.program = "hangaview"};
    bool has_format = export->chosen == PLATES;
    for (enum format format = PNG; format < PLATES; format++)
        has_format |= hg_has_extension(path, endings[format]);
    path = has_format ? path : hg_extended_name(viewer, path, endings[export->chosen]);
    if (!path)
        return;
    export->path = hg_arena_format(&export->memory, "%s", path);
    if (!start(export, &error)) {
        hg_viewer_say(viewer, error.message, true);
        return;
    }
    export->watch = g_unix_fd_add(export->output, G_IO_HUP, finish, export);
    hg_viewer_say(viewer, "Exporting…", false);
}

static void take_choices(GtkDialog *dialog, int response, struct hg_export *export)
{
    struct hg_arena *arena = &export->memory;
    for (int k = 0; k < 2; k++) {
        gtk_spin_button_update(GTK_SPIN_BUTTON(export->sides[k]));
        export->size[k] = gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(export->sides[k]));
    }
    export->chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(export->format));
    gtk_window_destroy(GTK_WINDOW(dialog));

    const char *name =
        hg_arena_format(arena, "%s%s", hg_object_name(export->viewer->path, "view", arena), endings[export->chosen]);
    if (response == GTK_RESPONSE_ACCEPT)
        hg_ask_for_file(export->viewer,
                        (struct hg_file_question){"Export", GTK_FILE_CHOOSER_ACTION_SAVE, name, export_to, export});
}

/* A new width keeps the picture's shape. A new height changes it. */
static void follow_side(GtkSpinButton *side, struct hg_export *export)
{
    const double width = gtk_spin_button_get_value(GTK_SPIN_BUTTON(export->sides[0]));
    if (export->is_following)
        return;
    export->is_following = true;
    if (GTK_WIDGET(side) == export->sides[0])
        gtk_spin_button_set_value(GTK_SPIN_BUTTON(export->sides[1]), round(width / export->aspect));
    else
        export->aspect = width / gtk_spin_button_get_value(side);
    export->is_following = false;
}

void hg_export_ask(struct hg_viewer *viewer)
{
    if (viewer->export && viewer->export->watch) {
        hg_viewer_say(viewer, "One export is still being written", false);
        return;
    }
    hg_export_stop(viewer);
    struct hg_export *export = viewer->export = g_new0(struct hg_export, 1);
    export->viewer = viewer;
    const bool has_fixed_size = hg_viewer_picture_size(viewer, export->size);
    export->aspect = (double)export->size[0] / export->size[1];

    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, "margin-start", 18,
                                   "margin-end", 18, "margin-top", 18, "margin-bottom", 18, NULL);
    for (int k = 0; k < 2; k++) {
        export->sides[k] = gtk_spin_button_new_with_range(1, HG_MAX_PICTURE_SIDE, 1);
        gtk_spin_button_set_value(GTK_SPIN_BUTTON(export->sides[k]), export->size[k]);
        gtk_widget_set_sensitive(export->sides[k], !has_fixed_size);
        g_signal_connect(export->sides[k], "value-changed", G_CALLBACK(follow_side), export);
        hg_add_form_row(GTK_GRID(grid), k, k ? "_Height" : "_Width", export->sides[k], NULL);
    }
    const char *shown[HG_COUNT(titles)];
    memcpy(shown, titles, sizeof shown);
    if (hg_document_get(&viewer->document, HG_SCENE_SECTION, "page"))
        shown[SVG] = "SVG for a pen plotter";
    export->format = gtk_drop_down_new_from_strings(shown);
    hg_add_form_row(GTK_GRID(grid), 2, "_Format", export->format, NULL);

    GtkWidget *dialog = gtk_dialog_new_with_buttons(
        "Export Picture", viewer->window, GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT | GTK_DIALOG_USE_HEADER_BAR,
        "_Cancel", GTK_RESPONSE_CANCEL, "_Export…", GTK_RESPONSE_ACCEPT, NULL);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    gtk_box_append(GTK_BOX(gtk_dialog_get_content_area(GTK_DIALOG(dialog))), grid);
    g_signal_connect(dialog, "response", G_CALLBACK(take_choices), export);
    gtk_window_present(GTK_WINDOW(dialog));
}
