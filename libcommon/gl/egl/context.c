/* Finds a driver through EGL. libEGL is loaded only here, so a stage that draws on the CPU never pays for it. */
#include "gl/egl/state.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* A tile of this side holds a 1080p picture, and its targets take some tens of megabytes. */
enum { USUAL_TILE_SIDE = 2048, LEAST_TEXTURE_SIDE = 2048, MOST_DEVICES = 16 };

static const char library_name[] = "libEGL.so.1";

#define LOAD(function) found &= (gl->function = (__typeof__(gl->function))gl->find_function(#function)) != NULL;

/* The library is never closed: drivers leave threads and exit handlers behind. */
static bool load_library(struct hg_gl *gl, struct hg_error *error)
{
    void *library = dlopen(library_name, RTLD_LAZY | RTLD_LOCAL);
    void *entry = library ? dlsym(library, "eglGetProcAddress") : NULL;
    if (!entry)
        return hg_fail(error, "%s", dlerror());

    bool found = true;
    memcpy(&gl->find_function, &entry, sizeof entry); /* C has no cast from a pointer to data to one to code */
    HG_EGL_FUNCTIONS(LOAD)
    return found || hg_fail(error, "%s is older than EGL 1.5", library_name);
}

static bool load_functions(struct hg_gl *gl, struct hg_error *error)
{
    bool found = true;
    HG_GL_FUNCTIONS(LOAD)
    return found || hg_fail(error, "the driver lacks a function of OpenGL 3");
}

static bool has_word(const char *words, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = words; at && (at = strstr(at, word)); at += length)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

static void drop_context(struct hg_gl *gl)
{
    if (gl->context == EGL_NO_CONTEXT)
        return;
    gl->eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    gl->eglDestroyContext(gl->display, gl->context);
    gl->context = EGL_NO_CONTEXT;
}

static bool make_context(struct hg_gl *gl, bool is_es)
{
    /* clang-format off */
    const EGLint wanted[] = {EGL_SURFACE_TYPE, 0,
                             EGL_RENDERABLE_TYPE, is_es ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_BIT, EGL_NONE};
    const EGLint core[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
                           EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
    const EGLint es[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    /* clang-format on */
    EGLConfig config = NULL;
    EGLint count = 0;
    drop_context(gl);
    if (!gl->eglBindAPI(is_es ? EGL_OPENGL_ES_API : EGL_OPENGL_API) ||
        !gl->eglChooseConfig(gl->display, wanted, &config, 1, &count) || count < 1)
        return false;

    gl->is_es = is_es;
    gl->context = gl->eglCreateContext(gl->display, config, EGL_NO_CONTEXT, is_es ? es : core);
    return gl->context != EGL_NO_CONTEXT &&
           gl->eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, gl->context);
}

static const char *driver_text(const struct hg_gl *gl, GLenum name)
{
    const GLubyte *text = gl->glGetString(name);
    return text ? (const char *)text : "";
}

static bool judge_driver(struct hg_gl *gl, struct hg_gl_request request, struct hg_error *error)
{
    GLint texture_side = 0;
    GLint viewport[2] = {0};
    gl->glGetIntegerv(GL_MAX_TEXTURE_SIZE, &texture_side);
    gl->glGetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    const int side = HG_MIN(texture_side, HG_MIN(viewport[0], viewport[1]));
    const char *renderer = driver_text(gl, GL_RENDERER);
    gl->facts = (struct hg_gl_facts){renderer, driver_text(gl, GL_VERSION), side,
                                     HG_MIN(request.tile_side ? request.tile_side : USUAL_TILE_SIDE, side / 2), 0};

    if (gl->is_es && !has_word(driver_text(gl, GL_EXTENSIONS), "GL_EXT_color_buffer_float"))
        return hg_fail(error, "%s cannot draw in floats", renderer);
    return side >= LEAST_TEXTURE_SIDE || hg_fail(error, "the textures of %s are only %d pixels wide", renderer, side);
}

/* A display is never terminated, since all in the process that ask for it get the same one. */
static bool try_display(struct hg_gl *gl, EGLenum platform, void *device, struct hg_gl_request request,
                        struct hg_error *error)
{
    const PFNEGLGETPLATFORMDISPLAYEXTPROC get_display =
        (PFNEGLGETPLATFORMDISPLAYEXTPROC)gl->find_function("eglGetPlatformDisplayEXT");
    drop_context(gl);
    gl->display = get_display ? get_display(platform, device, NULL) : EGL_NO_DISPLAY;
    if (gl->display == EGL_NO_DISPLAY || !gl->eglInitialize(gl->display, NULL, NULL))
        return hg_fail(error, "the EGL driver does not start (error 0x%X)", (unsigned)gl->eglGetError());
    if ((request.es_only || !make_context(gl, false)) && !make_context(gl, true))
        return hg_fail(error, "the EGL driver offers %s OpenGL ES 3",
                       request.es_only ? "no" : "neither OpenGL 3.3 nor");
    return load_functions(gl, error) && judge_driver(gl, request, error);
}

/* Drivers list their GPUs before a software device. */
static bool find_driver(struct hg_gl *gl, struct hg_gl_request request, struct hg_error *error)
{
    const char *platforms = gl->eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    const PFNEGLQUERYDEVICESEXTPROC list_devices = (PFNEGLQUERYDEVICESEXTPROC)gl->find_function("eglQueryDevicesEXT");
    EGLDeviceEXT devices[MOST_DEVICES];
    EGLint count = 0;
    if (request.surfaceless_only || !has_word(platforms, "EGL_EXT_platform_device") || !list_devices ||
        !list_devices(MOST_DEVICES, devices, &count))
        count = 0;

    hg_error_set(error, HG_FAILED, "EGL has no driver that works without a window system");
    for (EGLint i = 0; i < count; i++)
        if (try_display(gl, EGL_PLATFORM_DEVICE_EXT, devices[i], request, error))
            return true;
    return has_word(platforms, "EGL_MESA_platform_surfaceless") &&
           try_display(gl, EGL_PLATFORM_SURFACELESS_MESA, NULL, request, error);
}

static void set_up(struct hg_gl *gl)
{
    GLuint framebuffer = 0;
    gl->glGenFramebuffers(1, &framebuffer);
    gl->glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->glGenVertexArrays(1, &gl->no_vertices);
    gl->glGenVertexArrays(1, &gl->mesh_vertices);
    gl->glGenBuffers(HG_COUNT(gl->mesh_buffers), gl->mesh_buffers);

    gl->glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    gl->glDisable(GL_DITHER);
    gl->glDepthFunc(GL_GREATER);
    gl->glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    while (2 << gl->array_row_bits <= gl->facts.largest_side)
        gl->array_row_bits++;
}

struct hg_gl *hg_gl_open(struct hg_gl_request request, struct hg_error *error)
{
    struct hg_gl *gl = calloc(1, sizeof *gl);
    if (!gl) {
        hg_error_set(error, HG_FAILED, "out of memory");
        return NULL;
    }

    struct hg_error reason = {0};
    if (load_library(gl, &reason) && find_driver(gl, request, &reason)) {
        set_up(gl);
        return gl;
    }
    hg_error_set(error, HG_FAILED, "%s", reason.message);
    hg_gl_close(gl);
    return NULL;
}

void hg_gl_close(struct hg_gl *gl)
{
    if (!gl)
        return;
    drop_context(gl); /* and with it, all its objects */
    hg_arena_free(&gl->memory);
    free(gl);
}

struct hg_gl_facts hg_gl_facts(const struct hg_gl *gl)
{
    return gl->facts;
}

bool hg_gl_is_sound(struct hg_gl *gl)
{
    if (gl->failure.status != HG_DONE || !hg_arena_ok(&gl->memory, &gl->failure))
        return false;
    const GLenum code = gl->glGetError();
    if (code == GL_OUT_OF_MEMORY)
        return hg_fail(&gl->failure, "out of memory");
    return code == GL_NO_ERROR || hg_fail(&gl->failure, "OpenGL error 0x%X", code);
}

bool hg_gl_ok(struct hg_gl *gl, struct hg_error *error)
{
    return hg_gl_is_sound(gl) ||
           hg_fail(error, "gl on %s: %s; use --backend cpu", gl->facts.renderer, gl->failure.message);
}
