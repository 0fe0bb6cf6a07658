/* Brushes: how each object's strokes are to be inked. */
#ifndef HG_LINES_INKING_BRUSH_H
#define HG_LINES_INKING_BRUSH_H

#include "base/lengths.h"
#include "paint/palette.h"
#include "paint/texture.h"
#include "scene/anchor.h"

/* Lengths are in thousandths of the picture's shorter side. */
struct hg_brush_settings {
    double width, taper, swell, pressure, smoothing, mitre_limit, min_length, grain;
    double dash, dash_gap; /* or below 0, minus their millimetres */
    double hidden_width, faintness, hatch_width;
    struct hg_ink ink;
    const char *texture;
};

extern const struct hg_option hg_brush_options[];

struct hg_brush {
    struct hg_brush_settings settings;
    struct hg_anchor anchor;
    vec3s colour;
    const struct hg_texture *texture; /* ink from a stroke's start (u = 0) to its end; NULL for solid */
    bool is_faint;                    /* its hidden lines are, and not dashed */

    bool has_own_dash, has_own_gap; /* the user has set those */
    double pen_width;               /* in millimetres, on a plot */

    /* For visible and hidden lines: the width is a style's preset, which would fade to grey in a small picture. */
    bool keeps_a_pixel[2];
};

/* In pixels, before any taper or swell. `unit` is the pixels in a thousandth of the picture. */
static inline double hg_brush_width(const struct hg_brush *brush, bool is_hidden, double unit)
{
    const double width =
        (is_hidden ? brush->settings.width * brush->settings.hidden_width : brush->settings.width) * unit;
    return width > 0 && brush->keeps_a_pixel[is_hidden] ? fmax(width, 1) : width;
}

static inline double hg_brush_hatch_width(const struct hg_brush *brush, double unit)
{
    return brush->settings.width * brush->settings.hatch_width * unit;
}

static inline double hg_brush_hidden_opacity(const struct hg_brush *brush)
{
    return brush->is_faint ? 1 - brush->settings.faintness : 1;
}

/* One for each object; NULL on failure. */
struct hg_brush *hg_brushes_prepare(const struct hg_context *context, struct hg_error *error);

/* Gives them their anchors. */
bool hg_brushes_pose(const struct hg_context *context, struct hg_brush *brushes, struct hg_error *error);

#endif
