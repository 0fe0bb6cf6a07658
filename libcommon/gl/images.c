#include "gl/images.h"

#include <string.h>

enum { RGBA = 4 };

static size_t first_byte(const struct hg_image *image, int x, int y)
{
    return (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels;
}

void hg_gl_put_image(struct hg_gl *gl, const char *name, const struct hg_image *image, struct hg_rectangle tile)
{
    hg_gl_put_picture(gl, name,
                      (struct hg_gl_picture){image->channels == RGBA ? HG_GL_RGBA : HG_GL_RGB, tile.right - tile.left,
                                             tile.bottom - tile.top, image->width,
                                             image->pixels + first_byte(image, tile.left, tile.top)});
}

/* OpenGL ES gives only pixels of four channels. */
void hg_gl_read_image(struct hg_gl *gl, const struct hg_image *image, uint8_t *pixels, struct hg_rectangle tile,
                      struct hg_arena *arena)
{
    if (image->channels == RGBA) {
        hg_gl_read(gl, 0, pixels + first_byte(image, tile.left, tile.top), image->width);
        return;
    }

    struct hg_arena scratch = {0};
    const size_t width = (size_t)(tile.right - tile.left);
    uint8_t *read = HG_NEW_RAW(&scratch, uint8_t, RGBA * width * (size_t)(tile.bottom - tile.top));
    if (read)
        hg_gl_read(gl, 0, read, width);
    for (int y = tile.top; read && y < tile.bottom; y++) {
        uint8_t *row = pixels + first_byte(image, tile.left, y);
        for (size_t x = 0; x < width; x++, read += RGBA)
            memcpy(row + 3 * x, read, 3);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

void hg_gl_levels_add(struct hg_gl_levels *levels, const struct hg_image *image)
{
    HG_PUSH(&levels->memory, &levels->shapes,
            (struct hg_level_record){(uint32_t)(levels->texels.count / RGBA), image->width, image->height, 0});
    hg_bytes_append(&levels->memory, &levels->texels, image->pixels, hg_image_row_size(image) * image->height);
}

bool hg_gl_levels_put(struct hg_gl *gl, struct hg_gl_levels *levels, struct hg_error *error)
{
    const bool ok = hg_arena_ok(&levels->memory, error);
    if (ok) {
        hg_gl_put_array(gl, "level_shapes", HG_GL_UVEC4, levels->shapes.items, levels->shapes.count);
        hg_gl_put_array(gl, "level_texels", HG_GL_RGBA, levels->texels.items, levels->texels.count / RGBA);
    }
    hg_arena_free(&levels->memory);
    *levels = (struct hg_gl_levels){0};
    return ok && hg_gl_ok(gl, error);
}
