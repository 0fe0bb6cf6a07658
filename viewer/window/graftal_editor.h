/*
 * The page on which a new graftal is drawn, named and given its parameters. Its widgets' names start with "easel-",
 * which scripts that read --log rely on.
 */
#ifndef HG_WINDOW_GRAFTAL_EDITOR_H
#define HG_WINDOW_GRAFTAL_EDITOR_H

#include "graftal/kinds.h"
#include "viewer/window/viewer.h"

struct hg_chooser;

struct hg_graftal_editor_owner {
    struct hg_viewer *viewer;
    struct hg_chooser *chooser;
    const struct hg_library *library;                                    /* whose names are taken */
    bool (*add)(struct hg_chooser *chooser, const struct hg_kind *kind); /* true if it has been saved */
    void (*leave)(struct hg_chooser *chooser);
};

struct hg_graftal_editor;

struct hg_graftal_editor *hg_graftal_editor_new(struct hg_graftal_editor_owner owner, GtkWidget **page);
void hg_graftal_editor_free(struct hg_graftal_editor *editor);

/* Brings its buttons up to date with the library, and takes the keyboard. */
void hg_graftal_editor_enter(struct hg_graftal_editor *editor);

/* Whether it holds a drawing that has not been added as it is now. */
bool hg_graftal_editor_is_unsaved(const struct hg_graftal_editor *editor);

/* The picture of a graftal, in its ink, on a ground that shows both white and black. It keeps a copy. */
GtkWidget *hg_kind_picture_new(const struct hg_kind *kind, int side);

#endif
