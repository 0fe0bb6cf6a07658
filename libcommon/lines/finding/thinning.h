/* Thins out isolines where they crowd on the screen. */
#ifndef HG_LINES_FINDING_THINNING_H
#define HG_LINES_FINDING_THINNING_H

#include "lines/finding/edges.h"

/*
 * Adds the stretches that have room beside the lines that outrank them. Their ends move smoothly with the view.
 * `first_node` is added to their nodes. If memory runs out, the arena has failed.
 */
void hg_add_thinned_isolines(const struct hg_isolines *isolines, const struct hg_camera *camera, uint32_t first_node,
                             struct hg_line_list *list, struct hg_arena *arena);

#endif
