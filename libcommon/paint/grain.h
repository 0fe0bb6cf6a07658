/* Fields of noise, and the two tiles that every block prints with: the mottle of its ink and the grain of its wood. */
#ifndef HG_PAINT_GRAIN_H
#define HG_PAINT_GRAIN_H

#include "paint/span.h"

#include <cglm/struct/vec2.h>

/* Rows `top` to `bottom` - 1 of a plane of `width` by `height` values. */
struct hg_field_rows {
    uint32_t width, height;
    uint32_t top, bottom;
    float *values;
};

/* One layer of smooth noise. It repeats at the plane's edges, and is the same at any resolution. */
struct hg_noise_layer {
    uint32_t columns, rows; /* of its cells over the whole plane */
    uint32_t seed;
    float gain;
};

/* If memory runs out, the arena has failed. */
void hg_field_add_noise(const struct hg_field_rows *field, struct hg_noise_layer layer, struct hg_arena *scratch);

/* A square of values around 0 that repeats. Its sides are powers of two, which need not be equal. */
struct hg_tile {
    uint32_t width, height;
    const float *values;
};

/* If memory runs out, the arena has failed. */
struct hg_tile hg_mottle_tile(struct hg_arena *arena);
struct hg_tile hg_wood_tile(struct hg_arena *arena);

/* A tile as it lies in one frame. */
struct hg_tiling {
    vec2s origin, size; /* in pixels */
    float gain;
};

/* Adds the tile's values, times the gain, to a span's wear. */
void hg_tile_wear(const struct hg_tile *tile, const struct hg_tiling *tiling, struct hg_span *span);

#endif
