/* The page on which a new graftal is drawn, named and given its parameters. */
#ifndef HG_WINDOW_GRAFTAL_EDITOR_H
#define HG_WINDOW_GRAFTAL_EDITOR_H

#include "graftal/kinds.h"
#include "viewer/window/viewer.h"

struct hg_chooser;

struct hg_easel_owner {
    struct hg_viewer *viewer;
    struct hg_chooser *chooser;
    const struct hg_library *library;                                    /* whose names are taken */
    bool (*add)(struct hg_chooser *chooser, const struct hg_kind *kind); /* true if it has been saved */
    void (*leave)(struct hg_chooser *chooser);
};

struct hg_easel;

struct hg_easel *hg_easel_new(struct hg_easel_owner owner, GtkWidget **page);
void hg_easel_free(struct hg_easel *easel);

/* Brings its buttons up to date with the library, and takes the keyboard. */
void hg_easel_enter(struct hg_easel *easel);

/* Whether it holds a drawing that has not been added as it is now. */
bool hg_easel_is_unsaved(const struct hg_easel *easel);

/* The picture of a graftal, in its ink, on a ground that shows both white and black. It keeps a copy. */
GtkWidget *hg_kind_picture_new(const struct hg_kind *kind, int side);

#endif
