/* The smooth contour: where the interpolated normal is square to the view (Hertzmann and Zorin, 2000). */
#ifndef HG_LINES_FINDING_CONTOURS_H
#define HG_LINES_FINDING_CONTOURS_H

#include "lines/finding/edges.h"

/* What the smooth contour says of an edge of the mesh. */
enum hg_edge_ruling { HG_NO_RULING, HG_OFF_CONTOUR, HG_ON_CONTOUR };

struct hg_contour_inputs {
    const struct hg_smooth_surface *surface;
    const struct hg_camera *camera;
    const int8_t *sides; /* of each face: above 0 if the eye is in front of it */
    uint32_t first_node; /* this and all after it are free */
};

/*
 * Adds the lines that cross faces. They run with their surface on the left, and lie on a curved surface through the
 * mesh's vertices, but for hg_lift_piece. The contour meets a hard edge at a vertex, and may then follow edges, so this
 * returns a ruling for each edge. If memory runs out, the arena has failed.
 */
const uint8_t *hg_add_smooth_contour(const struct hg_contour_inputs *inputs, struct hg_line_list *list,
                                     struct hg_arena *arena);

#endif
