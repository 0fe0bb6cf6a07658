/* The source of all randomness, in the subset that C and GLSL share. */

/* Mixes `value` into `seed`; every bit of either changes about half of the result. */
FORMULA uint32_t hg_hash(uint32_t seed, uint32_t value)
{
    uint32_t bits = seed * 0x9e3779b1U + value * 0x85ebca77U + 0x27d4eb2fU;
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    return bits ^ bits >> 16;
}

/* Even in [0, 1). */
FORMULA float hg_random(uint32_t seed, uint32_t index)
{
    return AS_FLOAT(hg_hash(seed, index) >> 8) / 16777216.0F;
}

/* Even in [-1, 1). */
FORMULA float hg_random_signed(uint32_t seed, uint32_t index)
{
    return 2.0F * hg_random(seed, index) - 1.0F;
}

/* Value noise within one cell of its lattice. A weight is that of the next cell. */
FORMULA float hg_noise_along(uint32_t seed, uint32_t cell, float weight)
{
    float first = hg_random_signed(seed, cell);
    return first + (hg_random_signed(seed, cell + 1U) - first) * weight;
}

FORMULA float hg_noise_over(uint32_t seed, uint32_t column, uint32_t row, float across, float down)
{
    float upper = hg_noise_along(hg_hash(seed, row), column, across);
    return upper + (hg_noise_along(hg_hash(seed, row + 1U), column, across) - upper) * down;
}
