/* What the parts of the device share. */
#ifndef HG_GL_EGL_STATE_H
#define HG_GL_EGL_STATE_H

#include "base/arena.h"
#include "gl/device.h"

/* The functions are looked up at run time. Each is both in OpenGL ES 3 and in OpenGL 3.3. */
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>

/* clang-format off */
#define HG_EGL_FUNCTIONS(X) \
    X(eglBindAPI) X(eglChooseConfig) X(eglCreateContext) X(eglDestroyContext) X(eglGetError) X(eglInitialize) \
    X(eglMakeCurrent) X(eglQueryString)

#define HG_GL_FUNCTIONS(X) \
    X(glActiveTexture) X(glAttachShader) X(glBindBuffer) X(glBindFramebuffer) X(glBindTexture) X(glBindVertexArray) \
    X(glBlendFunc) X(glBufferData) X(glCheckFramebufferStatus) X(glClearBufferfv) X(glClearBufferuiv) \
    X(glCompileShader) X(glCreateProgram) X(glCreateShader) X(glDeleteShader) X(glDepthFunc) X(glDisable) \
    X(glDrawArrays) X(glDrawBuffers) X(glDrawElements) X(glEnable) X(glEnableVertexAttribArray) \
    X(glFramebufferTexture2D) X(glGenBuffers) X(glGenFramebuffers) X(glGenTextures) X(glGenVertexArrays) \
    X(glGetActiveUniform) X(glGetError) X(glGetIntegerv) X(glGetProgramInfoLog) X(glGetProgramiv) \
    X(glGetShaderInfoLog) X(glGetShaderiv) X(glGetString) X(glGetUniformLocation) X(glLinkProgram) X(glPixelStorei) \
    X(glReadBuffer) X(glReadPixels) X(glShaderSource) X(glTexImage2D) X(glTexParameteri) X(glTexSubImage2D) \
    X(glUniform1fv) X(glUniform2fv) X(glUniform3fv) X(glUniform4fv) \
    X(glUniform1iv) X(glUniform2iv) X(glUniform3iv) X(glUniform4iv) \
    X(glUniform1uiv) X(glUniform2uiv) X(glUniform3uiv) X(glUniform4uiv) \
    X(glUniformMatrix3fv) X(glUniformMatrix4fv) X(glUseProgram) X(glVertexAttribIPointer) X(glViewport)
/* clang-format on */

#define HG_GL_POINTER(function) __typeof__(function) *(function);

struct hg_gl_texture {
    const char *name;
    GLuint id;
    GLint stored_as;
    int width, height;
};

enum { HG_GL_NAME_SIZE = 64 };

struct hg_gl_uniform {
    char name[HG_GL_NAME_SIZE];
    GLenum type;
    GLint location;
};

struct hg_gl_linked {
    const struct hg_gl_program *program;
    GLuint id;
    struct hg_gl_uniform *uniforms;
    size_t uniform_count;
};

struct hg_gl {
    HG_EGL_FUNCTIONS(HG_GL_POINTER)
    HG_GL_FUNCTIONS(HG_GL_POINTER)
    PFNEGLGETPROCADDRESSPROC find_function;
    EGLDisplay display;
    EGLContext context;
    bool is_es;
    struct hg_gl_facts facts;
    int array_row_bits;

    struct hg_arena memory;
    struct hg_error failure; /* its status is HG_DONE until there is one */

    HG_LIST(struct hg_gl_texture) textures;
    HG_LIST(struct hg_gl_linked) programs;
    struct hg_gl_linked in_use;

    struct hg_rectangle tile;
    enum hg_gl_format target_formats[HG_GL_MAX_TARGETS];
    bool has_depth;

    GLuint no_vertices, mesh_vertices; /* vertex arrays */
    GLuint mesh_buffers[2];            /* vertices and corners */
};

/* Notes any error of OpenGL's or want of memory. True if nothing has failed so far. */
bool hg_gl_is_sound(struct hg_gl *gl);

/* How OpenGL names a format. */
struct hg_gl_layout {
    GLint stored_as;
    GLenum channels, type;
    size_t size; /* in memory */
};

struct hg_gl_layout hg_gl_layout_of(enum hg_gl_format format);

/* The texture that has a name; 0 if there is none. */
GLuint hg_gl_texture_named(const struct hg_gl *gl, const char *name);

/* Gives a name a texture of this shape, with anything in it, and leaves that bound. 0 on failure. */
GLuint hg_gl_texture_make(struct hg_gl *gl, const char *name, struct hg_gl_layout layout, int width, int height);

/* Gives each sampler of the program in use the texture of its name, or a blank one if there is none. */
void hg_gl_bind_samplers(struct hg_gl *gl);

#endif
