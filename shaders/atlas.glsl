/* Reads the textures of paint/gl_atlas.h, as paint/texture.c does. Each is known by the number of its first level. */

/* As level_sample of levels.glsl, for a level that repeats. `place` runs from 0 to 1 over it. */
vec4 level_texel(int level, vec2 place)
{
    ivec3 image = level_shape(level);
    vec2 position = place * vec2(image.yz) + 0.5;
    ivec2 after = ivec2(position);
    vec2 weight = position - vec2(after);
    ivec2 columns = (after.x + ivec2(image.y - 1, 0)) % image.y;
    ivec2 rows = image.x + image.y * ((after.y + ivec2(image.z - 1, 0)) % image.z);
    return mix(mix(ITEM(level_texels, rows.x + columns.x), ITEM(level_texels, rows.x + columns.y), weight.x),
               mix(ITEM(level_texels, rows.y + columns.x), ITEM(level_texels, rows.y + columns.y), weight.x), weight.y);
}

/* A repeating tile, with alpha multiplied in. A pixel covers `footprint` of its width. */
vec4 tile_texel(int image, vec2 place, float footprint)
{
    vec2 size = level_size(image);
    float coarsest = max(ceil(log2(max(size.x, size.y) - 0.5)), 0.0);
    float level = min(log2(max(footprint * size.x, 1.0)), coarsest);
    int finer = int(level);
    return mix(level_texel(image + finer, place), level_texel(image + min(finer + 1, int(coarsest)), place),
               level - float(finer));
}

float darkness_of(vec4 texel)
{
    return texel.a - (texel.r + texel.g + texel.b) / 3.0;
}
