/* Exact visibility, for the lines that pixels cannot settle: each is cut against every face that comes near it. */
#ifndef HG_LINES_VISIBILITY_OCCLUSION_H
#define HG_LINES_VISIBILITY_OCCLUSION_H

#include "raster/stacking.h"

/* A face hides a line only if it is nearer by this much: 2e-6 of the view's height, for files of six digits. */
static inline double hg_occlusion_slack(const struct hg_camera *camera, double nearness)
{
    return 2e-6 * camera->height * hg_camera_depth_step(camera, nearness);
}

struct hg_screen_line {
    struct hg_screen_point ends[2];
    uint32_t faces[2]; /* that it lies on */
};

struct hg_visible_stretch {
    uint32_t line;
    struct hg_interval interval; /* exactly 0 or 1 where it reaches an end of the line */
};

struct hg_stretch_list {
    struct hg_visible_stretch *items;
    size_t count;
    size_t capacity;
};

/*
 * Appends what lies between a line's hidden stretches, which it sorts and which may overlap. A stretch or a gap that
 * is less than `shortest` of the line does not count.
 */
void hg_add_gaps(uint32_t line, struct hg_interval *hidden, size_t count, double shortest,
                 struct hg_stretch_list *visible, struct hg_arena *arena);

/*
 * Lists what no face of the mesh hides, in order of the lines and along each. A line that is just behind a face's
 * outline counts as hidden, so that the two are inked once. One that lies on a face, to within the mesh's `precision`,
 * does not. If memory runs out, the arena has failed.
 */
struct hg_stretch_list hg_find_visible(const struct hg_mesh *mesh, const struct hg_camera *camera,
                                       const struct hg_stacking *stacking, const struct hg_screen_line *lines,
                                       size_t count, double precision, struct hg_arena *arena);

#endif
