/*
 * What a scene knows of its folded paper, beyond the triangles. Each object that has such polygons is one sheet.
 * A polygon's front is the side from which its corners run counter-clockwise, and the sheet's front is made of them.
 */
#ifndef HG_SCENE_PAPER_H
#define HG_SCENE_PAPER_H

#include "base/plane.h"
#include "stream/layout.h"

/* FOLD's letters. Seen from the front, a mountain is a ridge, and a valley brings the two fronts together. */
enum hg_assignment {
    HG_BORDER = 'B',
    HG_MOUNTAIN = 'M',
    HG_VALLEY = 'V',
    HG_FLAT = 'F',
    HG_UNASSIGNED = 'U',
    HG_CUT = 'C',  /* a slit: the faces on its two sides are not attached */
    HG_JOIN = 'J', /* no crease at all: it only divides a face, as one with a hole needs */
};

/* Paper that is thinner than this share of its width is shown as flat. */
#define HG_FLAT_ENOUGH 0.01

/* The outline of each polygon that is paper. A scene without paper has no offsets. */
struct hg_paper {
    size_t offset_count;     /* the mesh's polygon_count + 1 */
    const uint32_t *offsets; /* polygon p has the corners from offsets[p] up to offsets[p + 1]; none unless paper */
    size_t corner_count;
    const uint32_t *vertices;
    const struct hg_vec2 *points; /* on the unfolded sheet, in the pattern's own units, with the front toward +z */
    const uint8_t *assignments;   /* of the side from this corner to the next */
    const double *angles; /* optional: what the design folds that side by, in degrees; valleys above 0, NaN if free */
    const double *shares; /* optional: how much of its design the sheet was last folded to, from 0 to 1 */
};

/* Bits that say how two polygons lie on each other. They hold however the paper is turned. */
enum hg_layer_side {
    HG_SECOND_IN_FRONT = 1, /* the polygon with the greater number lies against the front of the other */
    HG_FIRST_IN_FRONT = 2,  /* the one with the smaller number lies against the front of the other */
};

/* The overlap relation: each pair of polygons that lie on each other, once. */
struct hg_layers {
    size_t offset_count;     /* the mesh's polygon_count + 1 */
    const uint32_t *offsets; /* polygon p is the first of the pairs from offsets[p] up to offsets[p + 1] */
    size_t pair_count;
    const uint32_t *seconds; /* rising, and above p */
    const uint8_t *sides;
};

extern const struct hg_layout hg_paper_layout, hg_layer_layout;

static inline bool hg_is_paper(const struct hg_paper *paper, uint32_t polygon)
{
    return paper->offset_count && paper->offsets[polygon + 1] > paper->offsets[polygon];
}

/* The angle of a design that says no more than this. */
static inline double hg_full_angle(enum hg_assignment assignment)
{
    return assignment == HG_UNASSIGNED ? (double)NAN : 180 * ((assignment == HG_VALLEY) - (assignment == HG_MOUNTAIN));
}

static inline double hg_paper_angle(const struct hg_paper *paper, size_t corner)
{
    return paper->angles ? paper->angles[corner] : hg_full_angle((enum hg_assignment)paper->assignments[corner]);
}

static inline double hg_paper_share(const struct hg_paper *paper, size_t corner)
{
    return paper->shares ? paper->shares[corner] : 1;
}

/* The corner after one of a polygon's. */
static inline uint32_t hg_paper_next_corner(const struct hg_paper *paper, uint32_t polygon, uint32_t corner)
{
    return corner + 1 < paper->offsets[polygon + 1] ? corner + 1 : paper->offsets[polygon];
}

/* The sides of a pair of polygons, first < second; NULL if they have no relation. */
const uint8_t *hg_layers_find(const struct hg_layers *layers, uint32_t first, uint32_t second);

/* 1 if polygon `other` lies against the front of `polygon`, -1 if against its back, 0 if they have no relation. */
int hg_layer_side(const struct hg_layers *layers, uint32_t polygon, uint32_t other);

/* Check what came in chunks, for a mesh of this size. */
bool hg_paper_check(const struct hg_paper *paper, size_t polygon_count, size_t vertex_count, struct hg_error *error);
bool hg_layers_check(const struct hg_layers *layers, const struct hg_paper *paper, struct hg_error *error);

#endif
