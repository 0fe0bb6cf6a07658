/* Curved creases, as chords that a sheet can be folded along. */
#ifndef HG_FOLD_PATTERN_CURVES_H
#define HG_FOLD_PATTERN_CURVES_H

#include "fold/pattern/diagram.h"

/*
 * Spaces the vertices of a planar graph evenly along its curves, and along its straight lines too, so that each point
 * of a curve has one across the face for a ruling to end on. The result may need to be made planar again. It lives in
 * the graph's arena.
 */
bool hg_curves_resample(struct hg_diagram *graph, struct hg_error *error);

#endif
