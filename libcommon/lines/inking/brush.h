/* Brushes: how the strokes of each object, and each kind of crease, are to be inked. */
#ifndef HG_LINES_INKING_BRUSH_H
#define HG_LINES_INKING_BRUSH_H

#include "base/lengths.h"
#include "lines/strokes/strokes.h"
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

/* Of lines that are not hidden. */
enum hg_dash_pattern { HG_UNDASHED, HG_DASHED, HG_DASH_DOT, HG_DOTTED };

struct hg_brush {
    struct hg_brush_settings settings;
    struct hg_anchor anchor;
    vec3s colour;
    const struct hg_texture *texture; /* ink from a stroke's start (u = 0) to its end; NULL for solid */
    double pen_width;                 /* in millimetres, on a plot */

    enum hg_dash_pattern pattern;
    uint32_t first_for_creases; /* the number of the first brush after those of the objects */

    bool is_faint;                  /* its hidden lines are, and not dashed */
    bool has_own_dash, has_own_gap; /* the user has set those */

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

/* In a picture, where a crease that is hardly folded must still be seen. */
static inline double hg_line_opacity(struct hg_polyline line, const struct hg_brush *brush)
{
    const double least = 0.25;
    return line.is_hidden ? hg_brush_hidden_opacity(brush) : fmax(line.opacity, least);
}

/* The number of the brush that inks a stroke. */
static inline uint32_t hg_stroke_brush(const struct hg_strokes *strokes, size_t stroke, const struct hg_brush *brushes)
{
    const uint32_t object = strokes->objects[stroke];
    const unsigned kind = hg_strokes_look(strokes, strokes->offsets[stroke]).mark.kind;
    return hg_marks_crease(kind) ? brushes[object].first_for_creases + kind - HG_BORDER_MARK : object;
}

/* One for each object, and then one for each of the HG_CREASE_KINDS; NULL on failure. */
struct hg_brush *hg_brushes_prepare(const struct hg_context *context, struct hg_error *error);

/* Gives them their anchors. */
bool hg_brushes_pose(const struct hg_context *context, struct hg_brush *brushes, struct hg_error *error);

#endif
