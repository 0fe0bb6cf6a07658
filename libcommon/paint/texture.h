/* Textures: images that can be sampled at any size without jaggies or shimmer. */
#ifndef HG_PAINT_TEXTURE_H
#define HG_PAINT_TEXTURE_H

#include "scene/settings.h"

#include <cglm/struct/vec2.h>
#include <cglm/struct/vec3.h>

enum { HG_MAX_TEXTURE_LEVELS = 14 };

/* Each level is half the size of the one before, down to one pixel. They are RGBA; those of the cache have alpha
 * multiplied in. */
struct hg_texture {
    const char *name;
    int level_count;
    struct hg_image levels[HG_MAX_TEXTURE_LEVELS];
};

struct hg_texel {
    vec3s colour; /* times alpha */
    float alpha;
};

/* Of RGBA images. The first level is the image itself, as it is. If memory runs out, the arena has failed. */
struct hg_image hg_image_halve(const struct hg_image *image, struct hg_arena *arena);
struct hg_texture hg_texture_make(const char *name, struct hg_image image, struct hg_arena *arena);

/* Makes each texture once, however many objects name it. It starts zeroed but for its first two members. */
struct hg_texture_cache {
    const struct hg_context *context;
    bool (*make_image)(const struct hg_context *context, const char *name, struct hg_image *image,
                       struct hg_error *error);
    HG_LIST(const struct hg_texture *) made;
};

/* The texture lives in the context's memory. */
bool hg_texture_find(struct hg_texture_cache *cache, const char *name, const struct hg_texture **texture,
                     struct hg_error *error);

/* The level, with its fraction, for a pixel that covers this share of the texture's width. */
float hg_texture_level(const struct hg_texture *texture, float footprint);

/* A sample of the texture as a repeating tile. `place` runs from 0 to 1 over it. */
struct hg_texel hg_texture_tile(const struct hg_texture *texture, vec2s place, float level);

/* How dark and opaque the texture is at a place, with its border held. `footprint` is a pixel's share of each side. */
float hg_texture_ink(const struct hg_texture *texture, vec2s place, vec2s footprint);

float hg_texture_mean_darkness(const struct hg_texture *texture);

static inline float hg_texel_darkness(struct hg_texel texel)
{
    return texel.alpha - (texel.colour.x + texel.colour.y + texel.colour.z) / 3;
}

/* Gives each clear pixel of an RGBA image the colour of a near one that is not, so that a filter adds no dark rim. */
struct hg_image hg_image_bleed(const struct hg_image *image, struct hg_arena *arena);

#endif
