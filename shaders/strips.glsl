/*
 * Cuts the key block: each pixel gets the most coverage that any strip gives it, in its low byte, and that strip's
 * object. A shape is an hg_piece_record.
 */

#ifdef VERTEX
#define SHARED flat out
#else
#define SHARED flat in
#endif

SHARED vec4 centres, ribs;   /* each at the start and at the end */
SHARED vec4 widths_and_along; /* likewise */
SHARED vec4 manner;          /* whether the start and the end are round, the opacity, and the object */
SHARED vec4 texturing;       /* the texture's first level, its level count or 0, and the stroke's length */

#ifdef VERTEX
void main()
{
    hg_piece_record piece = load_piece(records, shape_number());
    gl_Position = tile_position(mix(piece.box.xy, piece.box.zw, rectangle_corner()));
    centres = piece.centres;
    ribs = piece.ribs;
    widths_and_along = vec4(piece.half_widths, piece.along).xzyw;
    manner = vec4(piece.is_round, piece.opacity, piece.object);
    texturing = vec4(piece.first_level, piece.level_count, piece.stroke_length, 0.0);
}
#else
out vec4 plate;

/* As hg_texture_ink. */
float texture_ink(vec2 place, vec2 footprint)
{
    vec2 texels = footprint * level_size(int(texturing.x));
    float level = texturing.x + clamp(0.5 * log2(texels.x * texels.y), 0.0, texturing.y - 1.0);
    int finer = int(level);
    vec4 texel = level_sample(finer, place * level_size(finer));
    if (level > float(finer))
        texel = mix(texel, level_sample(finer + 1, place * level_size(finer + 1)), level - float(finer));
    return darkness_of(texel);
}

float cover(vec2 pixel)
{
    hg_piece_cut cut = cut_piece(hg_piece_end(centres.x, centres.y, ribs.x, ribs.y, widths_and_along.x, manner.x),
                                 hg_piece_end(centres.z, centres.w, ribs.z, ribs.w, widths_and_along.z, manner.y),
                                 pixel.x, pixel.y);
    if (texturing.y == 0.0 || cut.coverage <= 0.0)
        return cut.coverage;
    vec2 place = vec2(mix(widths_and_along.y, widths_and_along.w, cut.along), 0.5 + 0.5 * cut.aside / cut.half_width);
    return cut.coverage * texture_ink(place, vec2(1.0 / texturing.z, 0.5 / cut.half_width));
}

void main()
{
    float coverage = floor(clamp(manner.z * cover(vec2(picture_pixel()) + 0.5), 0.0, 1.0) * 255.0 + 0.5);
    gl_FragDepth = coverage / 255.0;
    plate = word_as_colour(uint(coverage) | uint(manner.w) << 8);
}
#endif
