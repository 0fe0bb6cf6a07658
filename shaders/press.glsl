/* What the backdrop and the blocks are both printed with: see paint/gl_backdrop.h. */

uniform sampler2D mottle_tile;
uniform sampler2D wood_tile;
uniform sampler2D substrate_fibre;
uniform sampler2D substrate_tooth;
uniform ivec2 substrate_corner; /* the pixel at which those two start */
uniform vec3 substrate_colour;
uniform vec2 substrate_gains; /* of the fibre, and of the tooth at the usual noise */

/* `tiling` has the tile's origin and size, in pixels. The tile's sides are powers of two. */
float grain_at(sampler2D values, vec4 tiling, vec2 point)
{
    ivec2 size = textureSize(values, 0);
    vec2 position =
        vec2(size) * vec2(tile_coordinate(point.x, tiling.x, tiling.z), tile_coordinate(point.y, tiling.y, tiling.w));
    ivec4 around = (ivec2(position).xyxy + ivec4(0, 0, 1, 1)) & (size - 1).xyxy;
    vec2 weight = fract(position);
    return mix(mix(texelFetch(values, around.xy, 0).x, texelFetch(values, around.zy, 0).x, weight.x),
               mix(texelFetch(values, around.xw, 0).x, texelFetch(values, around.zw, 0).x, weight.x), weight.y);
}

vec3 ramp_colour(vec3 lit, vec3 middle, vec3 shaded, float shade)
{
    vec3 colour;
    for (int c = 0; c < 3; c++)
        colour[c] = ink_ramp(lit[c], middle[c], shaded[c], shade);
    return colour;
}

/* The planes hold signed bytes. */
float substrate_value(sampler2D plane, ivec2 pixel)
{
    float value = round(255.0 * texelFetch(plane, pixel - substrate_corner, 0).x);
    return value < 128.0 ? value : value - 256.0;
}

/* An ink whose speckle is `noise` times the usual, on the substrate at a pixel. */
vec4 print_ink(vec3 ink, float wear, float noise, ivec2 pixel)
{
    float fibre = substrate_gains.x * substrate_value(substrate_fibre, pixel);
    wear += noise * substrate_gains.y * substrate_value(substrate_tooth, pixel);
    for (int c = 0; c < 3; c++)
        ink[c] = printed(ink[c], substrate_colour[c], wear, fibre);
    return vec4(ink, 1.0);
}
