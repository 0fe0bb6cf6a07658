/* The triangles along which a face of paper bends best. */
#ifndef HG_FOLD_PATTERN_DELAUNAY_H
#define HG_FOLD_PATTERN_DELAUNAY_H

#include "base/arena.h"
#include "scene/scene.h"

/*
 * Flips the diagonals among one polygon's counter-clockwise triangles until they are Delaunay's. Those run straight
 * across a strip, and meet both its sides alike, much as the rulings between two curved creases do. If memory runs
 * out, the arena has failed.
 */
void hg_delaunay_flip(const struct hg_vec2 *points, struct hg_triangle *triangles, size_t count,
                      struct hg_arena *arena);

#endif
