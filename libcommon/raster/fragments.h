/* Samples each pixel of a band that lies on an outline HG_SAMPLES times. */
#ifndef HG_RASTER_FRAGMENTS_H
#define HG_RASTER_FRAGMENTS_H

#include "raster/faces.h"
#include "raster/gl_outlines.h"
#include "raster/layering.h"
#include "raster/outlines.h"

struct hg_fragment_list {
    HG_LIST(struct hg_pixel_place) places;
    HG_LIST(uint32_t) faces;
    struct hg_bytes shares;
};

/* The triangles that reach a band. */
struct hg_band_triangles {
    struct hg_scan_triangle *items;
    size_t count, capacity;
    size_t layered; /* so many at the start are paper that the overlap relation orders */
};

/* One thread's working memory. It starts zeroed but for the first three members, and serves band after band. */
struct hg_sampler {
    struct hg_contrast contrast;
    struct hg_layerer *layerer;
    struct hg_arena *arena;

    struct hg_outlines outlines; /* the caller sets their area for each band */
    HG_LIST(struct hg_sampled_pixel) pixels;
    HG_LIST(uint32_t) numbers;     /* of the marked pixels in that list, column by column */
    struct hg_sample_batch *batch; /* if the caller sets it, the sampling of all but paper is left to a device */
};

/*
 * Appends the fragments of each shared pixel in the outlines' area. The triangles are drawn in the band, which has the
 * same columns and also the rows next to the area. If memory runs out, the sampler's arena has failed.
 */
void hg_sample_outlines(struct hg_sampler *sampler, const struct hg_band *band, const struct hg_band_triangles *drawn,
                        struct hg_fragment_list *fragments);

/* Appends the fragments of a batch, once the device has drawn it. */
void hg_sample_batch_finish(struct hg_sampler sampler, const struct hg_sample_batch *batch,
                            struct hg_fragment_list *fragments);

#endif
