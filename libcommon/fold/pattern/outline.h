/* Decides which regions of a planar graph are paper. */
#ifndef HG_FOLD_PATTERN_OUTLINE_H
#define HG_FOLD_PATTERN_OUTLINE_H

#include "fold/pattern/rings.h"

/*
 * If a planar graph has no border lines, and a line ends loose on its bounding rectangle, adds that rectangle as the
 * border and is true. The graph must then be made planar again.
 */
bool hg_outline_frame(struct hg_diagram *graph);

/*
 * Paper lies an odd number of borders in from the outside, so a region that borders ring is a hole. If the borders
 * enclose few of the creases, the graph's outline becomes its border. Returns, for each half of a line, whether it has
 * paper on its left. On failure that is NULL, and the faults are the ends of a gap in the border.
 */
bool *hg_outline_paper(struct hg_diagram *graph, struct hg_arena *scratch, struct hg_fault_list *faults,
                       struct hg_error *error);

#endif
