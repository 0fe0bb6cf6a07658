/* Images on a device: the tiles of a picture on their way there and back, and textures. */
#ifndef HG_GL_IMAGES_H
#define HG_GL_IMAGES_H

#include "base/arena.h"
#include "base/pixels.h"
#include "gl/records.h"
#include "gl/tiles.h"

/* Copies a tile of an image to the device, under a name. Without alpha, it reads as opaque. */
void hg_gl_put_image(struct hg_gl *gl, const char *name, const struct hg_image *image, struct hg_rectangle tile);

/*
 * Copies the first target, which is HG_GL_RGBA, into that tile of `pixels`. They are laid out as the image says. If
 * memory runs out, the arena has failed.
 */
void hg_gl_read_image(struct hg_gl *gl, const struct hg_image *image, uint8_t *pixels, struct hg_rectangle tile,
                      struct hg_arena *arena);

/* Any number of RGBA images of any sizes, which level_sample of shaders/levels.glsl reads. It starts zeroed. */
struct hg_gl_levels {
    HG_LIST(struct hg_level_record) shapes; /* a level's number is its place here */
    struct hg_bytes texels;
    struct hg_arena memory;
};

void hg_gl_levels_add(struct hg_gl_levels *levels, const struct hg_image *image);

/* Gives them to the device in place of those that it had, and frees them. */
bool hg_gl_levels_put(struct hg_gl *gl, struct hg_gl_levels *levels, struct hg_error *error);

#endif
