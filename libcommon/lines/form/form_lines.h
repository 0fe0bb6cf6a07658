/*
 * Lines of form, which show the shape within an outline:
 *
 * - A suggestive contour (DeCarlo et al., 2003) is where the surface would have a contour from a slightly different
 *   view: its curvature toward the eye is 0, and rises toward the eye.
 * - A ridge or a valley (Ohtake et al., 2004) is where the greater curvature is at its most, along its own direction.
 * - An apparent ridge (Judd et al., 2007) is the same for the curvature as the picture foreshortens it.
 */
#ifndef HG_LINES_FORM_FORM_LINES_H
#define HG_LINES_FORM_FORM_LINES_H

#include "lines/form/chains.h"

struct hg_form_lines {
    const struct hg_form *form;             /* with its curvatures */
    const double *details[HG_APPARENT + 1]; /* for each kind, of each object; NULL if none wants it */

    /* The rest follows the pose. */
    const struct hg_line_gain *gains[HG_APPARENT + 1]; /* the same, less on an object that is wrinkled all over */
    const struct hg_edge_crossing *extrema; /* of each edge, with valleys below 0; NULL if neither kind is wanted */
    const float *shelter;                   /* of each fan, from 0 to 1: a valley is drawn near by. It may be NULL */
};

/* Finds what no view changes, once the rest is set. If memory runs out in either, the arena has failed. */
void hg_form_lines_pose(struct hg_form_lines *lines, struct hg_arena *arena);

void hg_form_lines_add(const struct hg_form_lines *lines, struct hg_trail *trail);

#endif
