/*
 * Draws folded paper into a band of rows. At each point it finds the nearest depth first. Of the faces within the band
 * of that, it leaves out each one that another of them lies over, and the nearest of the rest is seen. So the order
 * of drawing does not matter, and the relation may have cycles: each point has its own contest.
 */
#ifndef HG_RASTER_LAYERING_H
#define HG_RASTER_LAYERING_H

#include "base/buckets.h"
#include "raster/scan.h"
#include "raster/stacking.h"

/* What all the threads share. */
struct hg_covering {
    const struct hg_stacking *stacking;
    struct hg_buckets covers; /* for each polygon, those that lie over it, the topmost first */
    double gain;              /* of the nearness that is drawn, over the camera's */
};

/* If memory runs out, the arena has failed. */
struct hg_covering hg_covering_make(const struct hg_stacking *stacking, double gain, struct hg_arena *arena);

/* One thread's working memory. It is zeroed but for its first two members, and serves band after band. */
struct hg_layerer {
    const struct hg_covering *covering;
    struct hg_arena *arena;

    HG_LIST(struct hg_layer_stretch) faces; /* of the band, without their spans */
    HG_LIST(struct hg_scan_span) table;     /* those, for each face and each row */
    HG_LIST(struct hg_layer_stretch) spans, stretches;
    HG_LIST(float) lines;
    HG_LIST(struct hg_contender) contenders;
    uint32_t *notes; /* one for each polygon, all 0 between contests */
    float *nearest;  /* along the row in hand */
    bool *is_raised; /* for each piece of that: whether it has been worked out */
    uint8_t *marks;  /* one for each pixel of a row */
};

/* Draws triangles, all of them paper, into an empty band. If memory runs out, the layerer's arena has failed. */
void hg_layer_band(struct hg_layerer *layerer, const struct hg_band *band, const struct hg_scan_triangle *triangles,
                   size_t count);

/* The same for the samples of some pixels, which are in reading order. It follows hg_layer_band. */
void hg_layer_samples(struct hg_layerer *layerer, struct hg_sampled_pixel *pixels, size_t pixel_count,
                      const struct hg_scan_triangle *triangles, size_t count);

#endif
