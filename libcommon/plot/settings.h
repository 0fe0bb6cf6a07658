/* What a user asks of a plot. Lengths are in millimetres. */
#ifndef HG_PLOT_SETTINGS_H
#define HG_PLOT_SETTINGS_H

#include "plot/page.h"
#include "scene/settings.h"

/* In the order of the options' choices. */
enum hg_framing { HG_FRAMING_AUTO, HG_FRAME_DRAWING, HG_FRAME_CAMERA };
enum hg_layer_rule { HG_LAYERS_AUTO, HG_LAYERS_BY_PEN, HG_LAYERS_BY_KIND, HG_LAYERS_BY_OBJECT };

#define HG_MODEL_UNIT_KEY "model-unit"

/* The doubles are NaN until they are given. */
struct hg_plot_settings {
    bool plot;
    struct hg_page page;
    double dpi;
    int framing;
    double scale;      /* of one model unit; or below 0, minus the ratio to its true length */
    double model_unit; /* that true length */
    int layers;
    double pen_width, hatch_pen;
    double merge, simplify;
    bool sort;
};

/* The first table is for pictures too. */
extern const struct hg_option hg_page_options[], hg_plot_options[];

/* From both. */
bool hg_plot_settings_read(const struct hg_context *context, struct hg_plot_settings *settings, struct hg_error *error);

/* The real size of a picture: by its resolution, or else as large as fits the page. It is 0 if neither is given. */
struct hg_vec2 hg_picture_sheet(const struct hg_plot_settings *settings, const struct hg_camera *camera);

/* The widths of the pens for lines and for hatching. */
static inline double hg_pen_width(const struct hg_plot_settings *settings)
{
    return hg_given(settings->pen_width) ? settings->pen_width : 0.3;
}

static inline double hg_hatch_pen_width(const struct hg_plot_settings *settings)
{
    return hg_given(settings->hatch_pen)   ? settings->hatch_pen
           : hg_given(settings->pen_width) ? settings->pen_width
                                           : 0.2;
}

/* Whether anything has been asked that only a plot can do; and whether that or a page has. */
bool hg_plot_is_for_pen(const struct hg_plot_settings *settings);
bool hg_plot_is_wanted(const struct hg_plot_settings *settings);

/* The length on the page of one model unit; NaN if no scale is given, or if it is a ratio and the unit is not known. */
static inline double hg_plot_scale(const struct hg_plot_settings *settings)
{
    return settings->scale < 0 ? -settings->scale * settings->model_unit : settings->scale;
}

/* Where a picture goes, given the bounds of its drawing in pixels, which may be empty. With no page, it stays as it is.
 */
struct hg_page_layout hg_plot_place(const struct hg_plot_settings *settings, const struct hg_camera *camera,
                                    struct hg_extent bounds, bool is_animated);

/* A usage error if the settings do not go together. */
bool hg_plot_check(const struct hg_plot_settings *settings, struct hg_error *error);

#endif
