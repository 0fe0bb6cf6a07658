#include "viewer/window/files.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/text/text.h"
#include "stages/planner/registry.h"
#include "viewer/edit/command.h"
#include "viewer/edit/opening.h"
#include "viewer/edit/paths.h"
#include "viewer/window/dialogs.h"

void hg_files_load(struct hg_viewer *viewer, const char *path, struct hg_setting_list settings)
{
    struct hg_document document = {0};
    struct hg_error error = {0};
    if (!hg_document_open(&document, path, &error) || !hg_document_start(&document, path, settings, &error)) {
        hg_viewer_say(viewer, error.message, true);
        hg_document_free(&document);
        return;
    }

    viewer->path = hg_absolute_path(path, &document.memory);
    viewer->path_is_scene = hg_source_of(viewer->path) == &hg_meshscene;
    viewer->history = hg_history_start(&document);
    hg_document_free(&viewer->document);
    viewer->document = document;
    viewer->framing = viewer->saved_text = NULL;
    viewer->opened++;
    gtk_info_bar_set_revealed(GTK_INFO_BAR(viewer->bar), false);
    hg_viewer_reload(viewer);
}

/* What is to be done once the document has been saved, or given up. */
typedef void sequel(struct hg_viewer *viewer);

static bool save_to(struct hg_viewer *viewer, const char *path)
{
    struct hg_document *document = &viewer->document;
    struct hg_arena *arena = &document->memory;
    struct hg_error error = {0};
    const struct hg_draft before = document->draft;
    path = hg_absolute_path(path, arena);
    hg_viewer_settle(viewer);

    const char *text = hg_document_text(document, hg_folder_of(path, arena), arena);
    if (!hg_arena_ok(arena, &error) || !hg_output_save(path, text, strlen(text), &error)) {
        document->draft = before;
        hg_viewer_say(viewer, error.message, true);
        return false;
    }

    if (!viewer->has_failed)
        gtk_info_bar_set_revealed(GTK_INFO_BAR(viewer->bar), false); /* an earlier try's message, or the disk's */
    hg_history_save(&viewer->history, document);
    viewer->path = path;
    viewer->path_is_scene = true;
    viewer->saved_text = text;
    hg_viewer_watch_files(viewer);
    hg_viewer_say(viewer, hg_arena_format(arena, "Saved %s", hg_base_name(path)), false);
    hg_viewer_refresh(viewer);
    return true;
}

static void save_and_go_on(struct hg_viewer *viewer, const char *path, gpointer data)
{
    (void)data;
    path = hg_has_extension(path, ".scene") ? path : hg_extended_name(viewer, path, ".scene");
    if (path && save_to(viewer, path) && viewer->after_saving)
        viewer->after_saving(viewer);
}

static void save_then(struct hg_viewer *viewer, bool asks_where, sequel *after)
{
    struct hg_arena *arena = &viewer->document.memory;
    viewer->after_saving = after;
    if (viewer->path_is_scene && !asks_where)
        save_and_go_on(viewer, viewer->path, NULL);
    else
        hg_ask_for_file(viewer, (struct hg_file_question){
                                    "Save Scene", GTK_FILE_CHOOSER_ACTION_SAVE,
                                    hg_arena_format(arena, "%s.scene", hg_object_name(viewer->path, "view", arena)),
                                    .chosen = save_and_go_on});
}

void hg_files_save(struct hg_viewer *viewer)
{
    save_then(viewer, false, NULL);
}

void hg_files_save_as(struct hg_viewer *viewer)
{
    save_then(viewer, true, NULL);
}

static void take_verdict(GtkDialog *dialog, int response, struct hg_viewer *viewer)
{
    gtk_window_destroy(GTK_WINDOW(dialog));
    if (response == GTK_RESPONSE_ACCEPT)
        save_then(viewer, false, viewer->after_saving);
    else if (response == GTK_RESPONSE_REJECT)
        viewer->after_saving(viewer);
}

/* Saving the scene would not keep a pane's own work, such as a drawing, so that is not offered then. */
static void ask_then(struct hg_viewer *viewer, sequel *after)
{
    const bool can_save = !hg_viewer_panes_are_unsaved(viewer);
    if (!hg_viewer_is_unsaved(viewer)) {
        after(viewer);
        return;
    }

    GtkWidget *dialog =
        gtk_message_dialog_new(viewer->window, GTK_DIALOG_MODAL | GTK_DIALOG_DESTROY_WITH_PARENT, GTK_MESSAGE_QUESTION,
                               GTK_BUTTONS_NONE, "%s", can_save ? "Save the changes?" : "Discard the changes?");
    gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog), "%s",
                                             can_save ? "Changes that are not saved will be lost."
                                                      : "There is a drawing that is not in the library yet.");
    gtk_window_set_title(GTK_WINDOW(dialog), "Unsaved Changes");
    gtk_dialog_add_button(GTK_DIALOG(dialog), "_Cancel", GTK_RESPONSE_CANCEL);
    gtk_widget_add_css_class(gtk_dialog_add_button(GTK_DIALOG(dialog), "_Discard", GTK_RESPONSE_REJECT),
                             "destructive-action");
    if (can_save)
        gtk_dialog_add_button(GTK_DIALOG(dialog), "_Save", GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(GTK_DIALOG(dialog), can_save ? GTK_RESPONSE_ACCEPT : GTK_RESPONSE_CANCEL);
    viewer->after_saving = after;
    g_signal_connect(dialog, "response", G_CALLBACK(take_verdict), viewer);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void load_next(struct hg_viewer *viewer)
{
    hg_files_load(viewer, viewer->next_path, (struct hg_setting_list){0});
}

static void open_chosen(struct hg_viewer *viewer, const char *path, gpointer data)
{
    (void)data;
    viewer->next_path = hg_arena_format(&viewer->document.memory, "%s", path);
    ask_then(viewer, load_next);
}

void hg_files_open(struct hg_viewer *viewer, const char *path)
{
    if (path)
        open_chosen(viewer, path, NULL);
    else
        hg_ask_for_file(viewer, (struct hg_file_question){"Open", GTK_FILE_CHOOSER_ACTION_OPEN, .chosen = open_chosen});
}

static void close_now(struct hg_viewer *viewer)
{
    viewer->is_closed = true;
}

void hg_files_close(struct hg_viewer *viewer)
{
    ask_then(viewer, close_now);
}

static void copy(struct hg_viewer *viewer, const char *command)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(viewer->canvas), command);
    hg_viewer_say(viewer, hg_arena_format(&viewer->document.memory, "Copied: %s", command), false);
}

static void copy_scene_command(struct hg_viewer *viewer)
{
    copy(viewer, hg_scene_command(viewer->path, &viewer->document.memory));
}

void hg_files_copy_command(struct hg_viewer *viewer)
{
    struct hg_document *document = &viewer->document;
    const struct hg_draft before = document->draft;
    hg_viewer_settle(viewer);
    const char *command = hg_document_command(document, &document->memory);
    const bool is_saved = viewer->path_is_scene && !hg_history_is_unsaved(&viewer->history, document);
    document->draft = before;

    if (command)
        copy(viewer, command);
    else if (is_saved)
        copy_scene_command(viewer);
    else
        save_then(viewer, true, copy_scene_command);
}

void hg_files_reload(struct hg_viewer *viewer)
{
    struct hg_document *document = &viewer->document;
    struct hg_error error = {0};
    if (viewer->path_is_scene && !hg_document_open(document, viewer->path, &error)) {
        hg_viewer_say(viewer, error.message, true);
        return;
    }
    if (viewer->path_is_scene) {
        hg_history_note(&viewer->history, document, NULL);
        hg_history_save(&viewer->history, document);
        viewer->saved_text = NULL;
        viewer->follows_scene |= !viewer->view_has_moved;
    }
    hg_viewer_reload(viewer);
}

static bool is_as_saved(const struct hg_viewer *viewer)
{
    g_autofree char *text = NULL;
    return viewer->saved_text && g_file_get_contents(viewer->path, &text, NULL, NULL) &&
           strcmp(text, viewer->saved_text) == 0;
}

void hg_files_follow_disk(struct hg_viewer *viewer, struct hg_disk_changes changes)
{
    const bool scene_has_changed = changes.to_document && viewer->path_is_scene && !is_as_saved(viewer);
    if (scene_has_changed && hg_history_is_unsaved(&viewer->history, &viewer->document))
        hg_viewer_say(viewer, "the scene has changed on disk, and here too; save yours, or choose Reload in the menu",
                      true);
    else if (scene_has_changed)
        hg_files_reload(viewer);
    else if (changes.to_inputs || (changes.to_document && !viewer->path_is_scene))
        hg_viewer_reload(viewer);
}
