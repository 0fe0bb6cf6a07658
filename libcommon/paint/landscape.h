/* The shapes of each kind of scenery: hills, clouds, water, weather, and the ground under the subject. */
#ifndef HG_PAINT_LANDSCAPE_H
#define HG_PAINT_LANDSCAPE_H

#include "paint/scenery.h"
#include "raster/fill.h"

/* A piece of scenery, in pixels. Its ink may be wiped from one height down to another. */
struct hg_flat {
    struct hg_loops loops;
    vec3s inks[2];
    struct hg_interval wipe;
};

/* From back to front. */
struct hg_flats {
    struct hg_flat *items;
    size_t count;
    size_t capacity;
};

/* `size` is the picture's. If memory runs out, the arena has failed. */
struct hg_flats hg_landscape_cut(const struct hg_scenery *scenery, const struct hg_palette *palette,
                                 struct hg_vec2 size, struct hg_arena *arena);

#endif
