#include "scene/corners.h"

#include "base/srgb.h"

#include <string.h>

#define HG_RECORD struct hg_corners
const struct hg_layout hg_corner_layout =
    HG_LAYOUT("CORN", "attributes of corners", "model2mesh", HG_VALUE("face_sum", HG_U32, 1, face_sum),
              HG_VALUE("vertex_sum", HG_U32, 1, vertex_sum), HG_ROWS("uv", HG_F32, 6, uvs),
              HG_ROWS("back_uv", HG_F32, 6, back_uvs), HG_ROWS("colour", HG_U8, 12, colours),
              HG_ROWS("normal", HG_U16, 6, normals));
#undef HG_RECORD

static const struct hg_attributes none;

struct hg_attributes hg_corners_at(const struct hg_corners *corners, size_t face)
{
    return (struct hg_attributes){face < corners->uvs.count ? corners->uvs.items[face] : none.uvs,
                                  face < corners->back_uvs.count ? corners->back_uvs.items[face] : none.uvs,
                                  face < corners->colours.count ? corners->colours.items[face] : none.colours,
                                  face < corners->normals.count ? corners->normals.items[face] : none.normals};
}

static bool is_zero(const void *row, size_t size)
{
    return memcmp(row, &none, size) == 0;
}

/* The faces before it that have no row yet get zeros. */
#define APPEND(member)                                          \
    if (!is_zero(&attributes->member, sizeof none.member))      \
        while (corners->member.count <= face && !arena->failed) \
    HG_PUSH(arena, &corners->member, corners->member.count < face ? none.member : attributes->member)

void hg_corners_append(struct hg_corners *corners, size_t face, const struct hg_attributes *attributes,
                       struct hg_arena *arena)
{
    APPEND(uvs);
    APPEND(back_uvs);
    APPEND(colours);
    APPEND(normals);
}

/* The lower half of the octahedron is folded out over the corners of the square. */
static struct hg_vec2 fold_over(struct hg_vec2 point)
{
    return (struct hg_vec2){copysign(1 - fabs(point.y), point.x), copysign(1 - fabs(point.x), point.y)};
}

/* The square's middle is a code of its own, so that the axes are exact. */
enum { PACKED_MIDDLE = 32768, PACKED_REACH = 32767 };

void hg_normal_pack(struct hg_vec3 normal, uint16_t packed[2])
{
    const double size = fabs(normal.x) + fabs(normal.y) + fabs(normal.z);
    packed[0] = packed[1] = 0;
    if (!(size > 0) || isinf(size))
        return;

    const struct hg_vec2 upper = {normal.x / size, normal.y / size};
    const struct hg_vec2 point = normal.z < 0 ? fold_over(upper) : upper;
    packed[0] = (uint16_t)(PACKED_MIDDLE + 0.5 + PACKED_REACH * point.x);
    packed[1] = (uint16_t)(PACKED_MIDDLE + 0.5 + PACKED_REACH * point.y);
}

struct hg_vec3 hg_normal_unpack(const uint16_t packed[2])
{
    const struct hg_vec2 point = {(double)(packed[0] - PACKED_MIDDLE) / PACKED_REACH,
                                  (double)(packed[1] - PACKED_MIDDLE) / PACKED_REACH};
    const double z = 1 - fabs(point.x) - fabs(point.y);
    const struct hg_vec2 upper = z < 0 ? fold_over(point) : point;
    return hg_normalize((struct hg_vec3){upper.x, upper.y, z});
}

static double weighed(struct hg_vec3 weights, double first, double second, double third)
{
    return hg_dot(weights, (struct hg_vec3){first, second, third});
}

static void blend_uv(const struct hg_corner_uvs *whole, struct hg_vec3 weights, float uv[2])
{
    for (int c = 0; c < 2; c++)
        uv[c] = (float)hg_clamp(weighed(weights, whole->corners[0][c], whole->corners[1][c], whole->corners[2][c]),
                                -HG_MAX_UV, HG_MAX_UV);
}

static void blend_colour(const struct hg_corner_colours *whole, struct hg_vec3 weights, uint8_t colour[4])
{
    for (int c = 0; c < 4; c++) {
        float levels[3];
        for (int k = 0; k < 3; k++)
            levels[k] = c < 3 ? hg_linear_from_byte(whole->corners[k][c]) : (float)whole->corners[k][c] / UINT8_MAX;
        const double mixed = weighed(weights, levels[0], levels[1], levels[2]);
        colour[c] = c < 3 ? hg_to_byte(hg_srgb_from_linear(mixed)) : (uint8_t)HG_MAX(hg_to_byte((float)mixed), 1);
    }
}

struct hg_attributes hg_attributes_blend(const struct hg_attributes *whole, const struct hg_vec3 weights[3])
{
    struct hg_attributes part = none;
    struct hg_pose normals = {0};
    const bool has_normals = !is_zero(&whole->normals, sizeof none.normals);
    if (has_normals)
        normals = (struct hg_pose){.x = hg_normal_unpack(whole->normals.corners[0]),
                                   .y = hg_normal_unpack(whole->normals.corners[1]),
                                   .z = hg_normal_unpack(whole->normals.corners[2])};

    for (int k = 0; k < 3; k++) {
        blend_uv(&whole->uvs, weights[k], part.uvs.corners[k]);
        blend_uv(&whole->back_uvs, weights[k], part.back_uvs.corners[k]);
        if (whole->colours.corners[0][3])
            blend_colour(&whole->colours, weights[k], part.colours.corners[k]);
        if (has_normals)
            hg_normal_pack(hg_pose_direction(&normals, weights[k]), part.normals.corners[k]);
    }
    return part;
}

static bool are_in_range(const struct hg_corner_uvs *rows, size_t count)
{
    bool in_range = true;
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 6; k++)
            in_range &= fabsf(rows[i].corners[k / 2][k % 2]) <= HG_MAX_UV;
    return in_range;
}

bool hg_corners_check(const struct hg_corners *corners, size_t face_count, struct hg_error *error)
{
    return hg_layout_check(&hg_corner_layout, hg_corners_reach(corners) <= face_count, "it has more rows than MESH",
                           error) &&
           hg_layout_check(&hg_corner_layout,
                           are_in_range(corners->uvs.items, corners->uvs.count) &&
                               are_in_range(corners->back_uvs.items, corners->back_uvs.count),
                           "a texture coordinate is not finite, or is beyond 1e6", error);
}
