/* The rule of raster/layering.h for shapes in place of pixels: what is seen of each face, as convex pieces. */
#ifndef HG_SHADE_EXPOSURE_H
#define HG_SHADE_EXPOSURE_H

#include "base/shapes.h"
#include "raster/stacking.h"

/* The whole picture, with its corners in `corners`. */
struct hg_convex hg_picture_outline(const struct hg_camera *camera, struct hg_vec2 corners[4]);

/*
 * A shape for each triangle of a scene that has paper. It is empty unless the triangle is paper and `is_seen`, which
 * is for the face buffer to say. The shapes do not overlap, and leave no gap. If memory runs out, the arena has failed.
 */
const struct hg_shape *hg_expose_paper(const struct hg_stacking *stacking, const bool *is_seen, struct hg_arena *arena);

#endif
