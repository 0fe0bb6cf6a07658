/* The formulas of meshshade, in the subset that C and GLSL share. They are included as those of bokashi.glsl are. */

/*
 * Equation 1 of Furuta, Mitani and Fukui: B' at a vertex, from its mountains less its valleys. That is 2 or -2 inside
 * the sheet, but can be anything on its border.
 */
FORMULA float pseudo_brightness(float mountains_less_valleys, float weight)
{
    return 1.0F - weight + weight * clamp((mountains_less_valleys + 2.0F) / 4.0F, 0.0F, 1.0F);
}

/* Paper scatters light, so it is full well before it faces the lamp, and never black. */
FORMULA float paper_brightness(float light, float depth)
{
    float lack = 1.0F - clamp(light / 0.55F, 0.0F, 1.0F);
    return 1.0F - depth * lack * (0.4F + 0.6F * lack);
}

/* One channel under Phong's model. `diffuse` and `glint` are sums over the lights, and a glint is white. */
FORMULA float lit_colour(float colour, float ambient, float diffuse, float glint)
{
    return colour * (ambient + (1.0F - ambient) * diffuse) + glint;
}

/* Massera and Nievas, section 2.4: one channel of the pure warm or the pure cool colour. */
FORMULA float matte_end(float colour, float tint, float factor)
{
    return colour * (1.0F - factor) + tint * factor;
}

/* The blend between them. `wrap` is 1 for Gooch's (1 + cosine) / 2, and 0 for the cosine itself. */
FORMULA float matte_colour(float warm, float cool, float cosine, float wrap)
{
    float a = clamp((cosine + wrap) / (1.0F + wrap), 0.0F, 1.0F);
    return warm * a + cool * (1.0F - a);
}
