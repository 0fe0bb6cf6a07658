#include "scene/triangulate.h"

#include "base/point_index.h"

/* A corner of the polygon, laid flat so that it runs counter-clockwise. */
struct corner {
    double x, y;
    uint32_t vertex;
    struct corner *previous, *next;
};

/* Positive for a left turn. */
static double turn(const struct corner *a, const struct corner *b, const struct corner *c)
{
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static bool same_place(const struct corner *a, const struct corner *b)
{
    return a->x == b->x && a->y == b->y;
}

static double squared_distance(const struct corner *a, const struct corner *b)
{
    return (a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y);
}

/* A turn within rounding of a straight line does not count: cutting it off would leave a face with a random normal. */
static bool is_convex(const struct corner *corner)
{
    return turn(corner->previous, corner, corner->next) > 1e-9 * squared_distance(corner->previous, corner->next);
}

struct hg_vec3 hg_polygon_normal(const struct hg_vec3 *positions, const uint32_t *corners, size_t count)
{
    struct hg_vec3 sum = {0, 0, 0};
    for (size_t i = 2; i < count; i++)
        sum = hg_add(sum, hg_triangle_normal(positions[corners[0]], positions[corners[i - 1]], positions[corners[i]]));
    return sum;
}

static void lay_flat(const struct hg_vec3 *positions, const uint32_t *vertices, size_t count, struct corner *corners)
{
    const struct hg_vec3 origin = positions[vertices[0]];
    const struct hg_vec3 normal = hg_normalize(hg_polygon_normal(positions, vertices, count));
    const struct hg_vec3 other = fabs(normal.x) < 0.6 ? (struct hg_vec3){1, 0, 0} : (struct hg_vec3){0, 1, 0};
    const struct hg_vec3 x_axis = hg_normalize(hg_cross(other, normal));
    const struct hg_vec3 y_axis = hg_cross(normal, x_axis);
    for (size_t i = 0; i < count; i++) {
        const struct hg_vec3 offset = hg_sub(positions[vertices[i]], origin);
        corners[i] = (struct corner){hg_dot(offset, x_axis), hg_dot(offset, y_axis), vertices[i],
                                     &corners[(i + count - 1) % count], &corners[(i + 1) % count]};
    }
}

/* The corners that were not convex at first. Those that have become so, or are cut off, are removed as they are met. */
struct dents {
    HG_LIST(const struct corner *) corners;
    struct hg_point_index index;
};

static struct hg_vec2 place_of(const struct corner *corner)
{
    return (struct hg_vec2){corner->x, corner->y};
}

/* Whether the triangle at a corner lies within the polygon. Only a corner that is not convex can poke into it. */
static bool is_ear(const struct corner *tip, struct dents *dents)
{
    const struct corner *a = tip->previous;
    const struct corner *c = tip->next;
    if (!is_convex(tip) || dents->corners.count == 0)
        return is_convex(tip);

    const double slack = -1e-9 * squared_distance(a, c);
    const double reach = 1e-8 * (fabs(a->x) + fabs(a->y) + fabs(c->x) + fabs(c->y));
    const struct hg_vec2 corners[3] = {place_of(a), place_of(tip), place_of(c)};
    struct hg_point_search search = hg_point_search_start(&dents->index, corners, reach);
    for (uint32_t number = 0; hg_point_search_next(&search, &number);) {
        const struct corner *dent = dents->corners.items[number];
        if (!dent->next || is_convex(dent))
            hg_point_index_remove(&dents->index, number);
        else if (!same_place(dent, a) && !same_place(dent, tip) && !same_place(dent, c) && turn(a, tip, dent) >= 0 &&
                 turn(tip, c, dent) >= 0 && turn(c, a, dent) >= slack)
            return false;
    }
    return true;
}

/* A repeated corner is cut off first. It makes a face with no area, which the mesh drops. */
static bool is_repeat(const struct corner *corner)
{
    return same_place(corner, corner->next) || same_place(corner->previous, corner->next);
}

static struct corner *find_ear(struct corner *start, struct dents *dents)
{
    struct corner *tip = start;
    do {
        if (is_repeat(tip) || is_ear(tip, dents))
            return tip;
        tip = tip->next;
    } while (tip != start);
    return start;
}

/* A quadrilateral is cut along its shorter diagonal, which keeps closest to a bent one. */
static struct corner *quadrilateral_start(const struct hg_vec3 *positions, struct corner *corners)
{
    const double first = hg_distance(positions[corners[0].vertex], positions[corners[2].vertex]);
    return &corners[first < hg_distance(positions[corners[1].vertex], positions[corners[3].vertex]) ? 1 : 0];
}

/*
 * Lists the corners from the least by position, toward the lesser of its neighbours, and tells whether that is
 * backward. So a polygon is cut the same way wherever its list starts and however it is wound.
 */
static bool put_in_order(const struct hg_vec3 *positions, const uint32_t *corners, size_t count, uint32_t *ordered)
{
    size_t least = 0;
    for (size_t i = 1; i < count; i++)
        least = hg_compare_points(positions[corners[i]], positions[corners[least]]) < 0 ? i : least;

    const bool backward =
        hg_compare_points(positions[corners[(least + count - 1) % count]], positions[corners[(least + 1) % count]]) < 0;
    for (size_t i = 0; i < count; i++)
        ordered[i] = corners[(backward ? least + count - i : least + i) % count];
    return backward;
}

static struct dents find_dents(const struct corner *start, size_t count, struct hg_arena *arena)
{
    struct dents dents = {0};
    HG_LIST(struct hg_vec2) places = {0};
    for (size_t i = 0; i < count; i++, start = start->next)
        if (!is_convex(start)) {
            HG_PUSH(arena, &dents.corners, start);
            HG_PUSH(arena, &places, place_of(start));
        }
    if (places.count)
        dents.index = hg_point_index_build(places.items, places.count, arena);
    return dents;
}

static void clip_ears(struct corner *tip, size_t count, struct hg_triangle *triangles, struct hg_arena *scratch)
{
    struct dents dents = find_dents(tip, count, scratch);
    for (size_t i = 0; i + 2 < count && !scratch->failed; i++) {
        struct corner *ear = find_ear(tip, &dents);
        triangles[i] = (struct hg_triangle){{ear->previous->vertex, ear->vertex, ear->next->vertex}};
        ear->previous->next = ear->next;
        ear->next->previous = ear->previous;

        /* Skipping a corner spreads the cuts around the polygon, which avoids a fan of slivers. */
        tip = ear->next->next;
        ear->next = NULL;
    }
}

bool hg_triangulate(const struct hg_vec3 *positions, const uint32_t *corners, size_t count,
                    struct hg_triangle *triangles)
{
    if (count <= 3) {
        triangles[0] = (struct hg_triangle){{corners[0], corners[1], corners[2]}};
        return true;
    }

    struct hg_arena scratch = {0};
    struct corner *flat = HG_NEW_RAW(&scratch, struct corner, count);
    uint32_t *ordered = HG_NEW_RAW(&scratch, uint32_t, count);
    if (flat && ordered) {
        const bool backward = put_in_order(positions, corners, count, ordered);
        lay_flat(positions, ordered, count, flat);
        clip_ears(count == 4 ? quadrilateral_start(positions, flat) : flat, count, triangles, &scratch);
        for (struct hg_triangle *t = triangles; backward && !scratch.failed && t < triangles + count - 2; t++)
            *t = (struct hg_triangle){{t->corners[2], t->corners[1], t->corners[0]}};
    }
    const bool ok = !scratch.failed;
    hg_arena_free(&scratch);
    return ok;
}
