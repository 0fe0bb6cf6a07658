/* Cuts hidden lines and creases into dashes. Each is a stroke of its own, so that a plotter draws what a picture shows.
 */
#ifndef HG_LINES_INKING_DASHES_H
#define HG_LINES_INKING_DASHES_H

#include "lines/inking/brush.h"
#include "lines/strokes/strokes.h"

/*
 * Replaces each hidden stroke by its dashes, unless its brush is faint, and drops those that are mere specks. A
 * stroke whose brush has a pattern is cut to that, with at least one gap. From corner to corner, the pattern is
 * stretched to fit, so that a dash stands on each end and turns each corner. `page_scale` is the millimetres in a
 * pixel, or 0 if there is no page.
 */
bool hg_dash_strokes(struct hg_strokes *strokes, const struct hg_brush *brushes, const struct hg_camera *camera,
                     double page_scale, struct hg_arena *arena, struct hg_error *error);

#endif
