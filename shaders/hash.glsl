/* The source of all randomness, in the subset that C and GLSL share. */

/* Mixes `value` into `seed`; every bit of either changes about half of the result. */
FORMULA uint32_t hg_hash(uint32_t seed, uint32_t value)
{
    uint32_t bits = seed * 0x9e3779b1U + value * 0x85ebca77U + 0x27d4eb2fU;
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    return bits ^ bits >> 16;
}
