/*
 * An OpenGL device with no window, and the few things that the stages ask of it. Only the files in egl/ see OpenGL.
 *
 * The device keeps arrays and pictures by name, until they are replaced or it is closed. A program's sampler reads the
 * one that has its name. Like an arena, the device remembers its first failure and then does nothing, so a function
 * makes all of its calls and asks hg_gl_ok before it uses what was read back. Only the thread that opened it may use
 * it.
 */
#ifndef HG_GL_DEVICE_H
#define HG_GL_DEVICE_H

#include "base/error.h"
#include "base/pixels.h"

struct hg_gl;

struct hg_gl_request {
    bool surfaceless_only; /* do not ask for each device first, which overrules Mesa's own choice */
    bool es_only;          /* do not try OpenGL 3.3 before OpenGL ES 3 */
    int tile_side;         /* in pixels; 0 leaves it to the device */
};

/* NULL, with the reason, if there is no such device. */
struct hg_gl *hg_gl_open(struct hg_gl_request request, struct hg_error *error);

/* Takes NULL too. */
void hg_gl_close(struct hg_gl *gl);

struct hg_gl_facts {
    const char *renderer, *version; /* in the driver's words */
    int largest_side;               /* of a picture that it can hold */
    int tile_side;                  /* of one that is drawn at once; at most half of that */
    size_t draw_count;              /* so far */
};

struct hg_gl_facts hg_gl_facts(const struct hg_gl *gl);

/* False, with the first failure, if there has been one. */
bool hg_gl_ok(struct hg_gl *gl, struct hg_error *error);

/* What an item or a pixel is. */
enum hg_gl_format {
    HG_GL_FLOAT, /* 1, 2 or 4 floats, for a sampler2D */
    HG_GL_VEC2,
    HG_GL_VEC4,
    HG_GL_BYTE, /* 1, 3 or 4 bytes, which a sampler2D gives from 0 to 1 */
    HG_GL_RGB,
    HG_GL_RGBA,
    HG_GL_USHORT, /* one uint16_t, or 1, 2 or 4 uint32_t, for a usampler2D */
    HG_GL_UINT,
    HG_GL_UVEC2,
    HG_GL_UVEC4,
    HG_GL_PAINT, /* 4 floats in memory, and half floats on the device, which every driver can blend */
};

/* Copies an array of any length, or none. A shader reads it with ITEM(name, index). Names must outlive the device. */
void hg_gl_put_array(struct hg_gl *gl, const char *name, enum hg_gl_format format, const void *items, size_t count);

/* Some pixels in memory, from the top row down. */
struct hg_gl_picture {
    enum hg_gl_format format;
    int width, height; /* at most the largest side */
    size_t stride;     /* pixels from one row to the next */
    const void *pixels;
};

/* Copies a picture. A shader reads it with texelFetch, and row 0 is the top one. */
void hg_gl_put_picture(struct hg_gl *gl, const char *name, struct hg_gl_picture picture);

/* Indexed triangles. A vertex is a row of `uvec4`, which are the vertex shader's inputs from location 0 on. */
struct hg_gl_mesh {
    const void *vertices;
    size_t vertex_count, vertex_size; /* a multiple of 16 bytes */
    const uint32_t *corners;
    size_t triangle_count;
};

/* Copies a mesh. The device holds one. */
void hg_gl_put_mesh(struct hg_gl *gl, struct hg_gl_mesh mesh);

/* What a fragment does to the pixel under it. */
enum hg_gl_blend {
    HG_GL_REPLACE,
    HG_GL_OVER,    /* each output has its alpha multiplied in */
    HG_GL_HIGHEST, /* it replaces it, if its gl_FragDepth, from 0 to 1, is above all so far and above 0 */
};

#define HG_GL_PIECES(...) ((const char *const[]){__VA_ARGS__, NULL})

/*
 * A shader is the version line, `definitions`, shaders/prelude.glsl, the records with their loaders, and then its
 * pieces: files of shaders/, named without ".glsl". VERTEX or FRAGMENT is defined, so that one file can hold both.
 */
struct hg_gl_program {
    const char *const *vertex; /* NULL for one that covers the tile */
    const char *const *fragment;
    const char *definitions; /* or NULL */
    enum hg_gl_blend blend;
};

/* Takes a program for the calls below. It is compiled once and known by its address, so it must be static. */
void hg_gl_use(struct hg_gl *gl, const struct hg_gl_program *program);

/*
 * Set a uniform of that program, which keeps it: a scalar, a vector, a mat3, a mat4 or an array of them, from `count`
 * numbers in all. The integers also serve for uint and bool. A name that the program does not use is passed over.
 */
void hg_gl_set_floats(struct hg_gl *gl, const char *name, const float *values, size_t count);
void hg_gl_set_integers(struct hg_gl *gl, const char *name, const int32_t *values, size_t count);

#define HG_GL_NUMBERS(type, ...) (const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__}) / sizeof(type)
#define HG_GL_SET_FLOATS(gl, name, ...) hg_gl_set_floats(gl, name, HG_GL_NUMBERS(float, __VA_ARGS__))
#define HG_GL_SET_INTEGERS(gl, name, ...) hg_gl_set_integers(gl, name, HG_GL_NUMBERS(int32_t, __VA_ARGS__))

/* A picture to draw in, which later draws can read. HG_GL_BYTE and those of 4 channels can be drawn in. */
struct hg_gl_target {
    const char *name;
    enum hg_gl_format format;
};

enum { HG_GL_MAX_TARGETS = 4 };

/* Makes pictures of zeros, as large as a tile, for the fragment shader's outputs from location 0 on. */
void hg_gl_start_tile(struct hg_gl *gl, struct hg_rectangle tile, const struct hg_gl_target *targets, size_t count);

/* These draw in that tile: all of it; rectangles (see rectangle_corner in the prelude); or the first of the mesh. */
void hg_gl_draw_tile(struct hg_gl *gl);
void hg_gl_draw_rectangles(struct hg_gl *gl, size_t count);
void hg_gl_draw_mesh(struct hg_gl *gl, size_t triangle_count);

/* Copies one of the tile's targets, which has 4 channels, to `pixels`. Rows are `stride` pixels apart there. */
void hg_gl_read(struct hg_gl *gl, size_t target, void *pixels, size_t stride);

#endif
