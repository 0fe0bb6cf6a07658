/* Prints the colour blocks, as paint/gradation.c and paint/block.c do. paint/gl_press.c lays out the arrays. */

uniform sampler2D sides;
uniform sampler2D blocks;
uniform sampler2D beams;

/* enum hg_shading */
const int FLAT = 0, SPHERE = 2, SPHERE_VERTEX = 3;

/* The rows of a block. */
const int GRADATION = 0, ORIGINS = 1, CENTRE = 2, TILINGS = 3, GAINS = 7, NOISE = 8, PATTERN = 9, PATTERN_AXIS = 10,
          PATTERN_INK = 11, BLOCK_ROWS = 12;

/* `gradation` has the shading, the rate, the first beam and the one after the last. */
float linear_shade(vec4 gradation, vec2 offset)
{
    float shade = 1.0;
    for (int i = int(gradation.z); i < int(gradation.w); i++) {
        vec4 beam = ITEM(beams, 2 * i + 1);
        shade = clamp(shade - linear_light(dot(offset, beam.xy), beam.z, gradation.y), 0.0, 1.0);
    }
    return shade;
}

float sphere_shade(vec4 gradation, vec3 offset)
{
    hg_heading normal = heading_of(offset.x, offset.y, offset.z);
    float light = 0.0;
    for (int i = int(gradation.z); i < int(gradation.w); i++) {
        vec4 beam = ITEM(beams, 2 * i);
        light += sphere_light(dot(vec3(normal.x, normal.y, normal.z), beam.xyz), beam.w);
    }
    return 1.0 - clamp(light, 0.0, 1.0);
}

/* A sample that is just off its face takes the shade of the face's plane. */
float shade_on_face(vec4 gradation, vec3 centre, Facing facing, vec2 point)
{
    vec3 weights = plane_weights(facing, point);
    mat3 offsets = facing.places - mat3(centre, centre, centre);
    if (int(gradation.x) == SPHERE)
        return sphere_shade(gradation, offsets * weights);

    float shade = 0.0;
    for (int k = 0; k < 3; k++)
        shade += weights[k] * sphere_shade(gradation, offsets[k]);
    return clamp(shade, 0.0, 1.0);
}

/* `laid` has the texture's width and height in pixels, and its number. */
vec4 laid_texel(vec4 laid, vec2 offset)
{
    vec2 place = vec2(tile_coordinate(offset.x, 0.0, laid.x), tile_coordinate(offset.y, 0.0, laid.y));
    return tile_texel(int(laid.z), place, 1.0 / laid.x);
}

vec3 add_pattern(int block, vec2 offset, vec3 colour, vec3 lit)
{
    vec2 axis = ITEM(blocks, block + PATTERN_AXIS).xy;
    vec4 texel = laid_texel(ITEM(blocks, block + PATTERN), mat2(axis.x, -axis.y, axis.y, axis.x) * offset);
    vec4 ink = ITEM(blocks, block + PATTERN_INK);
    bool keeps_colours = ink.w > 0.0;
    float cover = keeps_colours ? texel.a : darkness_of(texel);
    for (int c = 0; c < 3; c++)
        colour[c] = overprinted(colour[c],
                                keeps_colours ? texel[c] * pattern_shading(colour[c], lit[c]) : ink[c] * cover, cover);
    return colour;
}

void main()
{
    Sample seen = take_sample_of_face();
    Facing facing = facing_of(seen.face);
    vec4 part = ITEM(sides, 7 * facing.part); /* its object, and 1 if its sides differ */
    bool shows_back = facing.is_back && part.y > 0.0;
    int ramp = 7 * facing.part + (shows_back ? 4 : 1);
    int block = BLOCK_ROWS * int(part.x);

    vec4 gradation = ITEM(blocks, block + GRADATION);
    vec4 origins = ITEM(blocks, block + ORIGINS); /* of a linear gradation, and of the textures */
    vec4 centre = ITEM(blocks, block + CENTRE);   /* and the amount of noise */
    bool is_round = int(gradation.x) == SPHERE || int(gradation.x) == SPHERE_VERTEX;
    float shade = int(gradation.x) == FLAT ? 0.0
                  : is_round               ? shade_on_face(gradation, centre.xyz, facing, seen.centre)
                                           : linear_shade(gradation, seen.centre - origins.xy);

    vec4 gains = ITEM(blocks, block + GAINS);
    vec4 noise = ITEM(blocks, block + NOISE); /* and its mean darkness */
    float wear = 0.0;
    for (int size = 0; size < 2; size++)
        wear += gains[size] * grain_at(mottle_tile, ITEM(blocks, block + TILINGS + size), seen.centre);
    if (noise.z >= 0.0)
        wear += noise_wear(centre.w, noise.w, darkness_of(laid_texel(noise, seen.centre - origins.zw)));
    shade = wiped_shade(shade, wear, is_round ? 0.0 : 1.0);
    for (int size = 2; size < 4; size++)
        wear += gains[size] * grain_at(wood_tile, ITEM(blocks, block + TILINGS + size), seen.centre);

    vec3 lit = ITEM(sides, ramp).rgb;
    vec3 colour = ramp_colour(lit, ITEM(sides, ramp + 1).rgb, ITEM(sides, ramp + 2).rgb, shade);
    if (ITEM(blocks, block + PATTERN).z >= 0.0 && !shows_back)
        colour = add_pattern(block, seen.centre - origins.zw, colour, lit);
    result = print_ink(colour, wear, centre.w, seen.pixel);
}
