/* The formulas of strips and quads, in the subset that C and GLSL share. They are included as those of bokashi.glsl are. */

/* How much of a pixel a line covers, from `gap` away. A line thinner than a pixel gets fainter. */
FORMULA float across_line(float gap, float half_width)
{
    return clamp(half_width - gap + 0.5F, 0.0F, 1.0F) - clamp(0.5F - half_width - gap, 0.0F, 1.0F);
}

/* The share of the pixel that starts at `place`, along one axis, that lies from `low` to `high`. */
FORMULA float within_window(float place, float low, float high)
{
    return clamp(min(place + 1.0F, high) - max(place, low), 0.0F, 1.0F);
}

/*
 * The share of a stroke's ink that the paper's tooth takes, at a place in cells of that. It has two layers, both
 * aslant, so that no square cell shows in a large print.
 */
FORMULA float ink_taken(float grain, WIDE x, WIDE y)
{
    float tooth = 0.7F * hg_noise_2d(0U, 0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x) +
                  0.6F * hg_noise_2d(1U, 2.3 * x - y, 2.3 * y + x);
    return 1.0F - grain * smoothstep(0.0F, 1.0F, tooth + 0.25F);
}

/* One channel of ink over a colour, of which `showing` is left. Neither has alpha multiplied in, nor has the result. */
FORMULA float inked_over(float ink, float opacity, float colour, float showing)
{
    return (ink * opacity + colour * showing) / (opacity + showing);
}

/* One channel of a pixel on an outline, less its far colour. That is first brought to what its share could have been. */
FORMULA float far_difference(float mixed, float far_colour, float share)
{
    return mixed - clamp(far_colour, 1.0F - (1.0F - mixed) / share, mixed / share);
}
