/* What a user asks of a plot. Lengths are in millimetres. */
#ifndef HG_PLOT_SETTINGS_H
#define HG_PLOT_SETTINGS_H

#include "plot/page.h"

/* In the order of the options' choices. */
enum hg_framing { HG_FRAMING_AUTO, HG_FRAME_DRAWING, HG_FRAME_CAMERA };
enum hg_layer_rule { HG_LAYERS_AUTO, HG_LAYERS_BY_PEN, HG_LAYERS_BY_KIND, HG_LAYERS_BY_OBJECT };

/* The doubles are NaN until they are given. */
struct hg_plot_settings {
    bool plot;
    struct hg_page page;
    int framing;
    double scale; /* of one model unit */
    int layers;
    double pen_width;
    double merge, simplify;
    bool sort;
};

extern const struct hg_option hg_plot_options[];

/* Whether anything has been asked that only a plot can do. */
bool hg_plot_is_wanted(const struct hg_plot_settings *settings);

/* A usage error if the settings do not go together. */
bool hg_plot_check(const struct hg_plot_settings *settings, struct hg_error *error);

#endif
