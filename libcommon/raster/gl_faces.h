/* Rasterises a mesh on a device: the face at each pixel's centre. Paper that the overlap relation orders is left out.
 */
#ifndef HG_RASTER_GL_FACES_H
#define HG_RASTER_GL_FACES_H

#include "gl/tiles.h"
#include "raster/projection.h"
#include "raster/runs.h"
#include "raster/stacking.h"

/* Gives the device the scene's mesh, which then serves every view. */
bool hg_gl_faces_load(struct hg_gl *gl, const struct hg_scene *scene, struct hg_error *error);

struct hg_gl_view {
    const struct hg_projection *projection;
    const struct hg_stacking *stacking;
    double offset, gain; /* the nearness that is drawn is the camera's, plus the one and then times the other */
};

/* Room for a slab: a band of many rows, which holds each face's number plus 1. */
struct hg_band hg_gl_faces_slab(size_t width, size_t rows, bool with_nearness, struct hg_arena *arena);

/* Draws the rows from `top` up to `bottom`. The slab's area is set to the part of them that the mesh may cover. */
void hg_gl_faces_draw(struct hg_gl *gl, const struct hg_gl_view *view, int top, int bottom, struct hg_band *slab);

/* Draws what a slab with nearness holds into a band, where it is nearer. */
void hg_gl_faces_merge(const struct hg_band *slab, const struct hg_band *band);

/* Appends the runs of a slab, in the rows of a band that is as wide as the picture. That band serves as scratch. */
void hg_gl_faces_encode(const struct hg_band *slab, const struct hg_band *band, struct hg_run_list *runs,
                        struct hg_arena *arena);

#endif
