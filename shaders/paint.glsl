/* Prints the paint that quads.glsl has blended. */

uniform sampler2D under, front, all_paint;
uniform sampler2D near_levels, far_levels, far_shares;

out vec4 result;

/* With alpha multiplied in. */
vec4 colour_at(ivec2 pixel)
{
    vec4 colour = texelFetch(under, pixel, 0);
    return vec4(colour.rgb * colour.a, colour.a);
}

bool is_bare(float nearness)
{
    return nearness < -3.0e38;
}

/* The pixel next to this one that shows the colour of its far level. It may be bare only if that level is. */
ivec2 deepest_neighbour()
{
    const ivec2 steps[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));
    bool far_is_bare = is_bare(texelFetch(far_levels, tile_pixel(), 0).x);
    ivec2 deepest = tile_pixel();
    for (int k = 0; k < 4; k++) {
        ivec2 pixel = clamp(tile_pixel() + steps[k], ivec2(0), tile.zw - 1);
        float nearness = texelFetch(near_levels, pixel, 0).x;
        if (nearness < texelFetch(near_levels, deepest, 0).x && (far_is_bare || !is_bare(nearness)))
            deepest = pixel;
    }
    return deepest;
}

void main()
{
    vec4 paint = texelFetch(front, tile_pixel(), 0);
    vec4 colour = colour_at(tile_pixel());
    vec4 uncovered = vec4(0.0);

#ifdef HIDDEN_BY_MESHES
    /* Paint between the two levels of an outline hides only the far colour, or a halo of that would be left. */
    float share = texelFetch(far_shares, tile_pixel(), 0).x;
    vec4 between = share * (texelFetch(all_paint, tile_pixel(), 0) - paint);
    paint += between;
    if (between.a > 0.0) {
        vec4 far_colour = colour_at(deepest_neighbour());
        for (int c = 0; c < 4; c++)
            uncovered[c] = between.a * far_difference(colour[c], far_colour[c], share);
    }
#endif

    vec4 sum = paint + (1.0 - paint.a) * colour + uncovered;
    result = paint.a > 0.0 ? vec4(sum.rgb / sum.a, sum.a) : texelFetch(under, tile_pixel(), 0);
}
