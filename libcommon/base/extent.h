/* Upright rectangles, and the parts of segments that lie in them. */
#ifndef HG_BASE_EXTENT_H
#define HG_BASE_EXTENT_H

#include "base/plane.h"

struct hg_extent {
    struct hg_vec2 low, high;
};

#define HG_EMPTY_EXTENT ((struct hg_extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline struct hg_extent hg_extent_union(struct hg_extent a, struct hg_extent b)
{
    return (struct hg_extent){{HG_MIN(a.low.x, b.low.x), HG_MIN(a.low.y, b.low.y)},
                              {HG_MAX(a.high.x, b.high.x), HG_MAX(a.high.y, b.high.y)}};
}

static inline void hg_extent_include(struct hg_extent *rectangle, struct hg_vec2 point)
{
    *rectangle = hg_extent_union(*rectangle, (struct hg_extent){point, point});
}

/* With each side moved outward, or for a length below 0 inward. */
static inline struct hg_extent hg_extent_grow(struct hg_extent rectangle, double length)
{
    return (struct hg_extent){{rectangle.low.x - length, rectangle.low.y - length},
                              {rectangle.high.x + length, rectangle.high.y + length}};
}

/* The rectangle's point that is nearest to this one. */
static inline struct hg_vec2 hg_extent_nearest(struct hg_extent rectangle, struct hg_vec2 point)
{
    return (struct hg_vec2){hg_clamp(point.x, rectangle.low.x, rectangle.high.x),
                            hg_clamp(point.y, rectangle.low.y, rectangle.high.y)};
}

static inline bool hg_same_point(struct hg_vec2 a, struct hg_vec2 b)
{
    return a.x == b.x && a.y == b.y;
}

/* Cuts a segment down to a stretch of its parameter. An end at 0 or 1 stays exactly where it is. */
static inline void hg_segment_trim(struct hg_vec2 ends[2], struct hg_interval kept)
{
    const struct hg_vec2 start = ends[0];
    ends[0] = hg_lerp2(start, ends[1], kept.from);
    ends[1] = kept.to < 1 ? hg_lerp2(start, ends[1], kept.to) : ends[1];
}

/* Cuts a segment down to what is in the rectangle or on its rim. False if that is nothing. */
static inline bool hg_extent_clip(struct hg_extent rectangle, struct hg_vec2 ends[2])
{
    struct hg_interval inside = {0, 1};
    hg_interval_clip(&inside, ends[0].x - rectangle.low.x, ends[1].x - rectangle.low.x);
    hg_interval_clip(&inside, ends[0].y - rectangle.low.y, ends[1].y - rectangle.low.y);
    hg_interval_clip(&inside, rectangle.high.x - ends[0].x, rectangle.high.x - ends[1].x);
    hg_interval_clip(&inside, rectangle.high.y - ends[0].y, rectangle.high.y - ends[1].y);
    if (inside.from >= inside.to)
        return false;

    hg_segment_trim(ends, inside);
    ends[0] = hg_extent_nearest(rectangle, ends[0]);
    ends[1] = hg_extent_nearest(rectangle, ends[1]);
    return true;
}

#endif
