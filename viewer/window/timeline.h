/* The play button and the slider of an animation. They hide while the scene has one frame. */
#ifndef HG_WINDOW_TIMELINE_H
#define HG_WINDOW_TIMELINE_H

#include "viewer/live/live.h"

#include <gtk/gtk.h>

/* Its button runs the action win.play. */
GtkWidget *hg_timeline_new(struct hg_live *live);

/* Follows the scene that is loaded. When `opened` changes, it is another file, and starts at its first frame. */
void hg_timeline_refresh(GtkWidget *widget, const struct hg_loaded *loaded, unsigned opened);

/* Plays, or pauses. */
void hg_timeline_toggle(GtkWidget *widget);

#endif
