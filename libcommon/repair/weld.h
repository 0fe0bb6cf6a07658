/* Turns polygons as a file lists them into a connected mesh. */
#ifndef HG_REPAIR_WELD_H
#define HG_REPAIR_WELD_H

#include "scene/builder.h"

/*
 * Joins vertices that have the same position, drops unused vertices and faces that have no area or repeat another,
 * sews up T-junctions, and builds the edge graph with its flats. Vertices are numbered in order of position, so that
 * the graph does not depend on how the file was written. Polygon numbers stay as they were.
 */
bool hg_builder_weld(struct hg_builder *builder, struct hg_error *error);

#endif
