/* The lines along which one surface passes through another, or rests on it. */
#ifndef HG_LINES_FINDING_INTERSECT_H
#define HG_LINES_FINDING_INTERSECT_H

#include "lines/finding/edges.h"

/*
 * Adds to the finder's fixed lines one for each pair of faces that cross, and one for each stretch of an edge that
 * lies on another surface to within the mesh's rounding. Both objects must ask for its kind. An edge that is among the
 * lines already is not added again. Every face may cross every other, so a long search says how it goes, through
 * `error`. If memory runs out, the arena has failed.
 */
void hg_add_intersections(struct hg_edge_finder *finder, struct hg_arena *arena, struct hg_error *error);

#endif
