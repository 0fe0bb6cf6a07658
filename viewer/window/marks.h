/* What the pane for tuning draws over the picture, in its pixels. `pixel` is the width of one pixel of the screen. */
#ifndef HG_WINDOW_MARKS_H
#define HG_WINDOW_MARKS_H

#include "viewer/edit/handles.h"
#include "viewer/live/drawer.h"

#include <cairo.h>

/* How near a handle the pointer must be, in pixels of the screen. */
enum { HG_HANDLE_REACH = 16 };

/* A line around what is seen of an object. Its inside is left alone, so that its colours can be judged. */
void hg_mark_object(cairo_t *cairo, const struct hg_picture *picture, uint32_t object, double pixel);

void hg_mark_dial(cairo_t *cairo, struct hg_dial dial, double pixel);
void hg_mark_handle(cairo_t *cairo, const struct hg_handle *handle, struct hg_dial dial, double pixel);

#endif
