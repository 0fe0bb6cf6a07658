/* For a shader that colours the samples of paint/gl_samples.h. Each pixel that it draws stands for one sample. */

uniform usampler2D samples;
uniform int sample_count;
uniform sampler2D facings;

out vec4 result;

/* Where a face is seen. `face` counts those of the tile, and is -1 for the background. */
struct Sample {
    ivec2 pixel;
    vec2 centre;
    int face;
};

Sample take_sample()
{
    int index = tile_pixel().y * tile.z + tile_pixel().x;
    uvec2 words = index < sample_count ? ITEM(samples, index).xy : uvec2(0U);
    ivec2 pixel = ivec2(words.x & 0xFFFFU, words.x >> 16);
    return Sample(pixel, vec2(pixel) + 0.5, int(words.y >> 4) - 1);
}

/* Leaves a sample of the background as it is. */
Sample take_sample_of_face()
{
    Sample seen = take_sample();
    if (seen.face < 0)
        discard;
    return seen;
}

/* As in paint/facing.h. */
struct Facing {
    mat3 slopes; /* times x, y and 1, counted from the origin */
    vec2 origin;
    mat3 places; /* a column for each corner */
    int part;
    bool is_back;
};

Facing facing_of(int face)
{
    hg_facing_record record = load_facing(facings, face);
    return Facing(mat3(record.per_x, record.per_y, record.at_origin), vec2(record.origin_x, record.origin_y),
                  transpose(mat3(record.xs, record.ys, record.zs)), int(record.part), record.is_back > 0.0);
}

/* The corners' weights, times any number. `aside` is apart from `point` to keep its digits in a large picture. */
vec3 corner_parts(Facing facing, vec2 point, vec2 aside)
{
    return facing.slopes * vec3(point - facing.origin + aside, 1.0);
}

/* They add up to 1. A point that is just off the face gets those of a point on its rim. */
vec3 corner_weights(Facing facing, vec2 point, vec2 aside)
{
    vec3 parts = max(corner_parts(facing, point, aside), 0.0) + 1e-20;
    return parts / (parts.x + parts.y + parts.z);
}

/* The same, but they go on over the face's plane. If that is seen edge on, they are those of the first corner. */
vec3 plane_weights(Facing facing, vec2 point)
{
    vec3 parts = corner_parts(facing, point, vec2(0.0));
    float sum = parts.x + parts.y + parts.z;
    return abs(sum) > 1e-12 ? parts / sum : vec3(1.0, 0.0, 0.0);
}
