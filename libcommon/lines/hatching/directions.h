/*
 * The direction of hatching on a curved surface.
 *
 * The greater curvature alone would make a whorl wherever the two change places. So there is first a guide, which has
 * few: it runs round whatever is plainly a tube, and elsewhere round the upright. Strokes then take the principal
 * direction that is nearer to the guide, as far as that is sure.
 */
#ifndef HG_LINES_HATCHING_DIRECTIONS_H
#define HG_LINES_HATCHING_DIRECTIONS_H

#include "form/form.h"

/* Writes a unit vector, either way round, for each fan. If memory runs out, the arena has failed. */
void hg_hatch_directions_find(const struct hg_form *form, struct hg_vec3 up, int threads, struct hg_vec3 *directions,
                              struct hg_arena *scratch);

#endif
