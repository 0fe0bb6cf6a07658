/*
 * Settles a smooth contour's quarrel with its own mesh. The facets next to it stand out past it here and there, and
 * would cut it into dashes. So each piece slides toward the eye, which does not move it in the picture, until it is
 * just clear of them. All else hides it as it would any line.
 */
#ifndef HG_LINES_FINDING_LIFT_H
#define HG_LINES_FINDING_LIFT_H

#include "lines/finding/cusps.h"
#include "raster/projection.h"

struct hg_lifter {
    const struct hg_smooth_surface *surface;
    const struct hg_camera *camera;
    struct hg_projection projection;
    uint32_t *visits; /* for each face, the last search that came to it */
    uint32_t search;
};

/* If memory runs out, the arena has failed. */
static inline struct hg_lifter hg_lifter_make(const struct hg_smooth_surface *surface, const struct hg_camera *camera,
                                              struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &surface->scene->mesh;
    return (struct hg_lifter){surface, camera, hg_project_mesh(mesh, camera, arena),
                              HG_NEW(arena, uint32_t, mesh->triangle_count), 0};
}

/* False if the piece is not to be drawn: by its fate, or since the surface folds over it, as it does past a cusp. */
bool hg_lift_piece(struct hg_lifter *lifter, struct hg_contour_piece *piece);

#endif
