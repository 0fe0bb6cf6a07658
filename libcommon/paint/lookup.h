/* One sample of a texture, between its texels and between its levels. It is inline, for the loops over pixels. */
#ifndef HG_PAINT_LOOKUP_H
#define HG_PAINT_LOOKUP_H

#include "paint/formulas.h"
#include "paint/texture.h"

struct hg_lookup {
    vec2s place; /* from 0 to 1 */
    float level;
    bool repeats[2]; /* or else the border is held */
    vec2s reach;     /* the texels in a pixel. Below 1, texels are squares */
};

/* The two texels around a place along one axis. */
struct hg_texel_pair {
    size_t index[2];
    float weight[2];
};

typedef float hg_channels __attribute__((vector_size(16)));

HG_INLINE struct hg_texel_pair hg_texel_pair_at(const struct hg_lookup *lookup, int axis, uint32_t size)
{
    const float position = hg_saturate(lookup->place.raw[axis]) * (float)size + 0.5F;
    const uint32_t after = (uint32_t)position;
    const size_t past_start = lookup->repeats[axis] ? size - 1 : 0;
    const size_t past_end = lookup->repeats[axis] ? 0 : size - 1;
    const float plain = position - (float)after;
    const float share = lookup->reach.raw[axis] < 1 ? sharpened(plain, lookup->reach.raw[axis]) : plain;
    return (struct hg_texel_pair){{after > 0 ? after - 1 : past_start, after < size ? after : past_end},
                                  {1 - share, share}};
}

HG_INLINE void hg_add_level(const struct hg_image *image, const struct hg_lookup *lookup, float share, hg_channels *sum)
{
    typedef int32_t whole_channels __attribute__((vector_size(16)));
    const struct hg_texel_pair x = hg_texel_pair_at(lookup, 0, image->width);
    const struct hg_texel_pair y = hg_texel_pair_at(lookup, 1, image->height);
    for (int corner = 0; corner < 4; corner++) {
        const uint8_t *pixel = image->pixels + 4 * (y.index[corner / 2] * image->width + x.index[corner % 2]);
        const whole_channels channels = {pixel[0], pixel[1], pixel[2], pixel[3]};
        *sum += share * x.weight[corner % 2] * y.weight[corner / 2] * __builtin_convertvector(channels, hg_channels);
    }
}

HG_INLINE struct hg_texel hg_texture_look_up(const struct hg_texture *texture, const struct hg_lookup *lookup)
{
    const int finer = (int)lookup->level;
    const float coarser_share = lookup->level - (float)finer;
    hg_channels sum = {0};
    hg_add_level(&texture->levels[finer], lookup, (1 - coarser_share) / UINT8_MAX, &sum);
    if (coarser_share > 0)
        hg_add_level(&texture->levels[finer + 1], lookup, coarser_share / UINT8_MAX, &sum);
    return (struct hg_texel){{{sum[0], sum[1], sum[2]}}, sum[3]};
}

#endif
