/* Value noise for places that fit 32 bits, in the subset that C and GLSL share. It follows hash.glsl. */

/* The same as hg_noise_2d of base/noise.h, in a form that can be vectorised. */
FORMULA float near_noise(uint32_t seed, WIDE x, WIDE y)
{
    return hg_noise_over(seed, AS_CELL(floor(x)), AS_CELL(floor(y)), smoothstep(0.0F, 1.0F, NARROW(x - floor(x))),
                         smoothstep(0.0F, 1.0F, NARROW(y - floor(y))));
}
