/* What the panes draw over the picture, in its pixels. `pixel` is the width of one pixel of the screen. */
#ifndef HG_WINDOW_MARKS_H
#define HG_WINDOW_MARKS_H

#include "viewer/edit/grips.h"
#include "viewer/edit/handles.h"
#include "viewer/live/drawer.h"

#include <cairo.h>

/* How near a handle the pointer must be, in pixels of the screen. */
enum { HG_HANDLE_REACH = 16 };

/* A line around what is seen of some objects. Their inside is left alone, so that their colours can be judged. */
void hg_mark_objects_seen(cairo_t *cairo, const struct hg_picture *picture, const bool *is_marked, double pixel);

/* The shape of what is held, where a pose would put it. */
void hg_mark_ghost(cairo_t *cairo, const struct hg_hold *hold, const struct hg_pose *pose,
                   const struct hg_camera *camera, double pixel);

void hg_mark_grips(cairo_t *cairo, const struct hg_grips *grips, double pixel);

void hg_mark_dial(cairo_t *cairo, struct hg_dial dial, double pixel);
void hg_mark_handle(cairo_t *cairo, const struct hg_handle *handle, struct hg_dial dial, double pixel);

#endif
