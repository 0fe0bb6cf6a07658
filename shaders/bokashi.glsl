/*
 * The colour formulas of Brown and Arandjelovic, in the subset that C and GLSL share. The file that includes this
 * one defines FORMULA, and in C also clamp and floor for floats.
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

/*
 * One channel, from one ink to another. Thinning a pigment moves it along a curve, through the geometric mean
 * `middle`: Prussian blue fades through sky blue, where a straight blend would go grey.
 */
FORMULA float ink_ramp(float lit, float middle, float shaded, float shade)
{
    return lit + shade * (4.0F * middle - 3.0F * lit - shaded + shade * (2.0F * (lit + shaded) - 4.0F * middle));
}

/* One channel as printed: `wear` lets that share of the paper through, and `fibre` lightens or darkens the sheet. */
FORMULA float printed(float ink, float paper, float wear, float fibre)
{
    return (ink + (paper - ink) * wear) * (1.0F + fibre);
}
