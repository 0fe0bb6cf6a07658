/* Sorts a mesh's triangles into the bands of rows that they reach. */
#ifndef HG_RASTER_BINS_H
#define HG_RASTER_BINS_H

#include "base/buckets.h"
#include "raster/projection.h"

/*
 * A bucket for each band of HG_OUTLINE_ROWS rows, in the mesh's order. A triangle reaches the pixels whose centres are
 * in its box, and `more` around those. If memory runs out, the arena has failed.
 */
struct hg_buckets hg_bin_triangles(const struct hg_projection *projection, int more, struct hg_arena *arena);

#endif
