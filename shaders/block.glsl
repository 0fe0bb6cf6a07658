/* Prints the colour blocks, as paint/gradation.c and paint/block.c do. paint/gl_press.c lays out the arrays. */

uniform sampler2D sides;
uniform sampler2D blocks;
uniform sampler2D beams;
uniform sampler2D drifts;

float linear_shade(hg_block_record block, vec2 offset)
{
    float shade = 1.0;
    for (int i = int(block.first_beam); i < int(block.end_beam); i++) {
        hg_beam_record beam = load_beam(beams, i);
        shade = clamp(shade - linear_light(dot(offset, beam.gradient), beam.boundary, block.rate), 0.0, 1.0);
    }
    return shade;
}

float sphere_shade(hg_block_record block, vec3 offset)
{
    hg_heading normal = heading_of(offset.x, offset.y, offset.z);
    float light = 0.0;
    for (int i = int(block.first_beam); i < int(block.end_beam); i++) {
        hg_beam_record beam = load_beam(beams, i);
        light += sphere_light(dot(vec3(normal.x, normal.y, normal.z), beam.toward), beam.intensity);
    }
    return 1.0 - clamp(light, 0.0, 1.0);
}

/* A sample that is just off its face takes the shade of the face's plane. */
float shade_on_face(hg_block_record block, Facing facing, vec2 point)
{
    vec3 weights = plane_weights(facing, point);
    mat3 offsets = facing.places - mat3(block.centre, block.centre, block.centre);
    if (block.is_by_vertex == 0.0)
        return sphere_shade(block, offsets * weights);

    float shade = 0.0;
    for (int k = 0; k < 3; k++)
        shade += weights[k] * sphere_shade(block, offsets[k]);
    return clamp(shade, 0.0, 1.0);
}

float tone_on_face(hg_block_record block, Facing facing, hg_drift_record corners, vec2 point, vec2 in_textures)
{
    vec3 parts = max(corner_parts(facing, point, vec2(0.0)), 0.0) + 1e-20;
    float weight = dot(parts, vec3(1.0));
    float light = dot(parts, corners.cosines) / weight;
    vec3 changes = (corners.cosines - light) * facing.slopes / weight;
    vec2 cells = in_textures / block.dab_cell;
    return tone_shade(light, tone_slope(changes.x, changes.y), dab_depth(uint(block.dab_seed), cells.x, cells.y),
                      corners.dab_reach, block.dab_cell);
}

/* `size` is the texture's, in pixels. */
vec4 laid_texel(float number, vec2 size, vec2 offset)
{
    vec2 place = vec2(tile_coordinate(offset.x, 0.0, size.x), tile_coordinate(offset.y, 0.0, size.y));
    return tile_texel(int(number), place, 1.0 / size.x);
}

vec3 add_pattern(hg_block_record block, vec2 offset, vec3 colour, vec3 lit)
{
    vec2 axis = block.pattern_axis;
    vec4 texel = laid_texel(block.pattern_texture, block.pattern_size, mat2(axis.x, -axis.y, axis.y, axis.x) * offset);
    bool keeps_colours = block.keeps_colours > 0.0;
    float cover = keeps_colours ? texel.a : darkness_of(texel);
    for (int c = 0; c < 3; c++) {
        float ink = keeps_colours ? texel[c] * pattern_shading(colour[c], lit[c]) : block.pattern_ink[c] * cover;
        colour[c] = overprinted(colour[c], ink, cover);
    }
    return colour;
}

void main()
{
    Sample seen = take_sample_of_face();
    Facing facing = facing_of(seen.face);
    bool shows_back = facing.is_back && load_side(sides, 2 * facing.part).sides_differ > 0.0;
    hg_side_record side = load_side(sides, 2 * facing.part + int(shows_back));
    hg_block_record block = load_block(blocks, int(side.object));
    hg_drift_record drift = load_drift(drifts, seen.face);
    vec3 weights = corner_weights(facing, seen.centre, vec2(0.0));
    vec2 in_grain = seen.centre + vec2(dot(weights, drift.xs), dot(weights, drift.ys));
    vec2 in_textures = in_grain - block.texture_origin;

    float shade = block.is_flat > 0.0    ? 0.0
                  : block.is_round > 0.0 ? shade_on_face(block, facing, seen.centre)
                                         : linear_shade(block, seen.centre - block.gradation_origin);
    float wear = 0.0;
    for (int size = 0; size < 2; size++)
        wear += block.gains[size] * grain_at(mottle_tile, block.tilings[size], in_grain);
    if (block.noise_texture >= 0.0)
        wear += noise_wear(block.noise, block.noise_darkness,
                           darkness_of(laid_texel(block.noise_texture, block.noise_size, in_textures)));
    shade = block.has_tones > 0.0 ? tone_on_face(block, facing, drift, seen.centre, in_textures)
                                  : wiped_shade(shade, wear, 1.0 - block.is_round);
    for (int size = 2; size < 4; size++)
        wear += block.gains[size] * grain_at(wood_tile, block.tilings[size], in_grain);

    vec3 colour = ramp_colour(side.lit, side.middle, side.shaded, shade);
    if (block.pattern_texture >= 0.0 && !shows_back)
        colour = add_pattern(block, in_textures, colour, side.lit);
    result = print_ink(colour, wear, block.noise, seen.pixel);
}
