/*
 * Walks the face buffer for a stage that colours it. A row's runs and fragments are gathered into batches, the stage
 * shades each batch, and the fragments of each pixel on an outline are then mixed.
 */
#ifndef HG_RASTER_WALKER_H
#define HG_RASTER_WALKER_H

#include "raster/faces.h"

/* In pixels. */
enum { HG_BATCH_SIZE = 256 };

/* Pixels side by side that see one face. */
struct hg_face_stretch {
    uint32_t face;
    uint16_t x, count;
};

/* Where a batch's pixels go, from the one numbered `first` up to the first of the next target. */
struct hg_batch_target {
    uint8_t *pixels;
    uint32_t channels;
    int first;
};

/* Stretches of one row that see one part. */
struct hg_batch {
    uint32_t part;
    bool is_back; /* if the part is batched by side */
    int y, pixel_count, count, target_count;
    struct hg_face_stretch stretches[HG_BATCH_SIZE];
    struct hg_batch_target targets[HG_BATCH_SIZE + 1];
};

/* Gives a batch's targets its colours: RGBA for each pixel, in order. */
void hg_batch_store(const struct hg_batch *batch, const uint8_t *rgba);

/* What the pixels of one part must have in common to share a batch. */
struct hg_batching {
    bool is_skipped;    /* they stay as they are */
    bool by_side;       /* front and back are shaded apart */
    bool by_face;       /* each face is */
    bool ignores_faces; /* a pixel's colour is the same whichever face it sees */
};

/* Fills the batch's targets. `shared` is the walk's. */
typedef void hg_batch_shader(void *shared, const struct hg_batch *batch, int thread);

/* One frame. */
struct hg_face_walk {
    const struct hg_mesh *mesh;
    const struct hg_camera *camera;
    const struct hg_face_buffer *faces;
    const struct hg_batching *batching; /* of each part */
    size_t part_count;

    /*
     * For a shader that steps along the row: a batch is one unbroken span, with one target, and runs on through the
     * pixels on outlines. Otherwise the stretches of a batch need not touch, which keeps vector loops full.
     */
    bool in_spans;

    hg_batch_shader *shade;
    void *shared;

    const struct hg_image *image;
    uint8_t *pixels;            /* the image's, holding what is behind the faces */
    struct hg_rectangle inside; /* only these are changed */
    uint8_t *fragment_colours;  /* room for RGBA of each fragment of the frame */
};

static inline uint8_t *hg_face_walk_pixel(const struct hg_face_walk *walk, int x, int y)
{
    return walk->pixels + (size_t)y * hg_image_row_size(walk->image) + (size_t)x * walk->image->channels;
}

/* The fragments from `first` up to `end`. */
struct hg_fragment_range {
    size_t first, end;
};

/* Shades a row's pixels, and the colours of its fragments. Returns those, for the caller to mix. */
struct hg_fragment_range hg_face_walk_shade(const struct hg_face_walk *walk, int y, int thread);

/* Gives each pixel that has some of these fragments the mean of their colours. */
void hg_face_walk_mix(const struct hg_face_walk *walk, struct hg_fragment_range fragments);

#endif
