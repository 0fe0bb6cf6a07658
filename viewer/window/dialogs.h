/* The dialogs that more than one part of the window asks with. None of them waits for its answer. */
#ifndef HG_WINDOW_DIALOGS_H
#define HG_WINDOW_DIALOGS_H

#include "viewer/window/viewer.h"

typedef void hg_file_chosen(struct hg_viewer *viewer, const char *path, gpointer data);

struct hg_file_question {
    const char *title;
    GtkFileChooserAction action;
    const char *suggestion; /* a name to save under, or NULL */
    hg_file_chosen *chosen; /* not called if the user cancels */
    gpointer data;
};

/*
 * A name that was chosen without an extension, with that added. The dialog has not asked about replacing such a file,
 * so if there is one, this says so and returns NULL.
 */
const char *hg_extended_name(struct hg_viewer *viewer, const char *path, const char *extension);

/* It starts in the document's folder. */
void hg_ask_for_file(struct hg_viewer *viewer, struct hg_file_question question);

#endif
