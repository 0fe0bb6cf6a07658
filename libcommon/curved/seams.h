/* Finds the borders that Bezier patches share. */
#ifndef HG_CURVED_SEAMS_H
#define HG_CURVED_SEAMS_H

#include "curved/bezier.h"

/* Side 4p + s is that of patch p where v = 0, v = 1, u = 0 or u = 1, for s from 0 to 3. It runs with u or v. */
struct hg_seam {
    uint32_t leader; /* the side that stands for all those along this curve */
    bool reversed;   /* it runs against its leader */
    bool is_pole;    /* it has shrunk to a point */
};

static inline struct hg_vec2 hg_side_parameters(uint32_t side, double t)
{
    return side % 4 < 2 ? (struct hg_vec2){t, side % 2} : (struct hg_vec2){side % 2, t};
}

/*
 * A seam for each side. Curves are one if they agree to the digits that the points have, whatever their degrees.
 * Corners that agree so are moved together, as are the points of a pole. If memory runs out, the arena has failed.
 */
const struct hg_seam *hg_seams_find(const struct hg_bezier_list *patches, struct hg_arena *arena);

/* Across the box around the control points. */
double hg_beziers_size(const struct hg_bezier_list *patches);

#endif
