/* Cutting some lines against the meshlets near them, from front to back. */
#ifndef HG_LINES_VISIBILITY_CUTTING_H
#define HG_LINES_VISIBILITY_CUTTING_H

#include "lines/visibility/boxes.h"
#include "lines/visibility/occlusion.h"
#include "raster/projection.h"

struct hg_screen_meshlet {
    struct hg_screen_box box;
    const struct hg_meshlet *meshlet;
    bool needs_care; /* it has a face that is clipped, or that hides from a little behind, as paper does */
};

/* The occluders, as a camera sees them. */
struct hg_screen_occluders {
    const struct hg_occluders *occluders;
    const struct hg_camera *camera;
    struct hg_projection projection;
    const struct hg_screen_meshlet *meshlets;
};

/* hg_find_visible on one thread. `progress` may be NULL. If memory runs out, the arena has failed. */
struct hg_stretch_list hg_cut_lines(const struct hg_screen_occluders *seen, const struct hg_screen_line *lines,
                                    size_t count, struct hg_progress *progress, struct hg_arena *arena);

#endif
