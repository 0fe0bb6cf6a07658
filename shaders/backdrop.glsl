/* The sky, the mist and the margin, as in paint/backdrop.c and paint/mist.c. */

uniform ivec4 inside; /* left, top, right and bottom of the picture within the border */
uniform vec3 horizon_inks[3];
uniform vec3 sky_inks[3];
uniform vec3 band_places; /* the sky's depth, and the horizon's level and depth */
uniform vec4 tilings[2];  /* of the mottle and the wood */
uniform vec2 tile_gains;

uniform vec3 mist_ink;
uniform int bank_count;
uniform vec2 bank_places[MIST_BANKS]; /* the top, and 1 if it comes from the right */
uniform vec3 bank_shapes[MIST_BANKS];
uniform vec4 mist_cut; /* a tongue's radius, how far the cut wanders, and the width and height of a cell of its noise */

uniform vec3 border_ink;
uniform vec2 border_line; /* its width, and the length over which it wavers */
uniform uint border_seed;

out vec4 result;

float bank_opacity(int bank, vec2 point, float wear)
{
    vec4 window = vec4(inside);
    float radius = mist_cut.x;
    float level = (point.y - mix(window.y, window.w, bank_places[bank].x)) / radius;
    if (!mist_reaches(level))
        return 0.0;

    float inward = (bank_places[bank].y > 0.0 ? window.z - point.x : point.x - window.x) / radius;
    float depth = level + mist_cut.y * near_noise(uint(bank_places[bank].y), inward / mist_cut.z, level / mist_cut.w);
    hg_bank shape = hg_bank(bank_shapes[bank].x, bank_shapes[bank].y, bank_shapes[bank].z);
    return mist_opacity(from_bank(shape, inward, depth, (window.z - window.x) / radius), radius, depth, wear);
}

vec4 sky_at(ivec2 pixel)
{
    vec2 point = vec2(pixel) + 0.5;
    float level = (point.y - float(inside.y)) / float(max(inside.w - inside.y, 1));
    float wear = tile_gains.x * grain_at(mottle_tile, tilings[0], point);
    vec3 colour = ramp_colour(horizon_inks[0], horizon_inks[1], horizon_inks[2],
                              horizon_shade((band_places.y - level) / band_places.z, wear)) *
                  ramp_colour(sky_inks[0], sky_inks[1], sky_inks[2], sky_shade(level / band_places.x, wear));
    for (int bank = 0; bank < bank_count; bank++)
        colour = mix(colour, mist_ink, bank_opacity(bank, point, wear));
    return print_ink(colour, wear + tile_gains.y * grain_at(wood_tile, tilings[1], point), 1.0, pixel);
}

void main()
{
    ivec2 pixel = picture_pixel();
    vec2 within = vec2(min(pixel + 1 - inside.xy, inside.zw - pixel));
    if (min(within.x, within.y) > 0.0) {
        result = sky_at(pixel);
    } else {
        float waver = near_noise(border_seed, float(pixel.x) / border_line.y, float(pixel.y) / border_line.y);
        float cover = border_cover(within.x, within.y, border_line.x, waver);
        result = print_ink(mix(substrate_colour, border_ink, cover), 0.0, 1.0, pixel);
    }
}
