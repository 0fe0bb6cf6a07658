#include "scene/siting.h"

#include "scene/fit.h"

#include <string.h>

/* Of its height: how much of a body is its foot. */
static const double foot_share = 0.08;

/* Of its size. A body that is thinner is flat, but for rounding. */
static const double least_side = 1e-6;

/* One number scales all three axes. */
static bool parse_scale(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    struct hg_vec3 *scale = member;
    const bool is_uniform = !strpbrk(text, ", \t");
    const struct hg_option plain = {.name = option->name, .type = is_uniform ? &hg_option_number : &hg_option_vector};
    if (!plain.type->parse(&plain, text, scale, error))
        return hg_fail(error, "'%s' is not 1 or 3 numbers within 1e30; write it like 1.5 or 1,2.5,3", text);
    if (is_uniform)
        scale->y = scale->z = scale->x;
    return (scale->x != 0 && scale->y != 0 && scale->z != 0) || hg_fail(error, "a scale of 0 leaves nothing to draw");
}

static const struct hg_option_type hg_option_scale = {"X,Y,Z", 0, parse_scale};

#define HG_SETTINGS struct hg_siting
const struct hg_option hg_siting_options[] = {
    {HG_OPTION("scale", scale, scale, "1")},
    {HG_OPTION("rotate", vector, rotation, "0,0,0")},
    {HG_OPTION("translate", vector, translation, "0,0,0")},
    {HG_OPTION("height", number, height, NULL), .least = 1e-20, .most = 1e30},
    {HG_OPTION("width", number, width, NULL), .least = 1e-20, .most = 1e30},
    {HG_OPTION("at", vector, at, NULL)},
    {0},
};
#undef HG_SETTINGS

static struct hg_vec3 turn(struct hg_vec3 degrees, struct hg_vec3 direction)
{
    direction = hg_rotate(direction, (struct hg_vec3){1, 0, 0}, degrees.x * HG_DEGREE);
    direction = hg_rotate(direction, (struct hg_vec3){0, 1, 0}, degrees.y * HG_DEGREE);
    return hg_rotate(direction, (struct hg_vec3){0, 0, 1}, degrees.z * HG_DEGREE);
}

static struct hg_pose scale_and_turn(struct hg_vec3 scale, struct hg_vec3 degrees)
{
    return (struct hg_pose){turn(degrees, (struct hg_vec3){scale.x, 0, 0}),
                            turn(degrees, (struct hg_vec3){0, scale.y, 0}),
                            turn(degrees, (struct hg_vec3){0, 0, scale.z}),
                            {0, 0, 0}};
}

struct hg_pose hg_rotation_pose(struct hg_vec3 degrees)
{
    return scale_and_turn((struct hg_vec3){1, 1, 1}, degrees);
}

/* Two sets of angles give each turn. The one with the lesser turn about z is taken. */
struct hg_vec3 hg_rotation_angles(const struct hg_pose *turn)
{
    const double cosine = copysign(hypot(turn->x.x, turn->x.y), turn->x.x);
    const double about_y = atan2(-turn->x.z, cosine);
    if (fabs(cosine) < 1e-9)
        return hg_scale((struct hg_vec3){atan2(-turn->z.y, turn->y.y), about_y, 0}, 1 / HG_DEGREE);
    return hg_scale((struct hg_vec3){atan2(turn->y.z / cosine, turn->z.z / cosine), about_y,
                                     atan2(turn->x.y / cosine, turn->x.x / cosine)},
                    1 / HG_DEGREE);
}

struct hg_pose hg_level_axes(struct hg_vec3 up)
{
    const struct hg_vec3 front = hg_bearing_direction((struct hg_bearing){0, 0}, up);
    return (struct hg_pose){hg_cross(hg_normalize(up), front), hg_normalize(up), front, {0, 0, 0}};
}

struct hg_box hg_body_bounds(const struct hg_body *body, const struct hg_pose *pose)
{
    const struct hg_pose axes = hg_level_axes(body->up);
    const struct hg_pose to_level = hg_pose_invert(&axes);
    const struct hg_pose whole = hg_pose_compose(&to_level, pose);
    struct hg_box bounds = HG_EMPTY_BOX;
    for (size_t i = 0; i < body->count; i++)
        hg_box_include(&bounds, hg_pose_point(&whole, body->points[i]));
    return bounds;
}

struct hg_foot hg_body_foot(const struct hg_body *body)
{
    if (body->count == 0)
        return (struct hg_foot){{0, 0, 0}, 0};

    const struct hg_pose axes = hg_level_axes(body->up);
    const struct hg_pose to_level = hg_pose_invert(&axes);
    const struct hg_box whole = hg_body_bounds(body, &HG_UNMOVED);
    const struct hg_vec3 size = hg_sub(whole.high, whole.low);
    struct hg_box foot = HG_EMPTY_BOX;
    for (size_t i = 0; i < body->count; i++) {
        const struct hg_vec3 point = hg_pose_point(&to_level, body->points[i]);
        if (point.y <= whole.low.y + foot_share * size.y || size.y < foot_share * fmin(size.x, size.z))
            hg_box_include(&foot, point);
    }
    const struct hg_vec3 middle = hg_box_centre(&foot);
    return (struct hg_foot){hg_pose_point(&axes, (struct hg_vec3){middle.x, whole.low.y, middle.z}),
                            fmax(foot.high.x - foot.low.x, foot.high.z - foot.low.z) / 2};
}

static struct hg_vec3 size_of(const struct hg_body *body, struct hg_vec3 scale, struct hg_vec3 degrees)
{
    const struct hg_pose pose = scale_and_turn(scale, degrees);
    const struct hg_box bounds = hg_body_bounds(body, &pose);
    return hg_sub(bounds.high, bounds.low);
}

bool hg_siting_fit(struct hg_siting *siting, const struct hg_body *body, struct hg_error *error)
{
    if (body->count == 0 || (!hg_given(siting->height) && !hg_given(siting->width)))
        return true;

    const struct hg_vec3 size = size_of(body, siting->scale, (struct hg_vec3){0, 0, 0});
    const double height = size_of(body, siting->scale, siting->rotation).y;
    const double width = fmax(size.x, size.z);
    const double least = least_side * hg_length(size);
    const double factor =
        fmin(height > least ? siting->height / height : NAN, width > least ? siting->width / width : NAN);
    if (!hg_given(factor))
        return hg_given(siting->height) ? hg_fail(error, "it is flat, and so has no height to scale; give it a width")
                                        : hg_fail(error, "it has no width to scale; give it a height");
    siting->scale = hg_scale(siting->scale, factor);
    siting->height = siting->width = NAN;
    return true;
}

struct hg_pose hg_siting_pose(const struct hg_siting *siting, struct hg_vec3 foot)
{
    struct hg_pose pose = scale_and_turn(siting->scale, siting->rotation);
    pose.origin = hg_given(siting->at.x)
                      ? hg_add(siting->translation, hg_sub(siting->at, hg_pose_direction(&pose, foot)))
                      : siting->translation;
    return pose;
}
