/* Seeded randomness. Everything is a pure function of its arguments, so that a frame can be made alone. */
#ifndef HG_BASE_NOISE_H
#define HG_BASE_NOISE_H

#include "base/geometry.h"

#include <stdint.h>

#define FORMULA static inline
#define AS_FLOAT(x) ((float)(int32_t)(x))
#include "shaders/hash.glsl"
#undef AS_FLOAT
#undef FORMULA

uint32_t hg_hash_text(uint32_t seed, const char *text);

/* 0 up to t = 0, 1 from t = 1, and smooth between. */
static inline float hg_ease(float t)
{
    t = hg_saturate(t);
    return t * t * (3 - 2 * t);
}

/* Smooth value noise in [-1, 1], with features about one unit wide. */
float hg_noise_2d(uint32_t seed, double x, double y);
float hg_noise_3d(uint32_t seed, struct hg_vec3 point);

/*
 * A texture fixed to an object grows as the object comes near, but the grain of a print has one size. So textures
 * come in sizes that double, and the two next to the wanted size are mixed.
 */
struct hg_octave {
    int level;   /* the finer one's size is 2^level */
    float blend; /* the share of the coarser one, which is 0 or 1 for most sizes */
};

struct hg_octave hg_octave_for_size(double size);

#endif
