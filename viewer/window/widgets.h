/* What several of the window's pages build with. */
#ifndef HG_WINDOW_WIDGETS_H
#define HG_WINDOW_WIDGETS_H

#include "viewer/window/viewer.h"

/* In pixels: between widgets, and around a page. */
enum { HG_GAP = 6, HG_MARGIN = 12 };

/* Frees the text at `place`, and puts a copy of another there. That may be NULL. */
void hg_keep_text(char **place, const char *text);

/* Returns the child. */
GtkWidget *hg_append(GtkWidget *box, GtkWidget *child);

/* The same for a control, with the name that scripts know it by, and a tip that is also what a screen reader says. */
GtkWidget *hg_append_tool(GtkWidget *box, GtkWidget *tool, const char *name, const char *tip);

/* A row of a form. An underscore in the title marks the control's key. `beside` may be NULL. */
void hg_add_form_row(GtkGrid *grid, int row, const char *title, GtkWidget *control, GtkWidget *beside);

/* Takes out all that a box or a grid holds. */
void hg_empty(const struct hg_viewer *viewer, GtkWidget *parent);

GtkWidget *hg_heading_new(void);

/* Makes each drag of a slider a step of undo. */
void hg_watch_slider(struct hg_viewer *viewer, GtkWidget *slider);

/* Sets a key of [scene] for a button, as a step of undo. */
void hg_set_by_button(struct hg_viewer *viewer, const char *key, const char *value);

#endif
