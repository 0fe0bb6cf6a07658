/* The files of shaders/, which the build embeds with shaders/embed.sh. */
#ifndef HG_GL_SOURCES_H
#define HG_GL_SOURCES_H

struct hg_gl_source {
    const char *name; /* without ".glsl" */
    const char *text;
};

/* It ends with a NULL name. */
extern const struct hg_gl_source hg_gl_sources[];

#endif
