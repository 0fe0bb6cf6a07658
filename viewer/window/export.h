/* Has `hanga` write what is seen, as PNG or SVG, at any size. */
#ifndef HG_WINDOW_EXPORT_H
#define HG_WINDOW_EXPORT_H

#include "viewer/window/viewer.h"

/* Asks for the size, the format and the file. The window goes on working while the file is written. */
void hg_export_ask(struct hg_viewer *viewer);

/* Stops an export that is still running. That leaves no file. */
void hg_export_stop(struct hg_viewer *viewer);

#endif
