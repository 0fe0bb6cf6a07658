/* Bezier patches of any degree, as a file gives them. */
#ifndef HG_CURVED_BEZIER_H
#define HG_CURVED_BEZIER_H

#include "base/arena.h"
#include "base/plane.h"

enum { HG_MAX_DEGREE = 32 };

/* Point (i, j) is points[i * (degrees[1] + 1) + j]. u runs with i, and v with j. */
struct hg_bezier {
    int degrees[2]; /* from 1 to HG_MAX_DEGREE */
    struct hg_vec3 *points;
};

struct hg_bezier_list {
    struct hg_bezier *items;
    size_t count;
    size_t capacity;
};

static inline int hg_bezier_point_count(const struct hg_bezier *patch)
{
    return (patch->degrees[0] + 1) * (patch->degrees[1] + 1);
}

/* The surface at (u, v), differentiated so many times by each. Control points that are equal give exactly zero. */
struct hg_vec3 hg_bezier_derivative(const struct hg_bezier *patch, struct hg_vec2 at, int by_u, int by_v);

static inline struct hg_vec3 hg_bezier_point(const struct hg_bezier *patch, struct hg_vec2 at)
{
    return hg_bezier_derivative(patch, at, 0, 0);
}

/* The unit vector along dS/du x dS/dv, or its limit from inside where that is zero. Zero if the patch has no area. */
struct hg_vec3 hg_bezier_normal(const struct hg_bezier *patch, struct hg_vec2 at);

/* Whether most of the patches are turned about the z axis, as a pot is that stands on the x-y plane. */
bool hg_beziers_stand_on_z(const struct hg_bezier_list *patches);

#endif
