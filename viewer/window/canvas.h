/* The widget that shows the picture. */
#ifndef HG_WINDOW_CANVAS_H
#define HG_WINDOW_CANVAS_H

#include "viewer/window/viewer.h"

GtkWidget *hg_canvas_new(struct hg_viewer *viewer);

/* In the screen's own pixels; at least 1. */
void hg_canvas_size(GtkWidget *widget, int size[2]);

/* It keeps the pixels. */
void hg_canvas_show(GtkWidget *widget, const struct hg_picture *picture);

/* Whether it has a picture that it has not painted yet. */
bool hg_canvas_is_behind(GtkWidget *widget);

/* Where in the widget the picture is. */
graphene_rect_t hg_canvas_frame(GtkWidget *widget);

#endif
