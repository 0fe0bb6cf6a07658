#include "gl/backend.h"

#include "scene/camera.h"

#include <stdlib.h>

enum { LEAST_TILE_SIDE = 16 };

/* NULL if the variable is unset or empty. */
static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static bool read_tile_side(int *side, struct hg_error *error)
{
    const char *text = variable("HANGA_GL_TILE");
    if (!text)
        return true;

    char *end = NULL;
    const long number = strtol(text, &end, 10);
    if (*end || number < LEAST_TILE_SIDE || number > HG_MAX_PICTURE_SIDE)
        return hg_fail_usage(error, "HANGA_GL_TILE: '%s' is not a number of pixels from %d to %d", text,
                             LEAST_TILE_SIDE, HG_MAX_PICTURE_SIDE);
    *side = (int)number;
    return true;
}

bool hg_backend_open(enum hg_backend backend, struct hg_gl **gl, struct hg_error *error)
{
    *gl = NULL;
    if (backend != HG_BACKEND_GL) /* docs/gpu.md says what has to be shown before auto may take gl */
        return true;

    struct hg_gl_request request = {.surfaceless_only = variable("LIBGL_ALWAYS_SOFTWARE") != NULL,
                                    .es_only = variable("HANGA_GL_ES") != NULL};
    if (!read_tile_side(&request.tile_side, error))
        return false;

    /* Mesa would print a warning for each device that it passes over. */
    setenv("EGL_LOG_LEVEL", "fatal", false);
    struct hg_error reason = {0};
    *gl = hg_gl_open(request, &reason);
    return *gl || hg_fail(error, "--backend gl cannot run: %s; use --backend cpu", reason.message);
}

void hg_backend_close(struct hg_gl *gl, const struct hg_error *error)
{
    if (gl && variable("HANGA_GL_REPORT") && error->log) {
        const struct hg_gl_facts facts = hg_gl_facts(gl);
        fprintf(error->log, "%s: %zu draws on %s, %s, whose largest texture is %d pixels wide\n", error->program,
                facts.draw_count, facts.renderer, facts.version, facts.largest_side);
    }
    hg_gl_close(gl);
}
