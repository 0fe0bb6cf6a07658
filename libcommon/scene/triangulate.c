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

static void lay_flat(const struct hg_vec3 *positions, const uint32_t *vertices, size_t count, struct corner *corners)
{
    const struct hg_vec3 origin = positions[vertices[0]];
    struct hg_vec3 normal = {0, 0, 0};
    for (size_t i = 2; i < count; i++)
        normal = hg_add(normal, hg_triangle_normal(origin, positions[vertices[i - 1]], positions[vertices[i]]));

    normal = hg_normalize(normal);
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

/* Chooses a quadrilateral's diagonal by its shape alone, so that a bent one has the same surface either way round. */
static struct corner *quadrilateral_start(const struct hg_vec3 *positions, struct corner *corners)
{
    struct hg_vec3 middles[2];
    double lengths[2];
    for (int i = 0; i < 2; i++) {
        middles[i] = hg_add(positions[corners[i].vertex], positions[corners[i + 2].vertex]);
        lengths[i] = hg_distance(positions[corners[i].vertex], positions[corners[i + 2].vertex]);
    }
    const struct hg_vec3 tie_break = {0.31, 0.83, 0.47};
    const bool first =
        lengths[0] != lengths[1] ? lengths[0] < lengths[1] : hg_dot(hg_sub(middles[0], middles[1]), tie_break) > 0;
    return &corners[first ? 1 : 0];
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
    const bool ok = flat && dents;
    if (ok) {
        lay_flat(positions, corners, count, flat);
        clip_ears(count == 4 ? quadrilateral_start(positions, flat) : flat, count, dents, triangles);
    }
    hg_arena_free(&scratch);
    return ok;
}
