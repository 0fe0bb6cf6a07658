/* The pages of the side bar, in order. To add one, write its file and name it here. */
#ifndef HG_WINDOW_PANES_H
#define HG_WINDOW_PANES_H

#include "viewer/window/pane.h"

extern const struct hg_pane hg_tune_pane, hg_arrange_pane, hg_fold_pane, hg_decorate_pane;

#define HG_PANES &hg_tune_pane, &hg_arrange_pane, &hg_fold_pane, &hg_decorate_pane

#endif
