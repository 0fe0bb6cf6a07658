/* Gives each pixel the mean of its samples, by their shares. One that nothing has coloured shows what was there. */

uniform sampler2D under;
uniform usampler2D first_samples; /* of each pixel, + 1; 0 if it has none */
uniform usampler2D samples;
uniform sampler2D sample_colours;
uniform sampler2D sample_blots; /* ink over those, if has_blots */
uniform bool has_blots;

out vec4 result;

/* With alpha multiplied in. */
vec4 over(vec4 above, vec4 below)
{
    return vec4(above.rgb, 1.0) * above.a + below * (1.0 - above.a);
}

void main()
{
    const int all_shares = 16;
    vec4 before = texelFetch(under, tile_pixel(), 0);
    int index = int(texelFetch(first_samples, tile_pixel(), 0).x) - 1;
    int row = textureSize(sample_colours, 0).x;

    vec4 sum = vec4(0.0);
    for (int shares = 0; shares < all_shares && index >= 0; index++) {
        int share = int(ITEM(samples, index).y & 15U) + 1;
        ivec2 place = ivec2(index % row, index / row);
        vec4 colour = over(texelFetch(sample_colours, place, 0), over(before, vec4(0.0)));
        if (has_blots)
            colour = over(texelFetch(sample_blots, place, 0), colour);
        sum += float(share) * colour;
        shares += share;
    }
    result = sum.a > 0.0 ? vec4(sum.rgb / sum.a, sum.a / float(all_shares)) : before;
}
