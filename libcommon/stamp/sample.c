#include "stamp/sample.h"

#include "base/parallel.h"

/* A place within a texel is counted in 256ths. */
enum { FRACTION_BITS = 8, FRACTIONS = 1 << FRACTION_BITS };

/* The channels that share a plane of squares. */
static const int channel_pairs[2][2] = {{0, 3}, {1, 2}};

/* Two channels of a texel and of the one to its right, as bytes: the first's left, its right, the second's left, its
 * right. */
static uint64_t side_by_side(const int32_t *texels, const int channels[2])
{
    const uint8_t *bytes = (const uint8_t *)texels;
    return bytes[channels[0]] | (uint32_t)bytes[4 + channels[0]] << 8 | (uint32_t)bytes[channels[1]] << 16 |
           (uint32_t)bytes[4 + channels[1]] << 24;
}

void hg_stamp_level_prepare(struct hg_stamp_level *level, bool is_grey, struct hg_arena *arena)
{
    const size_t columns = (size_t)level->width + 1;
    const size_t rows = (size_t)level->height + 1;
    for (int plane = 0; plane < (is_grey ? 1 : 2); plane++) {
        uint64_t *squares = HG_NEW_RAW(arena, uint64_t, columns * rows);
        for (size_t y = 0; y < rows && !arena->failed; y++)
            for (size_t x = 0; x < columns; x++) {
                const int32_t *upper = level->texels + y * (columns + 1) + x;
                squares[y * columns + x] = side_by_side(upper, channel_pairs[plane]) |
                                           side_by_side(upper + columns + 1, channel_pairs[plane]) << 32;
            }
        level->squares[plane] = squares;
    }
}

/* From the middle of the rim's texel, in fractions. */
HG_INLINE uint32_t place_along(float share, int size)
{
    const float length = (float)(size * FRACTIONS);
    return (uint32_t)(int32_t)hg_clamp_float(share * length + FRACTIONS / 2.0F, 0, length + (FRACTIONS - 1));
}

/* Mixes two pairs of bytes at once, each pair in the even bytes of a word. */
HG_INLINE uint32_t mix_pairs(uint32_t a, uint32_t b, uint32_t fraction)
{
    const uint32_t even = 0x00ff00ff;
    const uint32_t halves = 0x00800080;
    return ((a & even) * (FRACTIONS - fraction) + (b & even) * fraction + halves) >> FRACTION_BITS & even;
}

/* Each step is a loop of its own, which the compiler can vectorise at any width. */
HG_VECTORISED static void sample(const struct hg_stamp_level *shared, float share,
                                 struct hg_stamp_samples *restrict samples)
{
    const struct hg_stamp_level level = *shared;
    const size_t count = (samples->count + HG_SAMPLE_STEP - 1) / HG_SAMPLE_STEP * HG_SAMPLE_STEP;
    uint32_t indices[HG_MOST_SAMPLES];
    uint32_t across[HG_MOST_SAMPLES];
    uint32_t down[HG_MOST_SAMPLES];
    for (size_t i = 0; i < count; i++) {
        const uint32_t x = place_along(samples->u[i], level.width);
        const uint32_t y = place_along(samples->v[i], level.height);
        indices[i] = y / FRACTIONS * (uint32_t)(level.width + 1) + x / FRACTIONS;
        across[i] = x % FRACTIONS;
        down[i] = y % FRACTIONS;
    }

    for (int plane = 0; plane < 2 && level.squares[plane]; plane++) {
        uint64_t squares[HG_MOST_SAMPLES];
        for (size_t i = 0; i < count; i++)
            squares[i] = level.squares[plane][indices[i]];

        uint32_t mixed[HG_MOST_SAMPLES];
        for (size_t i = 0; i < count; i++) {
            const uint32_t upper = (uint32_t)squares[i];
            const uint32_t lower = (uint32_t)(squares[i] >> 32);
            mixed[i] =
                mix_pairs(mix_pairs(upper, upper >> 8, across[i]), mix_pairs(lower, lower >> 8, across[i]), down[i]);
        }

        for (int k = 0; k < 2; k++) {
            float *colours = samples->colours[channel_pairs[plane][k]];
            for (size_t i = 0; i < count; i++) {
                const float colour = (float)(int32_t)(mixed[i] >> 16 * k & UINT8_MAX);
                colours[i] = share < 1 ? colours[i] + (colour - colours[i]) * share : colour;
            }
        }
    }
}

void hg_stamp_sample(const struct hg_stamp_level *level, float share, struct hg_stamp_samples *samples)
{
    sample(level, share, samples);
}
