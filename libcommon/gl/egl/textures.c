/* Arrays and pictures on the device. */
#include "gl/egl/state.h"

#include <string.h>

static const struct hg_gl_layout layouts[] = {
    [HG_GL_FLOAT] = {GL_R32F, GL_RED, GL_FLOAT, 4},
    [HG_GL_VEC2] = {GL_RG32F, GL_RG, GL_FLOAT, 8},
    [HG_GL_VEC4] = {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16},
    [HG_GL_BYTE] = {GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1},
    [HG_GL_RGB] = {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE, 3},
    [HG_GL_RGBA] = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
    [HG_GL_USHORT] = {GL_R16UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT, 2},
    [HG_GL_UINT] = {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 4},
    [HG_GL_UVEC2] = {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8},
    [HG_GL_UVEC4] = {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16},
    [HG_GL_PAINT] = {GL_RGBA16F, GL_RGBA, GL_FLOAT, 16},
};

struct hg_gl_layout hg_gl_layout_of(enum hg_gl_format format)
{
    return layouts[format];
}

static struct hg_gl_texture *find_texture(const struct hg_gl *gl, const char *name)
{
    for (size_t i = 0; i < gl->textures.count; i++)
        if (strcmp(gl->textures.items[i].name, name) == 0)
            return &gl->textures.items[i];
    return NULL;
}

GLuint hg_gl_texture_named(const struct hg_gl *gl, const char *name)
{
    const struct hg_gl_texture *texture = find_texture(gl, name);
    return texture ? texture->id : 0;
}

static struct hg_gl_texture *add_texture(struct hg_gl *gl, const char *name)
{
    struct hg_gl_texture texture = {.name = name};
    gl->glGenTextures(1, &texture.id);
    gl->glBindTexture(GL_TEXTURE_2D, texture.id);
    gl->glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    HG_PUSH(&gl->memory, &gl->textures, texture);
    return find_texture(gl, name);
}

GLuint hg_gl_texture_make(struct hg_gl *gl, const char *name, struct hg_gl_layout layout, int width, int height)
{
    if (hg_gl_is_sound(gl) && HG_MAX(width, height) > gl->facts.largest_side)
        hg_error_set(&gl->failure, HG_FAILED, "'%s' does not fit in a texture, which has at most %d pixels a side",
                     name, gl->facts.largest_side);
    struct hg_gl_texture *texture = find_texture(gl, name);
    texture = texture ? texture : add_texture(gl, name);
    if (!hg_gl_is_sound(gl) || !texture)
        return 0;

    gl->glBindTexture(GL_TEXTURE_2D, texture->id);
    if (texture->stored_as != layout.stored_as || texture->width != width || texture->height != height)
        gl->glTexImage2D(GL_TEXTURE_2D, 0, layout.stored_as, HG_MAX(width, 1), HG_MAX(height, 1), 0, layout.channels,
                         layout.type, NULL);
    *texture = (struct hg_gl_texture){name, texture->id, layout.stored_as, width, height};
    return hg_gl_is_sound(gl) ? texture->id : 0;
}

/* Copies into the bound texture, from row `top` down. */
static void copy_rows(struct hg_gl *gl, int top, struct hg_gl_picture rows)
{
    if (rows.width == 0 || rows.height == 0)
        return;
    gl->glPixelStorei(GL_UNPACK_ROW_LENGTH, (GLint)rows.stride);
    gl->glTexSubImage2D(GL_TEXTURE_2D, 0, 0, top, rows.width, rows.height, layouts[rows.format].channels,
                        layouts[rows.format].type, rows.pixels);
}

void hg_gl_put_picture(struct hg_gl *gl, const char *name, struct hg_gl_picture picture)
{
    if (hg_gl_texture_make(gl, name, layouts[picture.format], picture.width, picture.height))
        copy_rows(gl, 0, picture);
}

void hg_gl_put_array(struct hg_gl *gl, const char *name, enum hg_gl_format format, const void *items, size_t count)
{
    const size_t row = (size_t)1 << gl->array_row_bits;
    const size_t whole_rows = HG_MIN(count / row, (size_t)gl->facts.largest_side + 1);
    const size_t rest = count % row;
    if (!hg_gl_texture_make(gl, name, layouts[format], (int)HG_MIN(count, row), (int)whole_rows + (rest > 0)) || !count)
        return;

    const uint8_t *last_row = (const uint8_t *)items + whole_rows * row * layouts[format].size;
    copy_rows(gl, 0, (struct hg_gl_picture){format, (int)row, (int)whole_rows, row, items});
    copy_rows(gl, (int)whole_rows, (struct hg_gl_picture){format, (int)rest, 1, rest, last_row});
}
