/* Shades folded paper, as shade/folded.c does. shade/gl_folded.c lays out the arrays. */

uniform sampler2D leaves;
uniform sampler2D outline_corners; /* a point on the sheet, and its surplus of mountains over valleys */

/* The rows of a leaf. */
const int COLOUR = 0, OUTLINE = 1, SHEET_X = 2, SHEET_Y = 3, TILE_X = 4, TILE_Y = 5, PATTERN_INK = 6, LEAF_ROWS = 7;

/* B'. `outline` has the first corner, their number, the side's sign and the weight. */
float brightness_at(vec4 outline, vec2 point)
{
    int first = int(outline.x);
    int count = int(outline.y);
    vec2 sums = vec2(0.0);
    for (int i = 0; i < count; i++) {
        vec3 from = ITEM(outline_corners, first + i).xyz - vec3(point, 0.0);
        vec3 to = ITEM(outline_corners, first + (i + 1) % count).xyz - vec3(point, 0.0);
        vec2 arms = vec2(length(from.xy), length(to.xy));
        vec2 values =
            vec2(pseudo_brightness(outline.z * from.z, outline.w), pseudo_brightness(outline.z * to.z, outline.w));
        float straightness = arms.x * arms.y + dot(from.xy, to.xy);
        if (straightness <= 1e-6 * arms.x * arms.y)
            return value_on_side(values.x, arms.x, values.y, arms.y);

        float area = from.x * to.y - from.y * to.x;
        sums += vec2(mean_value_term(area, straightness, values.x, arms.x, values.y, arms.y),
                     mean_value_term(area, straightness, 1.0, arms.x, 1.0, arms.y));
    }
    return count > 0 ? clamp(sums.x / sums.y, 1.0 - outline.w, 1.0) : 1.0;
}

/* Four samples to a pixel keep the pattern crisp on a face that is seen at a slant. */
vec4 pattern_at(int leaf, Facing facing, vec2 point)
{
    vec4 across = ITEM(leaves, leaf + TILE_X); /* at each corner; and the texture's number */
    vec4 down = ITEM(leaves, leaf + TILE_Y);   /* and the tile's height over its width */
    mat2x3 corners = mat2x3(across.xyz, down.xyz);
    vec3 here = plane_weights(facing, point);
    vec2 right = (plane_weights(facing, point + vec2(1.0, 0.0)) - here) * corners;
    vec2 below = (plane_weights(facing, point + vec2(0.0, 1.0)) - here) * corners;
    float footprint = max(length(right * vec2(1.0, down.w)), length(below * vec2(1.0, down.w)));

    vec4 mean = vec4(0.0);
    vec2 offset = vec2(-0.125, -0.375);
    for (int i = 0; i < 4; i++, offset = vec2(-offset.y, offset.x))
        mean +=
            0.25 * tile_texel(int(across.w), fract(corner_weights(facing, point, offset) * corners), footprint / 3.0);
    return mean;
}

void main()
{
    Sample seen = take_sample_of_face();
    int leaf = LEAF_ROWS * seen.face;
    vec4 colour = ITEM(leaves, leaf + COLOUR); /* and its light */
    if (ITEM(leaves, leaf + SHEET_X).w == 0.0)
        discard; /* it has another shader */

    Facing facing = facing_of(seen.face);
    if (ITEM(leaves, leaf + TILE_X).w >= 0.0) {
        vec4 texel = pattern_at(leaf, facing, seen.centre);
        vec4 ink = ITEM(leaves, leaf + PATTERN_INK);
        bool keeps_colours = ink.w > 0.0;
        float cover = keeps_colours ? texel.a : darkness_of(texel);
        for (int c = 0; c < 3; c++)
            colour[c] = overprinted(colour[c], keeps_colours ? texel[c] : ink[c] * cover, cover);
    }

    mat2x3 on_sheet = mat2x3(ITEM(leaves, leaf + SHEET_X).xyz, ITEM(leaves, leaf + SHEET_Y).xyz);
    vec2 point = corner_weights(facing, seen.centre, vec2(0.0)) * on_sheet;
    result = vec4(colour.rgb * colour.w * brightness_at(ITEM(leaves, leaf + OUTLINE), point), 1.0);
}
