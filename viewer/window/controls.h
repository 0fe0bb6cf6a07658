/* A row of widgets for one option, chosen by the option's type. */
#ifndef HG_WINDOW_CONTROLS_H
#define HG_WINDOW_CONTROLS_H

#include "viewer/edit/tuning.h"
#include "viewer/window/viewer.h"

/* The user has given a value, or NULL to reset it. False refuses it. */
typedef bool hg_control_turned(gpointer state, const struct hg_option *option, const char *text,
                               struct hg_error *error);

struct hg_control_owner {
    struct hg_viewer *viewer;
    gpointer state;
    hg_control_turned *turned;
};

struct hg_control;

/* Its widgets are named tune.OPTION, and tune.OPTION.PART for the text, names, colour, file, most and reset. */
struct hg_control *hg_control_new(struct hg_control_owner owner, const struct hg_option *option);
void hg_control_free(struct hg_control *control);

/* The control holds it, so it may be taken out of its parent and put back. */
GtkWidget *hg_control_widget(const struct hg_control *control);

/* Does nothing if that is what it shows already. */
void hg_control_show(struct hg_control *control, struct hg_tuning_value value);

/* A line that starts with a label, for other widgets that are to line up with the controls. */
GtkWidget *hg_labelled_line(const char *label, GtkWidget *widget);

#endif
