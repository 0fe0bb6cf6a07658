/*
 * Straight hatching: the lines on which a coordinate that is fixed to a face is a whole number of spacings. They are
 * found for each view, in as many levels as it has room for, so a plane may run to the horizon.
 */
#ifndef HG_LINES_HATCHING_RULINGS_H
#define HG_LINES_HATCHING_RULINGS_H

#include "base/plane.h"
#include "lines/hatching/tone.h"

struct hg_ruled_face {
    uint32_t face, object;
    uint32_t vertices[3];
    struct hg_vec3 positions[3], normals[3];
    struct hg_vec2 places[3]; /* across the first family and along it, in spacings */
};

/* Where a ruling crosses a side, and may go on into the next face. */
struct hg_ruling_joint {
    uint32_t vertices[2];
    double height;
    int family;
    uint32_t end; /* of a line in the trail's list, counting two to each */
};

/* It starts zeroed, but for the hatcher. */
struct hg_ruler {
    struct hg_hatcher *hatcher;
    HG_LIST(struct hg_ruling_joint) joints;
};

void hg_ruler_rule(struct hg_ruler *ruler, const struct hg_ruled_face *face, int family);

/* Gives the lines that meet at a side one node. */
void hg_ruler_join(struct hg_ruler *ruler);

#endif
