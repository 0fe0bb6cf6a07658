/*
 * The face at each pixel's centre, and its nearness. See raster/gl_faces.c.
 *
 * `seen` is a place from the anchor, a point on the line of sight: right, down and away, in pixels at the focus.
 */

uniform bool is_parallel;
uniform vec2 depth_to_w, depth_to_level; /* a + b * seen.z each. Nearness is the level over w */
uniform vec2 middle;                     /* of the picture */
uniform float nearest;                   /* the nearness of the near plane */

#ifdef VERTEX
layout(location = 0) in uvec4 high_and_face;
layout(location = 1) in uvec4 low_and_weight;
layout(location = 2) in uvec4 face_normal;
uniform vec3 anchor_high, anchor_low;
uniform mat3 place_to_seen, normal_to_seen;
uniform float scale;

out float level;
flat out uint face;
flat out vec4 slope_and_weight;

/* The nearness of the plane normal . seen = offset, across the screen from its middle. */
vec3 slope_of(vec3 normal, float offset)
{
    if (is_parallel)
        return vec3(-normal.xy, offset) * (depth_to_level.y / normal.z) + vec3(0.0, 0.0, depth_to_level.x);
    float ahead = normal.z / depth_to_w.y;
    return vec3(normal.xy, ahead) / (offset + ahead * depth_to_w.x);
}

void main()
{
    /* The leading floats cancel first, so a place near the anchor is exact however far both are from the origin. */
    vec3 place =
        (uintBitsToFloat(high_and_face.xyz) - anchor_high) + (uintBitsToFloat(low_and_weight.xyz) - anchor_low);
    vec3 seen = place * place_to_seen;
    float w = depth_to_w.x + depth_to_w.y * seen.z;
    vec2 in_tile = seen.xy + (middle - vec2(tile.xy) - 0.5 * vec2(tile.zw)) * w;

    /* OpenGL clips where z < -w, which makes the near plane of a perspective view. There is no far one. */
    gl_Position = vec4(2.0 * in_tile / vec2(tile.zw), is_parallel ? 0.0 : -1.0 / nearest, w);
    level = depth_to_level.x + depth_to_level.y * seen.z;

    vec3 normal = uintBitsToFloat(face_normal.xyz);
    face = high_and_face.w;
    slope_and_weight =
        vec4(slope_of(normal * normal_to_seen, scale * dot(normal, place)), uintBitsToFloat(low_and_weight.w));
}
#else
in float level;
flat in uint face;
flat in vec4 slope_and_weight;

layout(location = 0) out vec4 face_and_one;
layout(location = 1) out vec4 nearness_bits;

const float edge_on = 64.0;       /* pixels of depth for each pixel across */
const float depth_range = 1.0e18; /* the nearness that the depth buffer holds as 1 */

/*
 * OpenGL interpolates between corners that it has snapped, so two faces in one plane would fight. The plane itself
 * gives both the same nearness, and is used unless it is seen edge on.
 */
void main()
{
    float interpolated = level * gl_FragCoord.w;
    float depth_step = interpolated * depth_to_w.y - depth_to_level.y;
    vec3 slope = slope_and_weight.xyz;
    float on_plane = dot(slope, vec3(vec2(picture_pixel()) + 0.5 - middle, 1.0));
    bool is_steady = abs(slope.x) + abs(slope.y) < edge_on * depth_step && on_plane > 0.0;
    float nearness = (is_steady ? on_plane : interpolated) * slope_and_weight.w;

    gl_FragDepth = is_parallel && interpolated > nearest ? 0.0 : nearness / depth_range;
    face_and_one = word_as_colour(face + 1U);
    nearness_bits = word_as_colour(floatBitsToUint(nearness));
}
#endif
