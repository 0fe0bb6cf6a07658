/* The lines along which one surface passes through another. */
#ifndef HG_LINES_INTERSECT_H
#define HG_LINES_INTERSECT_H

#include "lines/edges.h"

/*
 * Adds a line for each pair of faces that cross, if the settings of both objects ask for intersections. One that
 * would lie on a mesh edge already in the list is left out. If memory runs out, the arena has failed.
 */
void hg_add_intersections(const struct hg_scene *scene, const struct hg_edge_settings *settings,
                          struct hg_line_list *list, struct hg_arena *arena);

#endif
