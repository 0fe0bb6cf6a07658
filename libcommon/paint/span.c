#include "paint/span.h"

#include "paint/formulas.h"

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

HG_INLINE void print_pixels(const struct hg_span *span, struct hg_paper_row paper, uint8_t *restrict pixels,
                            int channels)
{
    const int count = span->count;
    for (int i = 0; i < count; i++) {
        const float wear = span->wear[i] + paper.tooth_gain * (float)paper.tooth[i];
        const float fibre = paper.fibre_gain * (float)paper.fibre[i];
        for (int c = 0; c < 3; c++)
            pixels[channels * i + c] = hg_to_byte(printed(span->colour[c][i], paper.colour.raw[c], wear, fibre));
        if (channels == 4)
            pixels[channels * i + 3] = UINT8_MAX;
    }
}

HG_VECTORISED static void print(const struct hg_span *span, const struct hg_paper_row *paper, uint8_t *pixels,
                                uint32_t channels)
{
    if (channels == 3)
        print_pixels(span, *paper, pixels, 3);
    else
        print_pixels(span, *paper, pixels, 4);
}

void hg_span_print(const struct hg_span *span, const struct hg_paper_row *paper, uint8_t *pixels, uint32_t channels)
{
    print(span, paper, pixels, channels);
}
