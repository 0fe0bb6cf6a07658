/* The flat tones of a print, in the subset that C and GLSL share. It follows hash.glsl. */

/* From the changes of the light over a pixel, across and down. It is never 0, nor so large as to wash a sliver out. */
FORMULA float tone_slope(float across, float down)
{
    return clamp(abs(across) + abs(down), 1e-6F, 0.1F);
}

/* How much of a pixel is on the dark side of an edge. */
FORMULA float darker_than(float edge, float light, float slope)
{
    return clamp(0.5F + (edge - light) / slope, 0.0F, 1.0F);
}

/*
 * The dabs that break up a tone's edge: how deep a point is within the nearest, from 1 at its heart to 0 and below.
 * The point is in cells, which have a dab each, of any size.
 */
FORMULA float dab_depth(uint32_t seed, float x, float y)
{
    float along = 0.62F * x - 0.36F * y;
    float across = 0.5F * x + 0.87F * y;
    float row = floor(across);
    along += hg_random(seed, AS_CELL(row));
    uint32_t cell = hg_hash(hg_hash(seed, AS_CELL(row)), AS_CELL(floor(along)));
    float dx = along - floor(along) - 0.5F - 0.14F * hg_random_signed(cell, 0U);
    float dy = across - row - 0.5F - 0.2F * hg_random_signed(cell, 1U);
    return hg_random(cell, 2U) - sqrt(dx * dx * 9.0F + dy * dy * 13.0F);
}

/*
 * Flat tones: a highlight at 0, the ink itself at a half, a shade, and a dark accent at 1. `light` is a cosine. Dabs
 * of each darker tone stray into the one before it, as far as `reach` says. `cell` is their cell's size in pixels.
 */
FORMULA float tone_shade(float light, float slope, float dab, float reach, float cell)
{
    float dabbed = light - reach * max(dab, 0.0F);
    float steepness = slope + (dab > 0.0F ? 3.3F * reach / cell : 0.0F);
    return 0.5F * darker_than(0.74F, light, slope) + 0.28F * darker_than(0.28F, dabbed, steepness) +
           0.22F * darker_than(-0.16F, dabbed, steepness);
}
