/* Closes the seams of a mesh whose faces meet without sharing their corners, as CSG programs leave them. */
#ifndef HG_REPAIR_SEW_H
#define HG_REPAIR_SEW_H

#include "scene/builder.h"

/*
 * Finds the open edges of one object that run along each other, to within `precision`. Ends that are one point become
 * one vertex, and a face with a T-junction on its side is cut up to have a corner there. Returns whether it changed
 * anything, in which case the mesh needs welding again. If memory runs out, the builder's arena has failed.
 */
bool hg_builder_sew(struct hg_builder *builder, double precision);

#endif
