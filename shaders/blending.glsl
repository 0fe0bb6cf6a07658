/* The formulas of strips and quads, in the subset that C and GLSL share. See bokashi.glsl. */

/* How much of a pixel a line covers, from `gap` away. A line thinner than a pixel gets fainter. */
FORMULA float across_line(float gap, float half_width)
{
    return clamp(half_width - gap + 0.5F, 0.0F, 1.0F) - clamp(0.5F - half_width - gap, 0.0F, 1.0F);
}

/* One end of the piece of a strip between two ribs. */
struct hg_piece_end {
    float x, y;
    float rib_x, rib_y;
    float half_width; /* square to the piece */
    float roundness;  /* 1 where the strip ends, and 0 where the next piece takes over */
};

/* What a piece does at a point. */
struct hg_piece_cut {
    float coverage;
    float along;      /* from 0 at its start to 1 at its end */
    float aside;      /* of its middle line, in pixels */
    float half_width; /* there */
};

/* It has no branch, so that a loop over pixels can be vectorised. */
FORMULA hg_piece_cut cut_piece(hg_piece_end start, hg_piece_end end, float x, float y)
{
    float span = sqrt((end.x - start.x) * (end.x - start.x) + (end.y - start.y) * (end.y - start.y));
    float heading_x = (end.x - start.x) / span;
    float heading_y = (end.y - start.y) / span;
    hg_piece_cut cut;
    cut.along = clamp((x - start.x) * (heading_x / span) + (y - start.y) * (heading_y / span), 0.0F, 1.0F);
    cut.aside = heading_x * (y - start.y) - heading_y * (x - start.x);
    cut.half_width = start.half_width + (end.half_width - start.half_width) * cut.along;

    float past_start = (x - start.x) * start.rib_y - (y - start.y) * start.rib_x;
    float past_end = (x - end.x) * end.rib_y - (y - end.y) * end.rib_x;
    float from_start = (x - start.x) * (x - start.x) + (y - start.y) * (y - start.y);
    float from_end = (x - end.x) * (x - end.x) + (y - end.y) * (y - end.y);
    float from_tip = sqrt(past_start < 0.0F ? from_start : from_end);
    float gap = max(-past_start, past_end) > 0.0F ? from_tip : abs(cut.aside);
    float share = (past_start < 0.0F ? start.roundness : 1.0F) * (past_end > 0.0F ? end.roundness : 1.0F);
    cut.coverage = share * across_line(gap, cut.half_width);
    return cut;
}

/* The share of the pixel that starts at `place`, along one axis, that lies from `low` to `high`. */
FORMULA float within_window(float place, float low, float high)
{
    return clamp(min(place + 1.0F, high) - max(place, low), 0.0F, 1.0F);
}

/*
 * The share of a stroke's ink that the substrate's tooth takes, at a place in cells of that. It has two layers, both
 * aslant, so that no square cell shows in a large print.
 */
FORMULA float ink_taken(float grain, WIDE x, WIDE y)
{
    float tooth = 0.7F * near_noise(0U, 0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x) +
                  0.6F * near_noise(1U, 2.3 * x - y, 2.3 * y + x);
    return 1.0F - grain * smoothstep(0.0F, 1.0F, tooth + 0.25F);
}

/* One channel of ink over a colour, of which `showing` is left. Neither has alpha multiplied in, nor has the result. */
FORMULA float inked_over(float ink, float opacity, float colour, float showing)
{
    return (ink * opacity + colour * showing) / (opacity + showing);
}

/* One channel of a pixel on an outline, less its far colour. That is first kept to what its share allows. */
FORMULA float far_difference(float mixed, float far_colour, float share)
{
    return mixed - clamp(far_colour, 1.0F - (1.0F - mixed) / share, mixed / share);
}
