#include "gl/shapes.h"

enum { VEC4_SIZE = 4 * sizeof(float) };

void hg_gl_shapes_put(struct hg_gl *gl, struct hg_gl_shapes *shapes, struct hg_arena *arena)
{
    shapes->numbers = HG_NEW_RAW(arena, uint32_t, shapes->count);
    if (arena->failed)
        shapes->count = 0;
    hg_gl_put_array(gl, "records", HG_GL_VEC4, shapes->records, shapes->count * (shapes->record_size / VEC4_SIZE));
}

size_t hg_gl_shapes_choose(struct hg_gl *gl, const struct hg_gl_shapes *shapes, struct hg_rectangle *tile)
{
    struct hg_rectangle bounds = {tile->right, tile->bottom, tile->left, tile->top};
    size_t count = 0;
    for (uint32_t i = 0; i < shapes->count; i++) {
        const struct hg_rectangle box = hg_rectangle_within(shapes->boxes[i], *tile);
        if (box.left >= box.right || box.top >= box.bottom)
            continue;
        shapes->numbers[count++] = i;
        bounds = (struct hg_rectangle){HG_MIN(bounds.left, box.left), HG_MIN(bounds.top, box.top),
                                       HG_MAX(bounds.right, box.right), HG_MAX(bounds.bottom, box.bottom)};
    }

    *tile = bounds;
    hg_gl_put_array(gl, "record_numbers", HG_GL_UINT, shapes->numbers, count);
    return count;
}

void hg_gl_shapes_draw(struct hg_gl *gl, const struct hg_gl_shapes *shapes, size_t count, struct hg_rectangle tile)
{
    hg_gl_use(gl, shapes->layer);
    hg_gl_start_tile(gl, tile, shapes->targets, shapes->target_count);
    hg_gl_draw_rectangles(gl, count);
}

void hg_gl_shapes_print(struct hg_gl *gl, const struct hg_gl_shapes *shapes, const struct hg_image *image,
                        uint8_t *pixels, struct hg_rectangle tile, struct hg_arena *arena)
{
    hg_gl_put_image(gl, "under", image, tile);
    hg_gl_use(gl, shapes->print);
    hg_gl_start_tile(gl, tile, &(struct hg_gl_target){"printed", HG_GL_RGBA}, 1);
    hg_gl_draw_tile(gl);
    hg_gl_read_image(gl, image, pixels, tile, arena);
}
