/*
 * Follows a line of form across a mesh, from the points where it crosses edges, and weighs it.
 *
 * A line is drawn where it is strong over some length, and carried on from there while it has any strength at all. Both
 * are matters of degree, and reach only so far along it. So it thins away as it weakens, and does not jump when it
 * joins another.
 */
#ifndef HG_LINES_FORM_CHAINS_H
#define HG_LINES_FORM_CHAINS_H

#include "form/form.h"
#include "lines/form/trail.h"

struct hg_edge_crossing {
    float share;    /* of the way from the first fan of the edge's link to the second; below 0 if there is none */
    float strength; /* 1 is just enough for a long line */
};

/* What the strengths on an object are multiplied by. */
struct hg_line_gain {
    double all;
    double if_long; /* besides, for a line that keeps its strength over a long way */
};

/* `crossings` has one for each edge, and is used up. `gains` has one for each object. */
void hg_chains_draw(const struct hg_form *form, struct hg_edge_crossing *crossings, const struct hg_line_gain *gains,
                    enum hg_mark_kind kind, struct hg_trail *trail);

#endif
