/* Drawing in a tile, and reading it back. */
#include "gl/egl/state.h"

enum { ATTRIBUTE_SIZE = 4 * sizeof(uint32_t), RECTANGLE_VERTICES = 6 };

static const struct hg_gl_layout depth_layout = {GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT, GL_FLOAT, sizeof(float)};
static const GLfloat zeros[4] = {0};

void hg_gl_put_mesh(struct hg_gl *gl, struct hg_gl_mesh mesh)
{
    if (!hg_gl_is_sound(gl))
        return;
    gl->glBindVertexArray(gl->mesh_vertices);
    gl->glBindBuffer(GL_ARRAY_BUFFER, gl->mesh_buffers[0]);
    gl->glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(mesh.vertex_count * mesh.vertex_size), mesh.vertices,
                     GL_STATIC_DRAW);
    gl->glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, gl->mesh_buffers[1]);
    gl->glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(3 * mesh.triangle_count * sizeof *mesh.corners),
                     mesh.corners, GL_STATIC_DRAW);

    for (GLuint i = 0; i < mesh.vertex_size / ATTRIBUTE_SIZE; i++) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes the offset as a pointer */
        const void *offset = (const void *)((uintptr_t)i * ATTRIBUTE_SIZE);
        gl->glEnableVertexAttribArray(i);
        gl->glVertexAttribIPointer(i, 4, GL_UNSIGNED_INT, (GLsizei)mesh.vertex_size, offset);
    }
}

static void attach(struct hg_gl *gl, GLenum place, const char *name, struct hg_gl_layout layout)
{
    const GLuint texture =
        hg_gl_texture_make(gl, name, layout, gl->tile.right - gl->tile.left, gl->tile.bottom - gl->tile.top);
    gl->glFramebufferTexture2D(GL_FRAMEBUFFER, place, GL_TEXTURE_2D, texture, 0);
}

static bool can_draw(struct hg_gl *gl)
{
    return hg_gl_is_sound(gl) && (gl->glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ||
                                  hg_fail(&gl->failure, "the driver cannot draw in pictures of this kind"));
}

void hg_gl_start_tile(struct hg_gl *gl, struct hg_rectangle tile, const struct hg_gl_target *targets, size_t count)
{
    GLenum places[HG_GL_MAX_TARGETS];
    gl->tile = tile;
    gl->has_depth = false;
    gl->glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, 0, 0);
    for (GLenum i = 0; i < HG_GL_MAX_TARGETS; i++) {
        places[i] = GL_COLOR_ATTACHMENT0 + i;
        gl->glFramebufferTexture2D(GL_FRAMEBUFFER, places[i], GL_TEXTURE_2D, 0, 0);
        if (i < count) {
            gl->target_formats[i] = targets[i].format;
            attach(gl, places[i], targets[i].name, hg_gl_layout_of(targets[i].format));
        }
    }

    gl->glDrawBuffers((GLsizei)count, places);
    gl->glReadBuffer(places[0]);
    gl->glViewport(0, 0, tile.right - tile.left, tile.bottom - tile.top);
    for (size_t i = 0; i < count && can_draw(gl); i++) {
        if (hg_gl_layout_of(targets[i].format).type == GL_UNSIGNED_INT)
            gl->glClearBufferuiv(GL_COLOR, (GLint)i, (const GLuint[4]){0});
        else
            gl->glClearBufferfv(GL_COLOR, (GLint)i, zeros);
    }
}

/* False if nothing is to be drawn. */
static bool start_draw(struct hg_gl *gl, GLuint vertex_array, size_t vertex_count)
{
    if (!hg_gl_is_sound(gl) || vertex_count == 0)
        return false;
    if (vertex_count > INT32_MAX)
        return hg_fail(&gl->failure, "there is too much to draw at once");

    const enum hg_gl_blend blend = gl->in_use.program->blend;
    (blend == HG_GL_OVER ? gl->glEnable : gl->glDisable)(GL_BLEND);
    (blend == HG_GL_HIGHEST ? gl->glEnable : gl->glDisable)(GL_DEPTH_TEST);
    if (blend == HG_GL_HIGHEST && !gl->has_depth) {
        gl->has_depth = true;
        attach(gl, GL_DEPTH_ATTACHMENT, "(depth)", depth_layout);
        gl->glClearBufferfv(GL_DEPTH, 0, zeros);
    }

    const struct hg_rectangle tile = gl->tile;
    HG_GL_SET_INTEGERS(gl, "tile", tile.left, tile.top, tile.right - tile.left, tile.bottom - tile.top);
    hg_gl_bind_samplers(gl);
    gl->glBindVertexArray(vertex_array);
    gl->facts.draw_count++;
    return can_draw(gl);
}

void hg_gl_draw_tile(struct hg_gl *gl)
{
    if (start_draw(gl, gl->no_vertices, 3))
        gl->glDrawArrays(GL_TRIANGLES, 0, 3);
}

void hg_gl_draw_rectangles(struct hg_gl *gl, size_t count)
{
    if (start_draw(gl, gl->no_vertices, RECTANGLE_VERTICES * count))
        gl->glDrawArrays(GL_TRIANGLES, 0, (GLsizei)(RECTANGLE_VERTICES * count));
}

void hg_gl_draw_mesh(struct hg_gl *gl, size_t triangle_count)
{
    if (start_draw(gl, gl->mesh_vertices, 3 * triangle_count))
        gl->glDrawElements(GL_TRIANGLES, (GLsizei)(3 * triangle_count), GL_UNSIGNED_INT, NULL);
}

void hg_gl_read(struct hg_gl *gl, size_t target, void *pixels, size_t stride)
{
    if (!hg_gl_is_sound(gl))
        return;
    const struct hg_gl_layout layout = hg_gl_layout_of(gl->target_formats[target]);
    gl->glReadBuffer(GL_COLOR_ATTACHMENT0 + (GLenum)target);
    gl->glPixelStorei(GL_PACK_ROW_LENGTH, (GLint)stride);
    gl->glReadPixels(0, 0, gl->tile.right - gl->tile.left, gl->tile.bottom - gl->tile.top, layout.channels, layout.type,
                     pixels);
}
