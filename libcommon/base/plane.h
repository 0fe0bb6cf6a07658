/* Geometry in the plane, in doubles. */
#ifndef HG_BASE_PLANE_H
#define HG_BASE_PLANE_H

#include "base/geometry.h"

struct hg_vec2 {
    double x, y;
};

static inline struct hg_vec2 hg_add2(struct hg_vec2 a, struct hg_vec2 b)
{
    return (struct hg_vec2){a.x + b.x, a.y + b.y};
}

static inline struct hg_vec2 hg_sub2(struct hg_vec2 a, struct hg_vec2 b)
{
    return (struct hg_vec2){a.x - b.x, a.y - b.y};
}

static inline struct hg_vec2 hg_scale2(struct hg_vec2 a, double factor)
{
    return (struct hg_vec2){a.x * factor, a.y * factor};
}

static inline struct hg_vec2 hg_lerp2(struct hg_vec2 a, struct hg_vec2 b, double t)
{
    return hg_add2(a, hg_scale2(hg_sub2(b, a), t));
}

static inline double hg_dot2(struct hg_vec2 a, struct hg_vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive if b points to the left of a, with y up. */
static inline double hg_cross2(struct hg_vec2 a, struct hg_vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double hg_length2(struct hg_vec2 a)
{
    return sqrt(hg_dot2(a, a));
}

static inline double hg_distance2(struct hg_vec2 a, struct hg_vec2 b)
{
    return hg_length2(hg_sub2(a, b));
}

/* The zero vector stays zero. */
static inline struct hg_vec2 hg_normalize2(struct hg_vec2 a)
{
    const double length = hg_length2(a);
    return length > 0 ? hg_scale2(a, 1 / length) : a;
}

/* The t from 0 to 1 at which hg_lerp2(a, b, t) comes nearest to the point. */
static inline double hg_nearest_on_segment(struct hg_vec2 point, struct hg_vec2 a, struct hg_vec2 b)
{
    const struct hg_vec2 along = hg_sub2(b, a);
    return hg_clamp(hg_dot2(hg_sub2(point, a), along) / hg_dot2(along, along), 0, 1);
}

static inline double hg_distance_to_segment(struct hg_vec2 point, struct hg_vec2 a, struct hg_vec2 b)
{
    return hg_distance2(point, hg_lerp2(a, b, hg_nearest_on_segment(point, a, b)));
}

#endif
