/* The pages of the side bar, in order. To add one, write its file and name it here. */
#ifndef HG_WINDOW_PANES_H
#define HG_WINDOW_PANES_H

#include "viewer/window/pane.h"

#define HG_PANES NULL

#endif
