/* The broad phase for coincident.h: a quick test for lines that may coincide. Most pictures have few or none. */
#ifndef HG_LINES_VISIBILITY_BROAD_PHASE_H
#define HG_LINES_VISIBILITY_BROAD_PHASE_H

#include "lines/visibility/trace.h"

/*
 * Marks the segments that share a stretch with another, to within `reach` pixels, and perhaps some more. Of those that
 * are only a few pixels long, it finds the ones that are parallel. If memory runs out, the arena has failed.
 */
bool *hg_broad_phase(const struct hg_segment *segments, size_t count, double reach, struct hg_arena *arena);

#endif
