#include "paint/gl_atlas.h"

void hg_gl_atlas_add(struct hg_gl_atlas *atlas, const struct hg_texture *texture, struct hg_arena *arena)
{
    if (texture && hg_gl_atlas_find(atlas, texture) < 0)
        HG_PUSH(arena, &atlas->textures, texture);
}

int hg_gl_atlas_find(const struct hg_gl_atlas *atlas, const struct hg_texture *texture)
{
    int first_level = 0;
    for (size_t i = 0; i < atlas->textures.count; first_level += atlas->textures.items[i++]->level_count)
        if (atlas->textures.items[i] == texture)
            return first_level;
    return -1;
}

bool hg_gl_atlas_put(const struct hg_gl_atlas *atlas, struct hg_gl *gl, struct hg_error *error)
{
    struct hg_gl_levels levels = {0};
    for (size_t i = 0; i < atlas->textures.count; i++)
        for (int k = 0; k < atlas->textures.items[i]->level_count; k++)
            hg_gl_levels_add(&levels, &atlas->textures.items[i]->levels[k]);
    return hg_gl_levels_put(gl, &levels, error);
}
