/*
 * Shading from the face buffer on a device, a tile at a time. A sample is a face at a pixel: a pixel has one for the
 * face at its centre, or one for each of its fragments. Shaders colour the list of samples (shaders/samples.glsl), and
 * then each pixel takes the mean of its own (shaders/resolve.glsl). So the background costs next to nothing, and the
 * device holds only the faces that the tile sees.
 */
#ifndef HG_PAINT_GL_SAMPLES_H
#define HG_PAINT_GL_SAMPLES_H

#include "gl/images.h"
#include "gl/records.h"
#include "paint/facing.h"
#include "raster/faces.h"

/* Square cells over a tile, in reading order. In those that are not empty, the background is sampled too. */
struct hg_gl_cells {
    int side, columns;
    const uint32_t *starts; /* of each cell's items, and their end; NULL if there are no cells */
};

struct hg_gl_sample {
    uint16_t x, y;
    uint32_t face_and_share; /* 16 times (its place in the tile's faces + 1), plus its share - 1 */
};

/* The samples of one tile after another. The caller sets the first four members, and zeroes the rest. */
struct hg_gl_samples {
    struct hg_gl *gl;
    const struct hg_mesh *mesh;
    const struct hg_face_buffer *buffer;
    uint32_t *places; /* zeroed, with an entry for each face of the mesh */

    struct hg_rectangle tile;
    HG_LIST(uint32_t) faces;
    HG_LIST(struct hg_gl_sample) list;
    uint32_t *firsts;       /* of each pixel's samples, + 1 */
    struct hg_arena memory; /* lasts for the tile */
};

/* Lists a tile's samples and faces. False if there is nothing to shade, or if memory has run out. */
bool hg_gl_samples_gather(struct hg_gl_samples *samples, struct hg_rectangle tile, struct hg_gl_cells cells);

/* Gives the device how the camera sees each of those faces. */
void hg_gl_samples_put_facings(struct hg_gl_samples *samples, const struct hg_facing *facings);

/* What a shader gives each sample: its colour, or ink to lay over that. */
enum hg_gl_layer { HG_GL_COLOURS, HG_GL_BLOTS };

/* Starts a clear layer. Each program that is then drawn fills in the samples that it does not discard. */
void hg_gl_samples_start(const struct hg_gl_samples *samples, enum hg_gl_layer layer);
void hg_gl_samples_draw(const struct hg_gl_samples *samples);

/* Mixes the samples over the tile's part of an image, whose pixels are `pixels`. */
void hg_gl_samples_resolve(struct hg_gl_samples *samples, bool has_blots, const struct hg_image *image,
                           uint8_t *pixels);

/* Ends the tile, whether it was shaded or not. False if memory or the device has failed. */
bool hg_gl_samples_finish(struct hg_gl_samples *samples, struct hg_error *error);

#endif
