/* The device of a build without EGL. It cannot be opened, so nothing else here is ever reached. */
#include "gl/device.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters) */

bool hg_gl_ok(struct hg_gl *gl, struct hg_error *error)
{
    return hg_fail(error, "hanga was built without EGL");
}

struct hg_gl *hg_gl_open(struct hg_gl_request request, struct hg_error *error)
{
    hg_gl_ok(NULL, error);
    return NULL;
}

struct hg_gl_facts hg_gl_facts(const struct hg_gl *gl)
{
    return (struct hg_gl_facts){0};
}

/* clang-format off */
void hg_gl_close(struct hg_gl *gl) {}
void hg_gl_put_array(struct hg_gl *gl, const char *name, enum hg_gl_format format, const void *items, size_t count) {}
void hg_gl_put_picture(struct hg_gl *gl, const char *name, struct hg_gl_picture picture) {}
void hg_gl_put_mesh(struct hg_gl *gl, struct hg_gl_mesh mesh) {}
void hg_gl_use(struct hg_gl *gl, const struct hg_gl_program *program) {}
void hg_gl_set_floats(struct hg_gl *gl, const char *name, const float *values, size_t count) {}
void hg_gl_set_integers(struct hg_gl *gl, const char *name, const int32_t *values, size_t count) {}
void hg_gl_start_tile(struct hg_gl *gl, struct hg_rectangle tile, const struct hg_gl_target *targets, size_t count) {}
void hg_gl_draw_tile(struct hg_gl *gl) {}
void hg_gl_draw_rectangles(struct hg_gl *gl, size_t count) {}
void hg_gl_draw_mesh(struct hg_gl *gl, size_t triangle_count) {}
void hg_gl_read(struct hg_gl *gl, size_t target, void *pixels, size_t stride) {}
/* clang-format on */

/* NOLINTEND(misc-unused-parameters) */
