/* Makes one polygon of a loop and its holes, by a bridge to each: a cut that is walked there and back. */
#ifndef HG_SECTION_BRIDGES_H
#define HG_SECTION_BRIDGES_H

#include "base/buckets.h"
#include "section/loops.h"

/* Its vertices, as hg_triangulate takes them. `holes` are numbers of loops. If memory runs out, the arena has failed.
 */
struct hg_bucket hg_bridge_holes(const struct hg_cut_loop *loops, uint32_t outer, struct hg_bucket holes,
                                 struct hg_arena *arena);

#endif
