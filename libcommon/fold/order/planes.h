/* Sorts the faces of a folded shape into planes, and lays those side by side, as if it were all one flat sheet. */
#ifndef HG_FOLD_ORDER_PLANES_H
#define HG_FOLD_ORDER_PLANES_H

#include "fold/order/pile.h"

/* Toward the face's front, and twice as long as its area. */
struct hg_vec3 hg_origami_normal(const struct hg_origami *origami, uint32_t face);

/* When faces share a plane. */
struct hg_plane_rule {
    double tolerance; /* their corners are this near it */
    double tilt;      /* if above 0, their normals are this near its own, in radians, and may well be that far off */
    double gap;       /* by which planes are then set apart */
};

bool hg_planes_lay_out(const struct hg_origami *origami, struct hg_plane_rule rule, struct hg_progress *progress,
                       struct hg_arena *arena, struct hg_flat_sheet *sheet);

#endif
