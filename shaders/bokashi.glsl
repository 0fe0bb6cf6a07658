/*
 * The colour formulas of Brown and Arandjelovic, in the subset that C and GLSL share. The file that includes this
 * one defines FORMULA, and in C also the functions of GLSL that are used.
 */

/*
 * Equations 4 to 7: where a pixel falls in a tile that follows an object, from 0 to 1. `centre` is the object's place
 * on the screen, and `size` is the tile's size in pixels at the object's depth.
 */
FORMULA float tile_coordinate(float screen, float centre, float size)
{
    float tiles = (screen - centre) / size;
    return tiles - floor(tiles);
}

/* The term s / |d|^2 of equations 8 and 10. */
FORMULA float light_intensity(float strength, float squared_distance)
{
    return strength / squared_distance;
}

/* Equation 8: how far the gradation point is from the centre, along the light's ray, in radii of the object. */
FORMULA float gradation_shift(float intensity, float light_modifier, float offset)
{
    return intensity * light_modifier + offset;
}

/* Equation 9. `cosine` is between the line of sight and the light's ray: 1 with the light behind the viewer. */
FORMULA float view_shift(float cosine, float view_modifier)
{
    return cosine * view_modifier;
}

/*
 * The length that gradation 1 gives its direction on the screen, from the sine between the line of sight and the ray.
 * It shrinks to 0 as the two line up, so that the object passes through an even tone where it would otherwise flip.
 */
FORMULA float gradation_contrast(float sine)
{
    float t = clamp(2.0F * sine, 0.0F, 1.0F);
    return t * (2.0F - t);
}

/* Gradation 1: the light at a pixel that is `along` the ray from the centre. At rate 1 it fades over two radii. */
FORMULA float linear_light(float along, float boundary, float rate)
{
    return clamp(0.5F + 0.5F * rate * (boundary - along), 0.0F, 1.0F);
}

/* Equation 10, gradation 2. `cosine` is between the directions from the centre to the point and to the light. */
FORMULA float sphere_light(float cosine, float intensity)
{
    return clamp(cosine * intensity, 0.0F, 1.0F);
}

/* A gradation is wiped by hand, so the wear moves it about. `easing` from 0 to 1 softens both of its ends. */
FORMULA float wiped_shade(float shade, float wear, float easing)
{
    float moved = clamp(shade - 0.7F * wear, 0.0F, 1.0F);
    return moved + easing * (smoothstep(0.0F, 1.0F, moved) - moved);
}

/* The wear from a tile of the user's own, which thins the ink where it is lighter than its mean. */
FORMULA float noise_wear(float amount, float mean_darkness, float darkness)
{
    return 0.5F * amount * (mean_darkness - darkness);
}

/*
 * One channel, from one ink to another. Thinning a pigment moves it along a curve, through the geometric mean
 * `middle`: Prussian blue fades through sky blue, where a straight blend would go grey.
 */
FORMULA float ink_ramp(float lit, float middle, float shaded, float shade)
{
    return lit + shade * (4.0F * middle - 3.0F * lit - shaded + shade * (2.0F * (lit + shaded) - 4.0F * middle));
}

/* What multiplies one channel of a pattern in its own colours, so that the gradation under it shows. */
FORMULA float pattern_shading(float under, float lit)
{
    return sqrt(clamp((under + 0.01F) / (lit + 0.01F), 0.0F, 1.0F));
}

/* One channel under a pattern, whose `ink` has its cover multiplied in. */
FORMULA float overprinted(float under, float ink, float cover)
{
    return under * (1.0F - cover) + ink;
}

/* One channel as printed: `wear` lets that share of the substrate through, and `fibre` lightens or darkens it. */
FORMULA float printed(float ink, float substrate, float wear, float fibre)
{
    return (ink + (substrate - ink) * wear) * (1.0F + fibre);
}

/* The band at the top of the backdrop. `place` is 0 where it starts and 1 where it ends; the wear moves its edge. */
FORMULA float sky_shade(float place, float wear)
{
    float high = clamp(1.06F - 1.06F * (place + 0.5F * wear), 0.0F, 1.0F);
    return high * high * (0.45F + 0.55F * high * high);
}

/* The band that fades up from the horizon, likewise. */
FORMULA float horizon_shade(float place, float wear)
{
    return smoothstep(0.0F, 1.0F, 1.0F - place - 0.5F * wear);
}

/* How far a bank of mist reaches in, as shares of the width: its two tongues, and the hollow between them. */
struct hg_bank {
    float upper, hollow, lower;
};

/* The distance, negative inside, from a band of radius 1 about y = 0 that runs on toward -x and is round at x = 0. */
FORMULA float from_tongue(float x, float y)
{
    return (x > 0.0F ? sqrt(x * x + y * y) : abs(y)) - 1.0F;
}

/* `inward` and `depth` are in radii of a tongue, from the bank's side and top; so is the picture's `width`. */
FORMULA float from_bank(hg_bank bank, float inward, float depth, float width)
{
    float tongue = depth < 3.0F ? from_tongue(inward - bank.upper * width, depth - 1.0F)
                                : from_tongue(inward - bank.lower * width, depth - 5.0F);
    bool in_root = inward < bank.hollow * width && depth > 1.0F && depth < 5.0F;
    return in_root ? -from_tongue(bank.hollow * width - inward, depth - 3.0F) : tongue;
}

/* Whether a bank reaches a row at this depth, however its cut wanders. */
FORMULA bool mist_reaches(float depth)
{
    return depth >= -2.0F && depth <= 8.0F;
}

/* The mist's ink is wiped thinner toward the foot. `outside` is from_bank(), and `radius` is in pixels. */
FORMULA float mist_opacity(float outside, float radius, float depth, float wear)
{
    float cover = smoothstep(0.0F, 1.0F, 0.5F - 0.7F * radius * outside);
    return cover * (0.92F - 0.75F * smoothstep(0.0F, 1.0F, depth / 7.0F) - 2.0F * wear);
}

/*
 * The share of a pixel that the border's line covers. `across` and `down` are 1 for a pixel just inside the picture,
 * and less outside. The outer edge wavers, as a cut one does, by `waver` from -1 to 1.
 */
FORMULA float border_cover(float across, float down, float width, float waver)
{
    float outset = width * (1.0F + 0.3F * waver);
    return clamp(across + outset, 0.0F, 1.0F) * clamp(down + outset, 0.0F, 1.0F);
}
