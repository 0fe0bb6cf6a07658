/* Exact visibility: each line is cut against every face that comes near it. */
#ifndef HG_LINES_VISIBILITY_OCCLUSION_H
#define HG_LINES_VISIBILITY_OCCLUSION_H

#include "base/progress.h"
#include "lines/visibility/stretches.h"
#include "mesh/meshlets.h"
#include "raster/stacking.h"

/* A face hides a line only if it is nearer by this much: 2e-6 of the view's height, for files of six digits. */
static inline double hg_occlusion_slack(const struct hg_camera *camera, double nearness)
{
    return 2e-6 * camera->height * hg_camera_depth_step(camera, nearness);
}

/* The faces that may hide a line. */
struct hg_occluders {
    const struct hg_mesh *mesh;
    struct hg_meshlets meshlets;
    const struct hg_stacking *stacking;
    double precision; /* a line that lies on a face, to within this, is not hidden by it */
    int threads;
    struct hg_progress *progress; /* or NULL */
};

/*
 * Lists what no face hides, in order of the lines and along each. A line that is just behind a face's outline counts
 * as hidden, so that the two are inked once. If memory runs out, the arena has failed.
 */
struct hg_stretch_list hg_find_visible(const struct hg_occluders *occluders, const struct hg_camera *camera,
                                       const struct hg_screen_line *lines, size_t count, struct hg_arena *arena);

#endif
