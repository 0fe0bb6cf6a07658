/* Blends sorted quads over the colour image. */
#ifndef HG_STAMP_BLEND_H
#define HG_STAMP_BLEND_H

#include "raster/image.h"
#include "stamp/cover.h"
#include "stamp/quads.h"

struct hg_blending {
    const struct hg_camera *camera;
    const struct hg_stamp *stamps;
    const struct hg_quads *quads;
    int threads;

    /* With these, the meshes hide what is behind them, pixel by pixel. Without, the order alone decides. */
    const struct hg_mesh *mesh;
    const struct hg_face_buffer *faces;

    struct hg_inked inked; /* optional; only with the meshes */
    struct hg_gl *gl;      /* the device that has the stamps; NULL for the CPU */
};

/*
 * Lays the quads in the order of their keys, over an image's pixels and within its window. The result is the same at
 * any thread count. Given strokes, it returns the *veil*: near each, how much of it the quads in front hide, from 1 to
 * 255, or HG_NONE. If memory runs out, the arena has failed.
 */
struct hg_runs hg_quads_blend(const struct hg_blending *blending, const struct hg_colour_image *colour, uint8_t *pixels,
                              struct hg_arena *arena);

/* For both back ends. Zeroed if the meshes hide nothing. If memory runs out, the arena has failed. */
struct hg_meshes_seen hg_blending_meshes(const struct hg_blending *blending, struct hg_arena *arena);

/* Appends an area's rows of a veil, which is from 0 to 1 there, and 0 in the rest of the picture's width. */
void hg_veil_encode(const float *veil, struct hg_rectangle area, uint32_t width, struct hg_run_list *runs,
                    struct hg_arena *arena);

#endif
