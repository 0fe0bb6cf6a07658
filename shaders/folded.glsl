/* Shades folded paper, as shade/folded.c does. shade/gl_folded.c lays out the arrays. */

uniform sampler2D leaves;
uniform sampler2D outline_corners;

/* B', at a point of the sheet. */
float brightness_at(hg_leaf_record leaf, vec2 point)
{
    int first = int(leaf.first_corner);
    int count = int(leaf.corner_count);
    vec2 sums = vec2(0.0);
    for (int i = 0; i < count; i++) {
        hg_corner_record start = load_corner(outline_corners, first + i);
        hg_corner_record end = load_corner(outline_corners, first + (i + 1) % count);
        vec2 from = start.point - point;
        vec2 to = end.point - point;
        vec2 arms = vec2(length(from), length(to));
        vec2 values = vec2(pseudo_brightness(leaf.facing * start.surplus, leaf.weight),
                           pseudo_brightness(leaf.facing * end.surplus, leaf.weight));
        float straightness = arms.x * arms.y + dot(from, to);
        if (straightness <= 1e-6 * arms.x * arms.y)
            return value_on_side(values.x, arms.x, values.y, arms.y);

        float area = from.x * to.y - from.y * to.x;
        sums += vec2(mean_value_term(area, straightness, values.x, arms.x, values.y, arms.y),
                     mean_value_term(area, straightness, 1.0, arms.x, 1.0, arms.y));
    }
    return count > 0 ? clamp(sums.x / sums.y, 1.0 - leaf.weight, 1.0) : 1.0;
}

/* Four samples to a pixel keep the pattern crisp on a face that is seen at a slant. */
vec4 pattern_at(hg_leaf_record leaf, Facing facing, vec2 point)
{
    mat2x3 corners = mat2x3(leaf.tile_x, leaf.tile_y);
    vec3 here = plane_weights(facing, point);
    vec2 right = (plane_weights(facing, point + vec2(1.0, 0.0)) - here) * corners;
    vec2 below = (plane_weights(facing, point + vec2(0.0, 1.0)) - here) * corners;
    float footprint = max(length(right * vec2(1.0, leaf.tile_aspect)), length(below * vec2(1.0, leaf.tile_aspect)));

    vec4 mean = vec4(0.0);
    vec2 offset = vec2(-0.125, -0.375);
    for (int i = 0; i < 4; i++, offset = vec2(-offset.y, offset.x))
        mean += 0.25 * tile_texel(int(leaf.pattern_texture), fract(corner_weights(facing, point, offset) * corners),
                                  footprint / 3.0);
    return mean;
}

void main()
{
    Sample seen = take_sample_of_face();
    hg_leaf_record leaf = load_leaf(leaves, seen.face);
    if (leaf.is_shaded == 0.0)
        discard;

    Facing facing = facing_of(seen.face);
    vec3 colour = leaf.colour;
    if (leaf.pattern_texture >= 0.0) {
        vec4 texel = pattern_at(leaf, facing, seen.centre);
        bool keeps_colours = leaf.keeps_colours > 0.0;
        float cover = keeps_colours ? texel.a : darkness_of(texel);
        for (int c = 0; c < 3; c++)
            colour[c] = overprinted(colour[c], keeps_colours ? texel[c] : leaf.pattern_ink[c] * cover, cover);
    }

    vec3 weights = corner_weights(facing, seen.centre, vec2(0.0));
    float brightness = dot(weights, leaf.lights) * brightness_at(leaf, weights * mat2x3(leaf.sheet_x, leaf.sheet_y));
    float top = max(colour.r, max(colour.g, colour.b));
    for (int c = 0; c < 3; c++)
        colour[c] *= paper_shade(colour[c], top, brightness, leaf.glow);
    result = vec4(colour, 1.0);
}
