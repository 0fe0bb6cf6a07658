/*
 * Blends many small shapes into a picture: the strips of the key block, dabs and graftals. Each is a rectangle of
 * shaders/shapes.glsl, with a record that its shader reads.
 */
#ifndef HG_GL_SHAPES_H
#define HG_GL_SHAPES_H

#include "gl/images.h"
#include "gl/records.h"

struct hg_gl_shapes {
    size_t count;
    const void *records;              /* in the order of drawing */
    size_t record_size;               /* a multiple of 16 bytes */
    const struct hg_rectangle *boxes; /* the pixels that each may touch */

    const struct hg_gl_program *layer; /* draws the shapes in these: */
    const struct hg_gl_target *targets;
    size_t target_count;
    const struct hg_gl_program *print; /* makes the picture's new pixels from those, and from its old ones, "under" */

    uint32_t *numbers; /* scratch, from hg_gl_shapes_put */
};

/* Gives the device the shapes. If memory runs out, the arena has failed. */
void hg_gl_shapes_put(struct hg_gl *gl, struct hg_gl_shapes *shapes, struct hg_arena *arena);

/* Makes ready the shapes that touch a tile, and returns how many they are. The tile shrinks to their bounds. */
size_t hg_gl_shapes_choose(struct hg_gl *gl, const struct hg_gl_shapes *shapes, struct hg_rectangle *tile);

/* Draws those in the targets. */
void hg_gl_shapes_draw(struct hg_gl *gl, const struct hg_gl_shapes *shapes, size_t count, struct hg_rectangle tile);

/* Then prints the targets on `pixels`, which are the image's. If memory runs out, the arena has failed. */
void hg_gl_shapes_print(struct hg_gl *gl, const struct hg_gl_shapes *shapes, const struct hg_image *image,
                        uint8_t *pixels, struct hg_rectangle tile, struct hg_arena *arena);

#endif
