/* Plane shapes that are built by cutting convex pieces, and then given back as outlines. Lengths are about pixels. */
#ifndef HG_BASE_SHAPES_H
#define HG_BASE_SHAPES_H

#include "base/arena.h"
#include "base/plane.h"

/* The points p with normal · p + offset >= 0. */
struct hg_half_plane {
    struct hg_vec2 normal;
    double offset;
};

/* What is to the left of the line from a to b, with y up. */
static inline struct hg_half_plane hg_left_of(struct hg_vec2 a, struct hg_vec2 b)
{
    const struct hg_vec2 normal = {a.y - b.y, b.x - a.x};
    return (struct hg_half_plane){normal, -hg_dot2(normal, a)};
}

/* A convex polygon, with its inside to the left of each side. One that is cut to nothing has no corners. */
struct hg_convex {
    const struct hg_vec2 *corners;
    size_t count;
};

/* Above 0 if the inside is to the left. */
double hg_convex_area(struct hg_convex convex);

/* The part within a half-plane. New corners live in the arena; if memory runs out, it has failed. */
struct hg_convex hg_convex_clip(struct hg_convex convex, struct hg_half_plane half, struct hg_arena *arena);

/* Convex pieces that do not overlap. It starts zeroed. */
struct hg_shape {
    struct hg_convex *items;
    size_t count;
    size_t capacity;
};

/* Whether they share any area. */
bool hg_shape_meets(const struct hg_shape *shape, struct hg_convex convex);

void hg_shape_subtract(struct hg_shape *shape, struct hg_convex hole, struct hg_arena *arena);

/* Closed loops, one after another. It starts zeroed. */
struct hg_loops {
    HG_LIST(struct hg_vec2) points;
    HG_LIST(uint32_t) ends; /* of each loop, in the points */
};

/* Appends a shape's outlines, with no seam between its pieces. Those of holes run the other way. */
void hg_shape_outline(const struct hg_shape *shape, struct hg_loops *loops, struct hg_arena *arena);

#endif
