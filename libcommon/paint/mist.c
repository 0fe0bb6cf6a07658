#include "paint/mist.h"

#include "base/noise.h"

/* Of the picture's shorter side. */
static const float tongue_radius = 0.019F;

/* How far the cut strays, in those radii. */
static const float wander = 0.45F;

/* A bank reaches in from one side as two tongues with a hollow between. Lengths are shares of the picture. */
static const struct bank {
    float top;
    bool from_right;
    float upper, hollow, lower;
} banks[] = {{0.19F, true, 0.17F, 0.09F, 0.3F}, {0.63F, false, 0.24F, 0.06F, 0.14F}};

/* The distance, negative inside, from a band of radius 1 about y = 0 that runs on toward -x and is round at x = 0. */
static float from_tongue(float x, float y)
{
    return (x > 0 ? sqrtf(x * x + y * y) : fabsf(y)) - 1;
}

/* `inward` and `depth` are in radii, from the bank's side and top; `width` is the picture's. */
static float from_bank(const struct bank *bank, float inward, float depth, float width)
{
    const float tongue = depth < 3 ? from_tongue(inward - bank->upper * width, depth - 1)
                                   : from_tongue(inward - bank->lower * width, depth - 5);
    const bool in_root = inward < bank->hollow * width && depth > 1 && depth < 5;
    return in_root ? -from_tongue(bank->hollow * width - inward, depth - 3) : tongue;
}

static void paint_bank(const struct bank *bank, const float window[4], vec3s ink, struct hg_span *span)
{
    const float width = window[2] - window[0];
    const float height = window[3] - window[1];
    const float radius = tongue_radius * fminf(width, height);
    const float level = ((float)span->y + 0.5F - window[1] - bank->top * height) / radius;
    if (level < -2 || level > 8)
        return;

    for (int i = 0; i < span->count; i++) {
        const float x = (float)(span->x + i) + 0.5F;
        const float inward = (bank->from_right ? window[2] - x : x - window[0]) / radius;
        if (from_bank(bank, inward, level, width / radius) > wander + 1 / radius)
            continue;

        /* The knife wanders, and the ink is wiped thinner toward the foot. */
        const float depth = level + wander * hg_noise_2d(bank->from_right, inward / 9, level / 5);
        const float cover = hg_ease(0.5F - 0.7F * radius * from_bank(bank, inward, depth, width / radius));
        const float opacity = cover * (0.92F - 0.75F * hg_ease(depth / 7) - 2 * span->wear[i]);
        for (int c = 0; c < 3; c++)
            span->colour[c][i] += (ink.raw[c] - span->colour[c][i]) * opacity;
    }
}

void hg_mist_paint(const float window[4], vec3s ink, struct hg_span *span)
{
    for (size_t i = 0; i < HG_COUNT(banks); i++)
        paint_bank(&banks[i], window, ink, span);
}
