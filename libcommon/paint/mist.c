#include "paint/mist.h"

#include "paint/formulas.h"

/* Of the picture's shorter side. */
static const float tongue_radius = 0.019F;

const struct hg_mist_bank hg_mist_banks[HG_MIST_BANKS] = {{0.19F, true, 0.17F, 0.09F, 0.3F},
                                                          {0.63F, false, 0.24F, 0.06F, 0.14F}};

float hg_mist_radius(const float window[4])
{
    return tongue_radius * fminf(window[2] - window[0], window[3] - window[1]);
}

static void paint_bank(const struct hg_mist_bank *bank, const float window[4], vec3s ink, struct hg_span *span)
{
    const float width = window[2] - window[0];
    const float height = window[3] - window[1];
    const float radius = hg_mist_radius(window);
    const hg_bank shape = {bank->upper, bank->hollow, bank->lower};
    const float level = ((float)span->y + 0.5F - window[1] - bank->top * height) / radius;
    if (!mist_reaches(level))
        return;

    for (int i = 0; i < span->count; i++) {
        const float x = (float)(span->x + i) + 0.5F;
        const float inward = (bank->from_right ? window[2] - x : x - window[0]) / radius;
        if (from_bank(shape, inward, level, width / radius) > HG_MIST_WANDER + 1 / radius)
            continue;

        const float depth = level + HG_MIST_WANDER * hg_noise_2d(bank->from_right, inward / HG_MIST_CELL_WIDTH,
                                                                 level / HG_MIST_CELL_HEIGHT);
        const float opacity =
            mist_opacity(from_bank(shape, inward, depth, width / radius), radius, depth, span->wear[i]);
        for (int c = 0; c < 3; c++)
            span->colour[c][i] += (ink.raw[c] - span->colour[c][i]) * opacity;
    }
}

void hg_mist_paint(const float window[4], vec3s ink, struct hg_span *span)
{
    for (size_t i = 0; i < HG_MIST_BANKS; i++)
        paint_bank(&hg_mist_banks[i], window, ink, span);
}
