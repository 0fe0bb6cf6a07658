/* The pointer on the picture: it orbits, pans and zooms, unless the pane that is shown takes it. */
#ifndef HG_WINDOW_GESTURES_H
#define HG_WINDOW_GESTURES_H

#include "viewer/window/viewer.h"

void hg_gestures_attach(struct hg_viewer *viewer);

#endif
