/* The control that steps through a sheet's folded states. It offers only those that are known to be there. */
#ifndef HG_WINDOW_STEPPER_H
#define HG_WINDOW_STEPPER_H

#include "viewer/edit/posing.h"
#include "viewer/window/viewer.h"

/* It counts only while it is on the screen. */
GtkWidget *hg_stepper_new(struct hg_viewer *viewer);

/* The sheet's object is copied. NULL is no sheet. */
void hg_stepper_show(GtkWidget *widget, const char *object);

#endif
