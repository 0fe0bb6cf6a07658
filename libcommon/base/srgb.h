/* Between sRGB, in which colours are stored, and linear light, in which they mix. Both run from 0 to 1. */
#ifndef HG_BASE_SRGB_H
#define HG_BASE_SRGB_H

#include "base/geometry.h"

#include <stdint.h>

static inline float hg_srgb_from_linear(double linear)
{
    linear = hg_clamp(linear, 0, 1);
    return (float)(linear <= 0.0031308 ? 12.92 * linear : fmin(1.055 * pow(linear, 1 / 2.4) - 0.055, 1));
}

static inline float hg_linear_from_srgb(float srgb)
{
    return srgb <= 0.04045F ? srgb / 12.92F : powf((srgb + 0.055F) / 1.055F, 2.4F);
}

/* The same for each byte, from a table. */
extern const float hg_linear_levels[UINT8_MAX + 1];

static inline float hg_linear_from_byte(uint8_t srgb)
{
    return hg_linear_levels[srgb];
}

static inline uint8_t hg_to_byte(float value)
{
    return (uint8_t)(int32_t)hg_clamp_float(value * UINT8_MAX + 0.5F, 0, UINT8_MAX);
}

#endif
