#include "base/noise.h"

uint32_t hg_hash_text(uint32_t seed, const char *text)
{
    for (; *text; text++)
        seed = hg_hash(seed, (unsigned char)*text);
    return seed;
}

struct lattice_place {
    uint32_t cell;
    float weight; /* of the next cell */
};

static struct lattice_place locate(double x)
{
    const double bounded = hg_clamp(x, -0x1p52, 0x1p52);
    const int64_t cell = (int64_t)bounded - (bounded < (double)(int64_t)bounded);
    return (struct lattice_place){(uint32_t)cell, hg_ease((float)(bounded - (double)cell))};
}

float hg_noise_2d(uint32_t seed, double x, double y)
{
    const struct lattice_place across = locate(x);
    const struct lattice_place down = locate(y);
    return hg_noise_over(seed, across.cell, down.cell, across.weight, down.weight);
}

float hg_noise_3d(uint32_t seed, struct hg_vec3 point)
{
    const struct lattice_place z = locate(point.z);
    const float front = hg_noise_2d(hg_hash(seed, z.cell), point.x, point.y);
    return front + (hg_noise_2d(hg_hash(seed, z.cell + 1), point.x, point.y) - front) * z.weight;
}

struct hg_octave hg_octave_for_size(double size)
{
    const double exact = hg_clamp(log2(size), -500, 500);
    const double level = floor(exact);
    const float mixed_share = 0.4F; /* of each doubling */
    return (struct hg_octave){(int)level, hg_ease(0.5F + ((float)(exact - level) - 0.5F) / mixed_share)};
}
