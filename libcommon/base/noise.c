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

static float mix(float a, float b, float t)
{
    return a + (b - a) * t;
}

static float along_row(uint32_t seed, struct lattice_place x)
{
    return mix(hg_random_signed(seed, x.cell), hg_random_signed(seed, x.cell + 1), x.weight);
}

static float over_plane(uint32_t seed, struct lattice_place x, struct lattice_place y)
{
    return mix(along_row(hg_hash(seed, y.cell), x), along_row(hg_hash(seed, y.cell + 1), x), y.weight);
}

float hg_noise_1d(uint32_t seed, double x)
{
    return along_row(seed, locate(x));
}

float hg_noise_2d(uint32_t seed, double x, double y)
{
    return over_plane(seed, locate(x), locate(y));
}

float hg_noise_3d(uint32_t seed, struct hg_vec3 point)
{
    const struct lattice_place x = locate(point.x);
    const struct lattice_place y = locate(point.y);
    const struct lattice_place z = locate(point.z);
    return mix(over_plane(hg_hash(seed, z.cell), x, y), over_plane(hg_hash(seed, z.cell + 1), x, y), z.weight);
}

struct hg_octave hg_octave_for_size(double size)
{
    const double exact = hg_clamp(log2(size), -500, 500);
    const double level = floor(exact);
    const float mixed_share = 0.4F; /* of each doubling */
    return (struct hg_octave){(int)level, hg_ease(0.5F + ((float)(exact - level) - 0.5F) / mixed_share)};
}
