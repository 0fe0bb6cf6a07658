#include "scene/triangulate.h"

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

/* Whether the triangle at a corner lies within the polygon. Only a corner that is not convex can poke into it. */
static bool is_ear(const struct corner *tip, struct corner *const *dents, size_t dent_count)
{
    const struct corner *a = tip->previous;
    const struct corner *c = tip->next;
    if (!is_convex(tip))
        return false;

    const double slack = -1e-9 * squared_distance(a, c);
    for (size_t i = 0; i < dent_count; i++) {
        const struct corner *dent = dents[i];
        if (!dent->next || same_place(dent, a) || same_place(dent, tip) || same_place(dent, c))
            continue;
        if (turn(a, tip, dent) >= 0 && turn(tip, c, dent) >= 0 && turn(c, a, dent) >= slack && !is_convex(dent))
            return false;
    }
    return true;
}

/* A repeated corner is cut off first. It makes a face with no area, which the mesh drops. */
static bool is_repeat(const struct corner *corner)
{
    return same_place(corner, corner->next) || same_place(corner->previous, corner->next);
}

static struct corner *find_ear(struct corner *start, struct corner *const *dents, size_t dent_count)
{
    struct corner *tip = start;
    do {
        if (is_repeat(tip) || is_ear(tip, dents, dent_count))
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

static void clip_ears(struct corner *start, size_t count, struct corner **dents, struct hg_triangle *triangles)
{
    size_t dent_count = 0;
    struct corner *tip = start;
    for (size_t i = 0; i < count; i++, tip = tip->next)
        if (!is_convex(tip))
            dents[dent_count++] = tip;

    for (size_t i = 0; i + 2 < count; i++) {
        struct corner *ear = find_ear(tip, dents, dent_count);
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
    struct corner **dents = HG_NEW_RAW(&scratch, struct corner *, count);
    uint32_t *ordered = HG_NEW_RAW(&scratch, uint32_t, count);
    const bool ok = flat && dents && ordered;
    if (ok) {
        const bool backward = put_in_order(positions, corners, count, ordered);
        lay_flat(positions, ordered, count, flat);
        clip_ears(count == 4 ? quadrilateral_start(positions, flat) : flat, count, dents, triangles);
        for (struct hg_triangle *t = triangles; backward && t < triangles + count - 2; t++)
            *t = (struct hg_triangle){{t->corners[2], t->corners[1], t->corners[0]}};
    }
    hg_arena_free(&scratch);
    return ok;
}
