/* The widget that shows the picture. */
#ifndef HG_WINDOW_CANVAS_H
#define HG_WINDOW_CANVAS_H

#include "viewer/live/live.h"

#include <gtk/gtk.h>

struct hg_canvas_listener {
    struct hg_viewer *viewer;
    void (*on_resize)(struct hg_viewer *viewer);

    /* A picture has reached the screen, this many milliseconds after it was asked for. */
    void (*on_paint)(struct hg_viewer *viewer, const int size[2], double delay);

    /* Draws over the picture. That lies at `frame` in the widget. */
    void (*draw_marks)(struct hg_viewer *viewer, GtkSnapshot *snapshot, const graphene_rect_t *frame);

    /* What to say while there is no picture; or NULL. */
    const char *(*placeholder)(const struct hg_viewer *viewer);
};

GtkWidget *hg_canvas_new(struct hg_canvas_listener listener);

/* In the screen's own pixels; at least 1. */
void hg_canvas_size(GtkWidget *widget, int size[2]);

/* It keeps the pixels. */
void hg_canvas_show(GtkWidget *widget, const struct hg_picture *picture);

/* Frames a second, up to the picture before the last that was shown; 0 until that is known. */
double hg_canvas_rate(GtkWidget *widget);

/* Whether it has a picture that it has not painted yet. */
bool hg_canvas_is_behind(GtkWidget *widget);

/* Where in the widget the picture is. */
graphene_rect_t hg_canvas_frame(GtkWidget *widget);

#endif
