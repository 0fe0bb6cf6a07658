/*
 * The colour of the surface at a graftal's root, whichever stage has painted it. The root itself may be hidden, so
 * this is a mean of the nearest pixels that show the same part. It changes smoothly as the view does.
 */
#ifndef HG_GRAFTAL_TINTS_H
#define HG_GRAFTAL_TINTS_H

#include "raster/faces.h"
#include "raster/image.h"

#include <cglm/struct/vec3.h>

/* A pyramid of grids for each part, and for each side of paper, all in one hash table. */
struct hg_tints {
    const struct hg_stacking *stacking;
    const struct hg_scene *scene;
    int cell_size; /* of the finest grids, in pixels */
    struct hg_tint_cell *cells;
    size_t count, capacity;
};

/* The caller sets the first two members. `wanted` marks objects. If memory runs out, the arena has failed. */
void hg_tints_gather(struct hg_tints *tints, const struct hg_runs *faces, const struct hg_image *image,
                     const bool *wanted, struct hg_arena *arena);

/* Near a point of the screen, on one side of a face. A part that shows nowhere gives `unseen`. */
vec3s hg_tints_at(const struct hg_tints *tints, uint32_t face, bool is_back, struct hg_vec2 point, vec3s unseen);

#endif
