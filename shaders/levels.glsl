/* The levels of textures, from gl/images.h. They lie in one array, so that one draw can use any number of them. */

uniform usampler2D level_shapes;
uniform sampler2D level_texels;

/* The first texel, the width and the height. */
ivec3 level_shape(int level)
{
    hg_level_record shape = load_level(level_shapes, level);
    return ivec3(shape.first_texel, shape.width, shape.height);
}

vec2 level_size(int level)
{
    return vec2(level_shape(level).yz);
}

/* The colour between the four texels around a point, which is in texels. Beyond the border, that is held. */
vec4 level_sample(int level, vec2 point)
{
    ivec3 shape = level_shape(level);
    vec2 place = clamp(point - 0.5, vec2(0.0), vec2(shape.yz - 1));
    ivec2 low = ivec2(place);
    ivec2 high = min(low + 1, shape.yz - 1);
    vec2 share = place - vec2(low);
    int upper = shape.x + low.y * shape.y;
    int lower = shape.x + high.y * shape.y;
    return mix(mix(ITEM(level_texels, upper + low.x), ITEM(level_texels, upper + high.x), share.x),
               mix(ITEM(level_texels, lower + low.x), ITEM(level_texels, lower + high.x), share.x), share.y);
}
