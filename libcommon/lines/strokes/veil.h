/* The veil: how much of the strokes is hidden by what has been painted in front of them, as graftals are. */
#ifndef HG_LINES_STROKES_VEIL_H
#define HG_LINES_STROKES_VEIL_H

#include "lines/strokes/strokes.h"

/* From 1 to 255 near the strokes, or HG_NONE where nothing is hidden. Zeroed, it hides nothing. */
struct hg_veil {
    struct hg_runs runs;
};

extern const struct hg_layout hg_veil_layout;

/* Zeroed if the frame has none. */
bool hg_veil_get(const struct hg_frame *frame, struct hg_veil *veil, struct hg_error *error);

/* The share of a pixel's ink that shows. */
static inline float hg_veil_opening(const struct hg_veil *veil, int x, int y)
{
    const uint32_t hidden = hg_runs_at(&veil->runs, x, y);
    return hidden == HG_NONE ? 1 : 1 - (float)hidden / UINT8_MAX;
}

/* For a drawing without pixels: takes out the stretches of the strokes of which the frame's veil hides over half. */
bool hg_veil_cut(struct hg_frame *frame, struct hg_strokes *strokes, struct hg_error *error);

#endif
