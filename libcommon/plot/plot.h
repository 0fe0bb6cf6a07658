/* A plot: a frame's strokes as a pen plotter should draw them. */
#ifndef HG_PLOT_PLOT_H
#define HG_PLOT_PLOT_H

#include "lines/strokes/strokes.h"
#include "plot/paths.h"
#include "plot/pens.h"

/* A plot's unit is the millimetre on a page, and else the picture's pixel, which SVG takes for 1/96 inch. */
enum { HG_STEP_DECIMALS = 3, HG_STEPS_PER_UNIT = 1000 };

struct hg_plot_layer {
    uint32_t number; /* from 1 */
    const char *name;
    struct hg_pen pen; /* that of its first line */
    struct hg_pen_paths paths;
};

/* In millimetres. Travel is from the end of each path to the start of the next, through all the layers. */
struct hg_plot_figures {
    double ink, travel;
    size_t lifts; /* one after each path */
};

struct hg_plot {
    bool has_page;
    struct hg_vec2 size; /* in units */
    double mm_per_unit;
    HG_LIST(struct hg_plot_layer) layers; /* those with any path */
    struct hg_plot_figures figures;
    double unsorted_travel; /* what it would be with --no-sort */
};

struct hg_plot_source {
    const struct hg_plot_settings *settings; /* checked */
    const struct hg_pen_rack *rack;
    const struct hg_brush *brushes; /* of each object */
    const struct hg_camera *camera;
    const struct hg_strokes *strokes; /* not yet cut into dashes */
    struct hg_extent window;          /* the part of the picture that is drawn, in pixels */
    bool is_animated;
};

/* A usage error if the view cannot have the scale that is asked for. */
bool hg_plot_check_camera(const struct hg_plot_settings *settings, const struct hg_camera *camera,
                          struct hg_error *error);

/* Warns if a true scale takes the drawing past the margins. */
bool hg_plot_make(const struct hg_plot_source *source, struct hg_arena *arena, struct hg_plot *plot,
                  struct hg_error *error);

#endif
