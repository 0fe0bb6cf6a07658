/* Brushes: how each object's strokes are to be inked. */
#ifndef HG_LINES_BRUSH_H
#define HG_LINES_BRUSH_H

#include "paint/palette.h"
#include "paint/texture.h"

/* Lengths are in thousandths of the picture's shorter side. */
struct hg_brush_settings {
    double width, taper, swell, smoothing, mitre_limit, min_length, grain;
    struct hg_ink ink;
    const char *texture;
};

extern const struct hg_option hg_brush_options[];

struct hg_brush {
    struct hg_brush_settings settings;
    struct hg_anchor anchor;
    vec3s colour;
    const struct hg_texture *texture; /* ink from a stroke's start (u = 0) to its end; NULL for solid */
};

/* One for each object; NULL on failure. */
const struct hg_brush *hg_brushes_prepare(const struct hg_context *context, struct hg_error *error);

#endif
