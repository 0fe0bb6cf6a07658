#include "viewer/window/dialogs.h"

struct asking {
    struct hg_viewer *viewer;
    struct hg_file_question question;
};

static void take_answer(GtkNativeDialog *dialog, int response, struct asking *asking)
{
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
    g_autofree char *path = file ? g_file_get_path(file) : NULL;
    if (file && !path)
        hg_viewer_say(asking->viewer, "that place is not a local folder; choose one that is", true);
    if (path)
        asking->question.chosen(asking->viewer, path, asking->question.data);
    g_object_unref(dialog);
    g_free(asking);
}

const char *hg_extended_name(struct hg_viewer *viewer, const char *path, const char *extension)
{
    struct hg_arena *arena = &viewer->document.memory;
    const char *name = hg_arena_format(arena, "%s%s", path, extension);
    if (!g_file_test(name, G_FILE_TEST_EXISTS))
        return name;
    hg_viewer_say(viewer, hg_arena_format(arena, "%s is there already; give its whole name to replace it", name), true);
    return NULL;
}

void hg_ask_for_file(struct hg_viewer *viewer, struct hg_file_question question)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(question.title, viewer->window, question.action, NULL, NULL);
    g_autoptr(GFile) folder = g_file_new_for_path(viewer->document.folder ? viewer->document.folder : ".");
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    if (question.suggestion)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), question.suggestion);

    struct asking *asking = g_new(struct asking, 1);
    *asking = (struct asking){viewer, question};
    g_signal_connect(dialog, "response", G_CALLBACK(take_answer), asking);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), true);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}
