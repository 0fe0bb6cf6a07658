/* A model's own colour at a sample, as paint/albedo.c finds it. paint/gl_albedo.c lays out the arrays. */

uniform sampler2D albedos;
uniform sampler2D dressings;

/* Between the four texels around a place, which runs from 0 to 1. */
vec3 mapped_level(hg_albedo_record albedo, int level, vec2 place, vec2 reach)
{
    ivec3 image = level_shape(level);
    vec2 position = place * vec2(image.yz) + 0.5;
    ivec2 after = ivec2(position);
    vec2 share = position - vec2(after);
    ivec2 before = after - 1;
    for (int axis = 0; axis < 2; axis++) {
        int last = image[1 + axis] - 1;
        bool repeats = albedo.wrap[axis] < 0.5;
        before[axis] = before[axis] >= 0 ? before[axis] : (repeats ? last : 0);
        after[axis] = after[axis] <= last ? after[axis] : (repeats ? 0 : last);
        if (albedo.is_pixelated > 0.0)
            share[axis] = sharpened(share[axis], reach[axis]);
    }
    ivec2 rows = image.x + image.y * ivec2(before.y, after.y);
    return mix(mix(ITEM(level_texels, rows.x + before.x), ITEM(level_texels, rows.x + after.x), share.x),
               mix(ITEM(level_texels, rows.y + before.x), ITEM(level_texels, rows.y + after.x), share.x), share.y).rgb;
}

/* `across` and `down` are how the place changes from one pixel to the next. */
vec3 mapped_colour(hg_albedo_record albedo, vec2 place, vec2 across, vec2 down)
{
    int first = int(albedo.first_level);
    vec2 size = level_size(first);
    vec2 lengths = vec2(length(across * size), length(down * size));
    float longer = max(lengths.x, lengths.y);
    float area = abs(across.x * down.y - across.y * down.x) * size.x * size.y;
    float width = sample_width(longer, area / max(longer, 1e-20));
    float count = sample_count_for(longer, width);
    float level = min(log2(width), albedo.level_count - 1.0);
    int finer = first + int(level);
    int coarser = min(finer + 1, first + int(albedo.level_count) - 1);
    vec2 reach = (abs(across) + abs(down)) * size;

    vec3 sum = vec3(0.0);
    for (float number = 0.0; number < count; number += 1.0) {
        vec2 at = place + (lengths.x >= lengths.y ? across : down) * sample_offset(number, count, longer, width);
        at = vec2(wrapped(at.x, albedo.wrap.x), wrapped(at.y, albedo.wrap.y));
        sum += mix(mapped_level(albedo, finer, at, reach), mapped_level(albedo, coarser, at, reach), fract(level));
    }
    return sum / count;
}

/* `plain` is the colour of a side that has no other. */
vec3 albedo_at(Sample seen, Facing facing, vec3 plain)
{
    hg_albedo_record albedo = load_albedo(albedos, 2 * facing.part + int(facing.is_back));
    hg_dressing_record dressing = load_dressing(dressings, seen.face);
    bool has_colours = albedo.heeds_corners > 0.0 && dressing.has_colours > 0.0;
    if (albedo.level_count == 0.0 && !has_colours)
        return plain;

    vec3 parts = max(corner_parts(facing, seen.centre, vec2(0.0)), 0.0) + 1e-20;
    float whole = parts.x + parts.y + parts.z;
    vec3 weights = parts / whole;
    vec3 colour = vec3(1.0);
    if (albedo.level_count > 0.0) {
        vec2 place = vec2(dot(weights, dressing.us), dot(weights, dressing.vs));
        vec3 us = dressing.us - place.x;
        vec3 vs = dressing.vs - place.y;
        vec2 across = clamp(vec2(dot(facing.slopes[0], us), dot(facing.slopes[0], vs)) / whole, -1e3, 1e3);
        vec2 down = clamp(vec2(dot(facing.slopes[1], us), dot(facing.slopes[1], vs)) / whole, -1e3, 1e3);
        colour = mapped_colour(albedo, place, across, down);
    }

    vec3 own = vec3(dot(weights, dressing.reds), dot(weights, dressing.greens), dot(weights, dressing.blues));
    for (int c = 0; c < 3; c++) {
        colour[c] = tinted(tinted(colour[c], albedo.tint[c]), has_colours ? encoded(own[c]) : 1.0);
        if (albedo.strength != 1.0)
            colour[c] = min(pow(max(colour[c], 0.02), albedo.strength), 1.0);
    }
    return colour;
}
