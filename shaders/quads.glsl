/*
 * Blends quads, the first of them lowest. A shape is an hg_quad_record.
 *
 * On an outline the meshes have two levels. `front` takes the paint that is before both, and `all_paint` also takes the
 * paint between them. `veil` takes what is before the strokes.
 */

#ifdef VERTEX
out vec2 place;
out float level;
flat out vec4 tint, extent;
flat out vec2 stamp;

void main()
{
    hg_quad_record quad = load_quad(records, shape_number());
    tint = quad.tint;
    extent = vec4(quad.low, quad.high);
    stamp = vec2(quad.level, quad.coarser_share);

    /* A texture fades out over half a texel beyond its border. */
    place = mix(quad.low - quad.half_texel, quad.high + quad.half_texel, rectangle_corner());
    vec4 point = quad.origin + place.x * quad.across + place.y * quad.down;
    level = point.z;
    gl_Position = vec4(2.0 * (point.xy - vec2(tile.xy) * point.w) / vec2(tile.zw) - point.w, 0.0, point.w);
}
#else
in vec2 place;
in float level;            /* nearness, times w */
flat in vec4 tint, extent; /* the latter is where the texture is not clear */
flat in vec2 stamp;        /* its level, and the share of the next */

uniform sampler2D near_levels, far_levels, stroke_levels;

layout(location = 0) out vec4 front;
#ifdef HIDDEN_BY_MESHES
layout(location = 1) out vec4 all_paint;
layout(location = 2) out vec4 veil;
#endif

/* A stamp's level has a clear rim. */
vec4 stamp_sample(int number)
{
    return level_sample(number, place * (level_size(number) - 2.0) + 1.0);
}

void main()
{
    vec2 half_pixel = 0.5 * fwidth(place);
    vec4 paint = stamp_sample(int(stamp.x));
    if (stamp.y > 0.0)
        paint = mix(paint, stamp_sample(int(stamp.x) + 1), stamp.y);
    if (any(lessThan(place + half_pixel, extent.xy)) || any(greaterThan(place - half_pixel, extent.zw)))
        paint = vec4(0.0);
    front = paint * vec4(tint.rgb, 1.0) * tint.a;

#ifdef HIDDEN_BY_MESHES
    float nearness = level * gl_FragCoord.w;
    all_paint = nearness < texelFetch(far_levels, tile_pixel(), 0).x ? vec4(0.0) : front;
    veil = nearness > texelFetch(stroke_levels, tile_pixel(), 0).x ? all_paint.aaaa : vec4(0.0);
    if (nearness < texelFetch(near_levels, tile_pixel(), 0).x)
        front = vec4(0.0);
#endif
}
#endif
