/* Draws the picture again when one of its files changes on disk. */
#ifndef HG_WINDOW_WATCH_H
#define HG_WINDOW_WATCH_H

#include "viewer/window/viewer.h"

/* Watches the file that is open, those that the document names now, and those that the scenes among them name. */
void hg_watch_files(struct hg_viewer *viewer);
void hg_watch_stop(struct hg_viewer *viewer);

#endif
