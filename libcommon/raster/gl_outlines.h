/*
 * Draws the samples of the pixels on outlines, on a device. They are few, so they are packed into a small picture of
 * their own: multisampling would cost as much for every pixel, and drivers differ in their samples' number and places.
 */
#ifndef HG_RASTER_GL_OUTLINES_H
#define HG_RASTER_GL_OUTLINES_H

#include "base/arena.h"
#include "gl/device.h"
#include "gl/records.h"
#include "raster/scan.h"

/* Some pixels, and the triangles that touch them, in the order of drawing. */
struct hg_sample_batch {
    struct hg_sampled_pixel *pixels;
    size_t pixel_count;
    HG_LIST(struct hg_touch_record) touches;
};

/* Starts a batch with a copy of some pixels. False if there are none, or no memory for them. */
bool hg_sample_batch_start(struct hg_sample_batch *batch, const struct hg_sampled_pixel *pixels, size_t count,
                           struct hg_arena *arena);

void hg_sample_batch_add(struct hg_sample_batch *batch, const struct hg_scan_triangle *triangle, uint32_t pixel,
                         struct hg_arena *arena);

/* Draws each batch's triangles into its pixels, over what those hold. If memory runs out, the arena has failed. */
void hg_gl_outlines_draw(struct hg_gl *gl, const struct hg_sample_batch *batches, size_t count, struct hg_arena *arena);

#endif
