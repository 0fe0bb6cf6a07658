/* A stamp's colour between its texels, at many places at once. */
#ifndef HG_STAMP_SAMPLE_H
#define HG_STAMP_SAMPLE_H

#include "stamp/quads.h"

/* They are taken HG_SAMPLE_STEP at a time, so that many past `count` must be there too, with any value. */
enum { HG_MOST_SAMPLES = 512, HG_SAMPLE_STEP = 16 };

struct hg_stamp_samples {
    _Alignas(64) float u[HG_MOST_SAMPLES], v[HG_MOST_SAMPLES];
    float colours[4][HG_MOST_SAMPLES]; /* from 0 to 255. A grey stamp leaves out green and blue */
    size_t count;
};

/* Lays out a level's texels for sampling. If memory runs out, the arena has failed. */
void hg_stamp_level_prepare(struct hg_stamp_level *level, bool is_grey, struct hg_arena *arena);

/*
 * Mixes the four nearest texels; off the texture, those are its clear rim. The result makes up `share` of the colours,
 * and what they held the rest.
 */
void hg_stamp_sample(const struct hg_stamp_level *level, float share, struct hg_stamp_samples *samples);

#endif
