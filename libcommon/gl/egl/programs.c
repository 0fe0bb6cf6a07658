/* Shader programs and their uniforms. */
#include "gl/egl/state.h"
#include "gl/sources.h"

#include <string.h>

enum { LOG_SIZE = 1024 };

/* The compiler's messages number the pieces: the prelude is 1. */
static void add_piece(struct hg_gl *gl, const char *name, size_t number, struct hg_bytes *text, struct hg_arena *arena)
{
    const struct hg_gl_source *source = hg_gl_sources;
    while (source->name && strcmp(source->name, name) != 0)
        source++;
    if (!source->name) {
        hg_error_set(&gl->failure, HG_FAILED, "shaders/%s.glsl is not in this build", name);
        return;
    }
    hg_bytes_format(arena, text, "\n#line 1 %zu\n", number);
    hg_bytes_text(arena, text, source->text);
}

static void attach_shader(struct hg_gl *gl, GLuint program, GLenum kind, const char *const *pieces,
                          const char *definitions)
{
    struct hg_arena scratch = {0};
    struct hg_bytes text = {0};
    hg_bytes_format(&scratch, &text, "#version %s\n#define %s\n#define ARRAY_ROW_BITS %d\n%s",
                    gl->is_es ? "300 es" : "330 core", kind == GL_VERTEX_SHADER ? "VERTEX" : "FRAGMENT",
                    gl->array_row_bits, definitions ? definitions : "");
    static const char *const common[] = {"prelude", "records", "loaders"};
    for (size_t i = 0; i < HG_COUNT(common); i++)
        add_piece(gl, common[i], i + 1, &text, &scratch);
    size_t count = 0;
    for (; pieces[count]; count++)
        add_piece(gl, pieces[count], HG_COUNT(common) + count + 1, &text, &scratch);

    const char *whole = hg_bytes_string(&scratch, &text);
    const GLuint shader = gl->glCreateShader(kind);
    GLint is_compiled = 0;
    char log[LOG_SIZE] = "";
    gl->glShaderSource(shader, 1, &whole, NULL);
    gl->glCompileShader(shader);
    gl->glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    gl->glGetShaderInfoLog(shader, sizeof log, NULL, log);
    gl->glAttachShader(program, shader);
    gl->glDeleteShader(shader);

    gl->memory.failed |= scratch.failed;
    hg_arena_free(&scratch);
    if (hg_gl_is_sound(gl) && !is_compiled)
        hg_error_set(&gl->failure, HG_FAILED, "cannot compile the shader %s: %s", pieces[count - 1], log);
}

static void list_uniforms(struct hg_gl *gl, struct hg_gl_linked *linked)
{
    GLint count = 0;
    gl->glGetProgramiv(linked->id, GL_ACTIVE_UNIFORMS, &count);
    linked->uniforms = HG_NEW(&gl->memory, struct hg_gl_uniform, (size_t)count);
    linked->uniform_count = linked->uniforms ? (size_t)count : 0;
    for (GLuint i = 0; i < linked->uniform_count; i++) {
        struct hg_gl_uniform *uniform = &linked->uniforms[i];
        GLint length = 0;
        gl->glGetActiveUniform(linked->id, i, sizeof uniform->name, NULL, &length, &uniform->type, uniform->name);
        uniform->location = gl->glGetUniformLocation(linked->id, uniform->name);

        /* An array is listed as its first item. */
        char *index = strrchr(uniform->name, '[');
        if (index && strcmp(index, "[0]") == 0)
            *index = '\0';
    }
}

static struct hg_gl_linked link_program(struct hg_gl *gl, const struct hg_gl_program *program)
{
    struct hg_gl_linked linked = {.program = program, .id = gl->glCreateProgram()};
    attach_shader(gl, linked.id, GL_VERTEX_SHADER, program->vertex ? program->vertex : HG_GL_PIECES("tile"),
                  program->definitions);
    attach_shader(gl, linked.id, GL_FRAGMENT_SHADER, program->fragment, program->definitions);

    GLint is_linked = 0;
    char log[LOG_SIZE] = "";
    gl->glLinkProgram(linked.id);
    gl->glGetProgramiv(linked.id, GL_LINK_STATUS, &is_linked);
    gl->glGetProgramInfoLog(linked.id, sizeof log, NULL, log);
    if (hg_gl_is_sound(gl) && !is_linked)
        hg_error_set(&gl->failure, HG_FAILED, "cannot link the shaders: %s", log);
    list_uniforms(gl, &linked);
    return linked;
}

void hg_gl_use(struct hg_gl *gl, const struct hg_gl_program *program)
{
    size_t at = 0;
    while (at < gl->programs.count && gl->programs.items[at].program != program)
        at++;
    if (at == gl->programs.count && hg_gl_is_sound(gl))
        HG_PUSH(&gl->memory, &gl->programs, link_program(gl, program));
    if (!hg_gl_is_sound(gl))
        return;

    gl->in_use = gl->programs.items[at];
    gl->glUseProgram(gl->in_use.id);
}

/* NULL if there is nothing to set. */
static const struct hg_gl_uniform *find_uniform(struct hg_gl *gl, const char *name)
{
    for (size_t i = 0; i < gl->in_use.uniform_count; i++)
        if (strcmp(gl->in_use.uniforms[i].name, name) == 0)
            return hg_gl_is_sound(gl) ? &gl->in_use.uniforms[i] : NULL;
    return NULL;
}

/* The types of a family, from its scalar to its vector of 4. */
static const GLenum float_types[] = {GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4};
static const GLenum int_types[] = {GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4};
static const GLenum bool_types[] = {GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4};
static const GLenum uint_types[] = {GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC3, GL_UNSIGNED_INT_VEC4};

/* How many numbers a type has; 0 if it is not of the family. */
static size_t width_in(const GLenum family[4], GLenum type)
{
    for (size_t i = 0; i < 4; i++)
        if (family[i] == type)
            return i + 1;
    return 0;
}

void hg_gl_set_floats(struct hg_gl *gl, const char *name, const float *values, size_t count)
{
    const struct hg_gl_uniform *uniform = find_uniform(gl, name);
    if (!uniform)
        return;

    const PFNGLUNIFORM1FVPROC setters[] = {gl->glUniform1fv, gl->glUniform2fv, gl->glUniform3fv, gl->glUniform4fv};
    const size_t width = width_in(float_types, uniform->type);
    if (width)
        setters[width - 1](uniform->location, (GLsizei)(count / width), values);
    else if (uniform->type == GL_FLOAT_MAT3)
        gl->glUniformMatrix3fv(uniform->location, (GLsizei)(count / 9), GL_FALSE, values);
    else if (uniform->type == GL_FLOAT_MAT4)
        gl->glUniformMatrix4fv(uniform->location, (GLsizei)(count / 16), GL_FALSE, values);
    else
        hg_error_set(&gl->failure, HG_FAILED, "the uniform '%s' does not take floats", name);
}

void hg_gl_set_integers(struct hg_gl *gl, const char *name, const int32_t *values, size_t count)
{
    const struct hg_gl_uniform *uniform = find_uniform(gl, name);
    if (!uniform)
        return;

    const PFNGLUNIFORM1IVPROC setters[] = {gl->glUniform1iv, gl->glUniform2iv, gl->glUniform3iv, gl->glUniform4iv};
    const PFNGLUNIFORM1UIVPROC unsigned_setters[] = {gl->glUniform1uiv, gl->glUniform2uiv, gl->glUniform3uiv,
                                                     gl->glUniform4uiv};
    const size_t width = width_in(int_types, uniform->type) + width_in(bool_types, uniform->type);
    const size_t unsigned_width = width_in(uint_types, uniform->type);
    if (width)
        setters[width - 1](uniform->location, (GLsizei)(count / width), values);
    else if (unsigned_width)
        unsigned_setters[unsigned_width - 1](uniform->location, (GLsizei)(count / unsigned_width),
                                             (const GLuint *)values);
    else
        hg_error_set(&gl->failure, HG_FAILED, "the uniform '%s' does not take integers", name);
}

void hg_gl_bind_samplers(struct hg_gl *gl)
{
    GLint unit = 0;
    for (size_t i = 0; i < gl->in_use.uniform_count; i++) {
        const struct hg_gl_uniform *uniform = &gl->in_use.uniforms[i];
        if (uniform->type != GL_SAMPLER_2D && uniform->type != GL_UNSIGNED_INT_SAMPLER_2D)
            continue;
        gl->glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
        gl->glBindTexture(GL_TEXTURE_2D, hg_gl_texture_named(gl, uniform->name));
        gl->glUniform1iv(uniform->location, 1, &unit);
        unit++;
    }
}
