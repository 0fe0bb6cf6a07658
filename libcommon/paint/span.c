#include "paint/span.h"

#include "paint/formulas.h"

#include <string.h>

struct hg_ramp hg_ramp_between(vec3s lit, vec3s shaded)
{
    return (struct hg_ramp){lit, hg_dilute(shaded, lit, 0.5F), shaded};
}

HG_VECTORISED static void ink(struct hg_span *span, struct hg_ramp ramp)
{
    const int count = span->count;
    for (int i = 0; i < count; i++)
        for (int c = 0; c < 3; c++)
            span->colour[c][i] = ink_ramp(ramp.lit.raw[c], ramp.middle.raw[c], ramp.shaded.raw[c], span->shade[i]);
}

void hg_span_ink(struct hg_span *span, const struct hg_ramp *ramp)
{
    ink(span, *ramp);
}

/* A loop with bytes in it takes 64 pixels at once or else one, and most spans are shorter. So the sums have their own.
 */
HG_INLINE void print_pixels(const struct hg_span *span, struct hg_substrate_row substrate, uint8_t *restrict pixels,
                            int channels)
{
    const int count = span->count;
    int32_t tooth[HG_SPAN_LENGTH];
    int32_t fibre[HG_SPAN_LENGTH];
    for (int i = 0; i < count; i++) {
        tooth[i] = (int32_t)substrate.tooth[i];
        fibre[i] = (int32_t)substrate.fibre[i];
    }

    uint32_t words[HG_SPAN_LENGTH];
    for (int i = 0; i < count; i++) {
        const float wear = span->wear[i] + substrate.tooth_gain * (float)tooth[i];
        words[i] = (uint32_t)UINT8_MAX << 24;
        for (int c = 0; c < 3; c++) {
            const float value =
                printed(span->colour[c][i], substrate.colour.raw[c], wear, substrate.fibre_gain * (float)fibre[i]);
            words[i] |= (uint32_t)(int32_t)(hg_saturate(value) * UINT8_MAX + 0.5F) << 8 * c;
        }
    }

    /* With three channels, the next pixel overwrites the fourth byte. */
    for (int i = 0; i < count - 1; i++)
        memcpy(pixels + (ptrdiff_t)channels * i, &words[i], sizeof words[i]);
    if (count > 0)
        memcpy(pixels + (ptrdiff_t)channels * (count - 1), &words[count - 1], (size_t)channels);
}

HG_VECTORISED static void print(const struct hg_span *span, const struct hg_substrate_row *substrate, uint8_t *pixels,
                                uint32_t channels)
{
    if (channels == 3)
        print_pixels(span, *substrate, pixels, 3);
    else
        print_pixels(span, *substrate, pixels, 4);
}

void hg_span_print(const struct hg_span *span, const struct hg_substrate_row *substrate, uint8_t *pixels,
                   uint32_t channels)
{
    print(span, substrate, pixels, channels);
}
