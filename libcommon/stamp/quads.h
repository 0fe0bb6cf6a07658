/* Textured quads, as paint dabs and graftals both are, and the order that they are laid in. */
#ifndef HG_STAMP_QUADS_H
#define HG_STAMP_QUADS_H

#include "paint/texture.h"

/* A texture, made ready for blending. Each level is RGBA bytes with alpha multiplied in, and a clear rim. */
struct hg_stamp {
    int level_count;
    uint32_t first_on_device; /* the number that its first level has there, if it has been loaded */
    struct hg_stamp_level {
        int width, height; /* within the rim, which is one texel wide */
        const int32_t *texels;
        const uint64_t *squares[2]; /* of four texels: red and alpha, and unless the stamp is grey, green and blue */
        float low[2], high[2];      /* the u and v between which it is not clear */
    } levels[HG_MAX_TEXTURE_LEVELS];
};

/* Levels that are over 1024 texels on a side are left out. If memory runs out, the arena has failed. */
struct hg_stamp hg_stamp_make(const struct hg_texture *texture, struct hg_arena *arena);

/* x, y and nearness on the screen, each times w. So a flat thing in space is a linear one here. */
struct hg_projected {
    float x, y, nearness, w;
};

/* A parallelogram in space, and so any convex shape on the screen. */
struct hg_quad {
    struct hg_projected origin;       /* the texture's top left corner */
    struct hg_projected across, down; /* its top side and its left side */
    float tint[4];                    /* multiplies the texture's red, green, blue and alpha */
    uint32_t stamp;
    float keys[2]; /* it is laid before the quads with a greater first key, or an equal one and a greater second */
};

struct hg_quads {
    struct hg_quad *items;
    size_t count;
    size_t capacity;
};

/* Sets a quad's shape from its top left, top right and bottom left corners. False if any of it is too near the eye. */
bool hg_quad_place(const struct hg_camera *camera, const struct hg_vec3 corners[3], struct hg_quad *quad);

/* Sets it to a rectangle on the screen, with these halves of its top and left sides. */
void hg_quad_billboard(struct hg_screen_point centre, struct hg_vec2 across, struct hg_vec2 down, struct hg_quad *quad);

/* The point of a quad at a place of its texture, each from 0 to 1. */
static inline struct hg_screen_point hg_quad_point(const struct hg_quad *quad, float u, float v)
{
    const float w = quad->origin.w + u * quad->across.w + v * quad->down.w;
    return (struct hg_screen_point){(quad->origin.x + u * quad->across.x + v * quad->down.x) / w,
                                    (quad->origin.y + u * quad->across.y + v * quad->down.y) / w,
                                    (quad->origin.nearness + u * quad->across.nearness + v * quad->down.nearness) / w};
}

/* The quads' numbers by their keys, in linear time. Equal ones keep their order. NULL if memory runs out. */
const uint32_t *hg_quads_sort(const struct hg_quads *quads, struct hg_arena *arena);

#endif
