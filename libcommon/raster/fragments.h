/* Finds the pixels of a band that lie on an outline, and samples each of them HG_SAMPLES times. */
#ifndef HG_RASTER_FRAGMENTS_H
#define HG_RASTER_FRAGMENTS_H

#include "raster/faces.h"
#include "raster/layering.h"

#include <cglm/struct/vec3.h>

struct hg_fragment_list {
    HG_LIST(struct hg_pixel_place) places;
    HG_LIST(uint32_t) faces;
    struct hg_bytes shares;
};

/* Nearness values differ by a jump, and not by a slope, if the gap is above absolute + relative * the larger one. */
struct hg_jump {
    float absolute, relative;
};

/* The triangles that reach a band. */
struct hg_band_triangles {
    struct hg_scan_triangle *items;
    size_t count, capacity;
    size_t layered; /* so many at the start are paper that the overlap relation orders */
};

/* One thread's working memory. It is zeroed but for the members down to the area, and serves band after band. */
struct hg_sampler {
    const uint32_t *groups; /* of each face. Those of one group are coloured alike where they meet */
    const vec3s *normals; /* or NULL. Faces are not alike if the cosine between them, either way round, is less than: */
    float least_cosine;
    struct hg_layerer *layerer;
    struct hg_jump jump;
    struct hg_arena *arena;
    struct hg_rectangle area;

    HG_LIST(struct hg_sampled_pixel) pixels;
    HG_LIST(uint32_t) pixels_before; /* for each pixel of the area and one more: how many earlier ones are sampled */
};

/*
 * Appends the fragments of each shared pixel in the sampler's area. The triangles are drawn in the band, which has the
 * same columns and also the rows next to the area. If memory runs out, the sampler's arena has failed.
 */
void hg_sample_outlines(struct hg_sampler *sampler, const struct hg_band *band, const struct hg_band_triangles *drawn,
                        struct hg_fragment_list *fragments);

#endif
