/*
 * The width of the line at each rib.
 *
 * A taper measured from a stroke's ends would jump whenever two strokes link or part. So the width here depends only
 * on where the object's ink lies around the rib, and on noise that is fixed to the object. Both change smoothly with
 * the view, however the ink is cut into strokes.
 */
#ifndef HG_LINES_INKING_WEIGHT_H
#define HG_LINES_INKING_WEIGHT_H

#include "lines/inking/strips.h"

/* Sets every rib's half_width. */
bool hg_weigh_strips(struct hg_strips *strips, const struct hg_brush *brushes, const struct hg_camera *camera,
                     struct hg_error *error);

#endif
