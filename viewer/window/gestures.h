/* The pointer on the picture: it orbits, pans and zooms, unless the pane that is shown takes it. */
#ifndef HG_WINDOW_GESTURES_H
#define HG_WINDOW_GESTURES_H

#include "viewer/window/viewer.h"

void hg_gestures_attach(struct hg_viewer *viewer);

/* Adds a model to the scene at a place in the canvas. False if there is no picture there. */
bool hg_gestures_drop(struct hg_viewer *viewer, const char *path, struct hg_vec2 place);

#endif
