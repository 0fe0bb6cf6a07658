/* Lines for the borders between regions of paper that are no edge of the mesh, as where it passes through itself. */
#ifndef HG_SHADE_BORDERS_H
#define HG_SHADE_BORDERS_H

#include "lines/finding/edges.h"
#include "raster/faces.h"

struct hg_border_inputs {
    const struct hg_stacking *stacking;
    const struct hg_face_buffer *faces;
    const struct hg_edge_settings *settings; /* of each object */
    uint32_t first_node;
};

/*
 * Adds a line wherever what is seen of a face of paper ends within that face, in the objects that ask for
 * intersections. Most run along the edge of another face, and are then inked once. Their nodes start at `first_node`;
 * returns the first that they leave free. If memory runs out, the arena has failed.
 */
uint32_t hg_borders_add(const struct hg_border_inputs *inputs, struct hg_line_list *list, struct hg_arena *arena);

#endif
