/* The pictures of a library to choose a graftal from, and the way to the editor and back. */
#ifndef HG_WINDOW_CHOOSER_H
#define HG_WINDOW_CHOOSER_H

#include "viewer/window/graftal_editor.h"

/* It must stay where it is. */
struct hg_chooser {
    struct hg_viewer *viewer;
    struct hg_graftal_editor *editor;
    GtkWidget *pages;   /* the column that it was built in, and the editor */
    GtkWidget *placing; /* the owner's button, which is pressed when a new graftal has been added */
    GtkWidget *title, *home, *pictures;

    char *own;    /* the folder of the user's library */
    char *listed; /* changes when the library must be read again */
    char *kind;   /* the name of the chosen graftal, or NULL */
    struct hg_library library;
    struct hg_arena library_memory;
};

/* Appends its widgets to the column. */
void hg_chooser_build(struct hg_chooser *chooser, struct hg_viewer *viewer, GtkWidget *column);
void hg_chooser_free(struct hg_chooser *chooser);

/* Reads the library again if it has changed, or if the document names another. */
void hg_chooser_refresh(struct hg_chooser *chooser);

#endif
