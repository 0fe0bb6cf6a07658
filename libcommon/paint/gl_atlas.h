/* A scene's textures on a device, all in one array, so that one draw can read any of them (shaders/atlas.glsl). */
#ifndef HG_PAINT_GL_ATLAS_H
#define HG_PAINT_GL_ATLAS_H

#include "gl/images.h"
#include "paint/texture.h"

/* It starts zeroed. */
struct hg_gl_atlas {
    HG_LIST(const struct hg_texture *) textures;
};

/* Takes NULL, and a texture that it has already. If memory runs out, the arena has failed. */
void hg_gl_atlas_add(struct hg_gl_atlas *atlas, const struct hg_texture *texture, struct hg_arena *arena);

/* The number by which a shader knows a texture; -1 for one that was not added. */
int hg_gl_atlas_find(const struct hg_gl_atlas *atlas, const struct hg_texture *texture);

bool hg_gl_atlas_put(const struct hg_gl_atlas *atlas, struct hg_gl *gl, struct hg_error *error);

#endif
