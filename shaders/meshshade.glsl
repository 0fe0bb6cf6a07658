/* The formulas of meshshade, in the subset that C and GLSL share. They are included as those of bokashi.glsl are. */

/*
 * Equation 1 of Furuta, Mitani and Fukui: B' at a vertex, from its mountains less its valleys. That is 2 or -2 inside
 * the sheet, but can be anything on its border.
 */
FORMULA float pseudo_brightness(float mountains_less_valleys, float weight)
{
    return 1.0F - weight + weight * clamp((mountains_less_valleys + 2.0F) / 4.0F, 0.0F, 1.0F);
}

/*
 * Mean value coordinates. A point has arms to the two ends of a polygon's side. `straightness` is the product of their
 * lengths plus their dot product, and `area` is their cross product. This is the side's term of the sum.
 */
FORMULA WIDE mean_value_term(WIDE area, WIDE straightness, WIDE value, WIDE arm, WIDE next_value, WIDE next_arm)
{
    return area / straightness * (value / arm + next_value / next_arm);
}

/* On the side itself, that has no limit, and the value runs straight from end to end. */
FORMULA WIDE value_on_side(WIDE value, WIDE arm, WIDE next_value, WIDE next_arm)
{
    return value + (next_value - value) * clamp(arm / (arm + next_arm), 0.0F, 1.0F);
}

/* Paper scatters light, so it is full well before it faces the lamp, and never black. */
FORMULA float paper_brightness(float light, float depth)
{
    float lack = 1.0F - clamp(light / 0.55F, 0.0F, 1.0F);
    return 1.0F - depth * lack * (0.4F + 0.6F * lack);
}

/*
 * The same in relief, where no two angles are to look alike. The room lights paper too, from the viewer's side:
 * `facing` is the cosine to the eye. Paper that is seen square on has about its own colour, and toward the lamp more.
 */
FORMULA float relief_brightness(float light, float facing, float depth)
{
    float lack = 1.0F - clamp(0.9F * light + 0.3F * facing, 0.0F, 1.25F);
    return 1.0F - depth * lack * (0.7F + 0.3F * abs(lack));
}

/*
 * What multiplies one channel of paper at this brightness. `top` is its greatest channel. Light that reaches a shade
 * has been off other paper, so with a `glow` of 1 the hue deepens there, and does not turn grey.
 */
FORMULA float paper_shade(float channel, float top, float brightness, float glow)
{
    float lack = 1.0F - channel / (top + 1e-6F);
    return brightness * (1.0F - glow * (1.0F - brightness) * lack / (0.3F + 1.3F * lack));
}

/* A unit vector, and the square of the length that it had. */
struct hg_heading {
    float x, y, z, squared;
};

FORMULA hg_heading heading_of(float x, float y, float z)
{
    hg_heading heading;
    heading.squared = x * x + y * y + z * z + 1e-30F;
    float scale = 1.0F / sqrt(heading.squared);
    heading.x = x * scale;
    heading.y = y * scale;
    heading.z = z * scale;
    return heading;
}

FORMULA float cosine_between(hg_heading a, hg_heading b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* `way` leads from the surface to the lamp. The intensity is finite at the lamp itself. */
FORMULA float lamp_intensity(float strength, hg_heading way)
{
    return light_intensity(strength, way.squared + 1e-6F * strength);
}

/* Between the light as the surface mirrors it and the way to the eye. A glint is a power of this. */
FORMULA float mirror_cosine(hg_heading normal, hg_heading way, hg_heading sight)
{
    return 2.0F * cosine_between(normal, way) * cosine_between(normal, sight) - cosine_between(way, sight);
}

/*
 * Adds a lamp's cosine, times its intensity, to a sum that starts at -1. While no lamp reaches the surface, the sum is
 * the cosine to the one that comes nearest to it.
 */
FORMULA float add_cosine(float sum, hg_heading normal, hg_heading way, float strength)
{
    float cosine = cosine_between(normal, way);
    float lit = max(sum, 0.0F) + cosine * lamp_intensity(strength, way);
    return cosine > 0.0F ? lit : max(sum, cosine);
}

/* That sum's change across a pixel, from its values `aside` pixels away. At a face's rim, only one way is open. */
FORMULA float cosine_spread(float here, float below, float right, float above, float left, float aside)
{
    return (max(abs(below - here), abs(above - here)) + max(abs(right - here), abs(left - here))) / aside;
}

/* Toon: one channel of the levels' integral, up to a light within a tone. A pixel takes its mean over the spread. */
FORMULA float tone_sum(float sum_before, float level, float start, float light)
{
    return sum_before + level * (light - start);
}

/* A mean over so little would magnify the sums' rounding. */
FORMULA bool spread_is_slight(float spread)
{
    return spread < 1e-4F;
}

/* One channel under Phong's model. `diffuse` and `glint` are sums over the lights, and a glint is white. */
FORMULA float lit_colour(float colour, float ambient, float diffuse, float glint)
{
    return colour * (ambient + (1.0F - ambient) * diffuse) + glint;
}

/* The same, from what that light makes of black and of white. */
FORMULA float lit_between(float colour, float of_black, float of_white)
{
    return of_black + colour * (of_white - of_black);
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

/* The share of a pixel that a strip of the hull covers, from the pixel's distance to the edge. It may pass 0 and 1. */
FORMULA WIDE hull_cover(WIDE radius, WIDE apart)
{
    return min(radius + 0.5F - apart, 2.0F * radius);
}

/*
 * A strip lies behind its edge by its radius, so that its own object hides the inner half. This is the nearness of a
 * strip whose edge has nearness `edge`. `nearness_step` is the change of nearness over a pixel's width in depth.
 */
FORMULA WIDE hull_nearness(WIDE edge, WIDE nearness_step, WIDE radius)
{
    return edge - nearness_step * (radius + 1.0F);
}

/*
 * Whether a face hides a strip, from its nearness at the pixel, and from its lead over the edge at the edge itself.
 * A face of the strip's own object that runs back from the edge, as from the rim of a cup, is still on the inner side.
 * A floor would hide the outer half where the object stands on it, so another object must be in front of the edge too.
 */
FORMULA bool hull_is_hidden(bool by_own, WIDE nearness, WIDE lead, WIDE edge, WIDE nearness_step, WIDE radius)
{
    return by_own ? nearness > hull_nearness(edge, nearness_step, radius) || abs(lead) < nearness_step / 16.0F
                  : nearness > edge && lead > nearness_step;
}
