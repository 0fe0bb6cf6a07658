/* The play button and the slider of an animation. They hide while the scene has one frame. */
#ifndef HG_WINDOW_TIMELINE_H
#define HG_WINDOW_TIMELINE_H

#include "viewer/window/viewer.h"

GtkWidget *hg_timeline_new(struct hg_viewer *viewer);

/* Follows the scene that is loaded. Another file starts at its first frame. */
void hg_timeline_refresh(GtkWidget *widget);

/* Plays, or pauses. */
void hg_timeline_toggle(GtkWidget *widget);

#endif
