/* Geometry in doubles. cglm, which serves for strips and colours, has floats only: too few bits for visibility. */
#ifndef HG_BASE_GEOMETRY_H
#define HG_BASE_GEOMETRY_H

#include <math.h>
#include <stdbool.h>

#define HG_PI 3.14159265358979323846
#define HG_DEGREE (HG_PI / 180)

/* For any one number type, and without fmin's call. They evaluate their arguments twice. */
#define HG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define HG_MAX(a, b) ((a) > (b) ? (a) : (b))

/* NaN becomes `low`. */
static inline double hg_clamp(double value, double low, double high)
{
    const double raised = value > low ? value : low;
    return raised < high ? raised : high;
}

static inline float hg_clamp_float(float value, float low, float high)
{
    const float raised = value > low ? value : low;
    return raised < high ? raised : high;
}

static inline float hg_saturate(float value)
{
    return hg_clamp_float(value, 0, 1);
}

/* For a value that fits an int. Plain x86-64 has no instruction for floor, and would call the C library. */
static inline int hg_floor(double value)
{
    const int truncated = (int)value;
    return truncated - (value < truncated);
}

/* The index of the cell that holds `value`, kept within 0 to count - 1. */
static inline int hg_cell(double value, int count)
{
    return (int)hg_clamp(value, 0, count - 1);
}

struct hg_vec3 {
    double x, y, z;
};

/* Axes count from 0 for x. */
static inline double hg_coordinate(struct hg_vec3 a, int axis)
{
    return axis == 0 ? a.x : (axis == 1 ? a.y : a.z);
}

static inline struct hg_vec3 hg_add(struct hg_vec3 a, struct hg_vec3 b)
{
    return (struct hg_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline struct hg_vec3 hg_sub(struct hg_vec3 a, struct hg_vec3 b)
{
    return (struct hg_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline struct hg_vec3 hg_scale(struct hg_vec3 a, double factor)
{
    return (struct hg_vec3){a.x * factor, a.y * factor, a.z * factor};
}

/* a + b * factor */
static inline struct hg_vec3 hg_add_scaled(struct hg_vec3 a, struct hg_vec3 b, double factor)
{
    return hg_add(a, hg_scale(b, factor));
}

static inline struct hg_vec3 hg_lerp(struct hg_vec3 a, struct hg_vec3 b, double t)
{
    return hg_add_scaled(a, hg_sub(b, a), t);
}

static inline double hg_dot(struct hg_vec3 a, struct hg_vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline struct hg_vec3 hg_cross(struct hg_vec3 a, struct hg_vec3 b)
{
    return (struct hg_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double hg_length(struct hg_vec3 a)
{
    return sqrt(hg_dot(a, a));
}

static inline double hg_distance(struct hg_vec3 a, struct hg_vec3 b)
{
    return hg_length(hg_sub(a, b));
}

/* The zero vector stays zero. */
static inline struct hg_vec3 hg_normalize(struct hg_vec3 a)
{
    const double length = hg_length(a);
    return length > 0 ? hg_scale(a, 1 / length) : a;
}

/* By the right-hand rule, and twice as long as the triangle's area. */
static inline struct hg_vec3 hg_triangle_normal(struct hg_vec3 a, struct hg_vec3 b, struct hg_vec3 c)
{
    return hg_cross(hg_sub(b, a), hg_sub(c, a));
}

/* The weights of a triangle's corners at the nearest point of its plane. With no area, those of its first corner. */
static inline struct hg_vec3 hg_barycentric(const struct hg_vec3 corners[3], struct hg_vec3 point)
{
    const struct hg_vec3 normal = hg_triangle_normal(corners[0], corners[1], corners[2]);
    const double whole = hg_dot(normal, normal);
    if (whole == 0)
        return (struct hg_vec3){1, 0, 0};

    const double second = hg_dot(normal, hg_triangle_normal(corners[0], point, corners[2])) / whole;
    const double third = hg_dot(normal, hg_triangle_normal(corners[0], corners[1], point)) / whole;
    return (struct hg_vec3){1 - second - third, second, third};
}

/* Turns `point` counter-clockwise, as seen from the tip of the unit vector `axis`. */
static inline struct hg_vec3 hg_rotate(struct hg_vec3 point, struct hg_vec3 axis, double radians)
{
    const struct hg_vec3 along = hg_scale(axis, hg_dot(axis, point));
    const struct hg_vec3 turned = hg_add_scaled(along, hg_sub(point, along), cos(radians));
    return hg_add_scaled(turned, hg_cross(axis, point), sin(radians));
}

/* An affine map: where it takes the three axes, and the origin. */
struct hg_pose {
    struct hg_vec3 x, y, z, origin;
};

static inline struct hg_vec3 hg_pose_direction(const struct hg_pose *pose, struct hg_vec3 v)
{
    return hg_add_scaled(hg_add_scaled(hg_scale(pose->x, v.x), pose->y, v.y), pose->z, v.z);
}

static inline struct hg_vec3 hg_pose_point(const struct hg_pose *pose, struct hg_vec3 point)
{
    return hg_add(hg_pose_direction(pose, point), pose->origin);
}

/* Below, at or above 0 as a comes before, with or after b, in order of x, then y, then z. */
static inline int hg_compare_points(struct hg_vec3 a, struct hg_vec3 b)
{
    const double first = a.x != b.x ? a.x - b.x : a.y - b.y;
    const double difference = first != 0 ? first : a.z - b.z;
    return (difference > 0) - (difference < 0);
}

/* No coordinate in a stream is larger, so that products of several stay finite. */
#define HG_MAX_COORDINATE 1e30

/* False for NaN and infinity too. */
static inline bool hg_in_range(struct hg_vec3 a)
{
    return fabs(a.x) <= HG_MAX_COORDINATE && fabs(a.y) <= HG_MAX_COORDINATE && fabs(a.z) <= HG_MAX_COORDINATE;
}

struct hg_box {
    struct hg_vec3 low, high;
};

#define HG_EMPTY_BOX ((struct hg_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline void hg_box_include(struct hg_box *box, struct hg_vec3 p)
{
    box->low = (struct hg_vec3){HG_MIN(box->low.x, p.x), HG_MIN(box->low.y, p.y), HG_MIN(box->low.z, p.z)};
    box->high = (struct hg_vec3){HG_MAX(box->high.x, p.x), HG_MAX(box->high.y, p.y), HG_MAX(box->high.z, p.z)};
}

/* The origin, for an empty box. */
static inline struct hg_vec3 hg_box_centre(const struct hg_box *box)
{
    return box->low.x <= box->high.x ? hg_lerp(box->low, box->high, 0.5) : (struct hg_vec3){0, 0, 0};
}

/* A stretch of a line's parameter. It is empty unless from < to. */
struct hg_interval {
    double from, to;
};

/* Keeps the part where a linear function is not negative, given its values at parameters 0 and 1. */
static inline void hg_interval_clip(struct hg_interval *interval, double at_0, double at_1)
{
    if (at_0 < 0 && at_1 < 0) {
        interval->to = -1;
    } else if (at_0 < 0) {
        const double zero = at_0 / (at_0 - at_1);
        interval->from = HG_MAX(interval->from, zero);
    } else if (at_1 < 0) {
        const double zero = at_0 / (at_0 - at_1);
        interval->to = HG_MIN(interval->to, zero);
    }
}

#endif
