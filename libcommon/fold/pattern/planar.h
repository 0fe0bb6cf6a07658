/* From a drawing to the planar graph that its designer meant. */
#ifndef HG_FOLD_PATTERN_PLANAR_H
#define HG_FOLD_PATTERN_PLANAR_H

#include "base/progress.h"
#include "fold/pattern/diagram.h"

/*
 * Arranges a drawing's lines. If the tolerance is NaN, it takes the one that leaves the fewest loose ends and vertices
 * that cannot fold, up to half a percent of the drawing's size. The graph lives in the drawing's arena.
 */
bool hg_planar_graph(const struct hg_diagram *drawing, double tolerance, struct hg_diagram *graph,
                     struct hg_progress *progress);

/* Makes cuts of a planar graph's unassigned lines, and is true, if as folds they would spoil most of their vertices. */
bool hg_planar_guess_cuts(struct hg_diagram *graph);

/*
 * Some designers draw the rulings of a curved face as they do the border. Makes flat lines of the borders that lie
 * between creased regions, and is true, if as cuts they would part those.
 */
bool hg_planar_guess_rulings(struct hg_diagram *graph);

#endif
