/* A page of the side bar, and what the pointer does on the picture while that page is shown. */
#ifndef HG_WINDOW_PANE_H
#define HG_WINDOW_PANE_H

#include "base/plane.h"

#include <gtk/gtk.h>

struct hg_viewer;

/* The first button, held down on the picture. Places are in pixels of the picture that is shown at the time. */
struct hg_pointer {
    struct hg_vec2 start, place;
    bool has_moved; /* further than a click does */
    GdkModifierType modifiers;
};

/* Handles on the picture, in its pixels. */
struct hg_named_places {
    struct hg_named_place {
        const char *name;
        struct hg_vec2 place;
    } items[4];
    size_t count;
};

/* Those after `free` may be NULL. */
struct hg_pane {
    const char *name, *title;

    /* Makes the page, before there is any scene. Returns the state that the other functions get. */
    gpointer (*build)(struct hg_viewer *viewer, GtkWidget **page);
    void (*free)(gpointer state); /* after its widgets have gone */

    /* The document or the loaded scene has changed. Whatever the pane's widgets do meanwhile edits nothing. */
    void (*refresh)(gpointer state);

    /* True to take the drag. Otherwise it orbits, and the pane hears only of a click: a release that has not moved. */
    bool (*press)(gpointer state, const struct hg_pointer *pointer);
    void (*drag)(gpointer state, const struct hg_pointer *pointer);
    void (*release)(gpointer state, const struct hg_pointer *pointer);

    /* Marks over the picture, in its pixels. A line of width `pixel` is one pixel of the screen wide. */
    void (*draw)(gpointer state, cairo_t *cairo, double pixel);

    /* Whether it holds work that is in neither the document nor a file. */
    bool (*is_unsaved)(gconstpointer state);

    /* A model has been dropped on the picture. The one pane that takes files is shown for it. */
    void (*take_file)(gpointer state, const char *path, struct hg_vec2 place);

    /* A key has been pressed on the picture. False leaves it to the window. */
    bool (*take_key)(gpointer state, guint key);

    /* For a script that works the window. */
    void (*list_marks)(gpointer state, struct hg_named_places *places);
};

#endif
