/* What the menu, the buttons and the keys do. */
#ifndef HG_WINDOW_ACTIONS_H
#define HG_WINDOW_ACTIONS_H

#include "viewer/window/viewer.h"

/* Gives the window its actions, as win.NAME, and their keys. Returns the menu, for the caller to release. */
GMenuModel *hg_actions_attach(struct hg_viewer *viewer);

#endif
