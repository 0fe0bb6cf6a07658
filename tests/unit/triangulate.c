/* Triangulation: the triangles cover the polygon once, and nothing else. */
#include "support.h"

#include "scene/triangulate.h"

enum { MAX_CORNERS = 16, EXTENT = 6 };

/* Counter-clockwise, with whole coordinates from 0 to EXTENT, and z = 0. */
struct polygon {
    size_t count;
    double area;
    struct hg_vec3 corners[MAX_CORNERS];
};

/* By the even-odd rule. */
static bool contains(const struct hg_vec3 *corners, size_t count, double x, double y)
{
    bool inside = false;
    for (size_t i = 0; i < count; i++) {
        const struct hg_vec3 a = corners[i];
        const struct hg_vec3 b = corners[(i + 1) % count];
        if ((a.y > y) != (b.y > y) && x < a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
            inside = !inside;
    }
    return inside;
}

static void assert_covers(const struct polygon *polygon, const struct hg_triangle *triangles, double winding)
{
    struct hg_vec3 corners[MAX_CORNERS][3];
    double total = 0;
    for (size_t t = 0; t < polygon->count - 2; t++) {
        for (int k = 0; k < 3; k++)
            corners[t][k] = polygon->corners[triangles[t].corners[k]];
        const double area = winding * hg_triangle_normal(corners[t][0], corners[t][1], corners[t][2]).z / 2;
        ck_assert_double_ge(area, 0);
        total += area;
    }
    ASSERT_NEAR(total, polygon->area, 1e-12);

    /* No line between whole coordinates passes through these points. */
    int wrong = 0;
    for (int row = 0; row < 2 * EXTENT; row++) {
        for (int column = 0; column < 2 * EXTENT; column++) {
            const double x = (column + 1 / sqrt(2)) / 2;
            const double y = (row + 1 / HG_PI) / 2;
            int layers = 0;
            for (size_t t = 0; t < polygon->count - 2; t++)
                layers += contains(corners[t], 3, x, y);
            wrong += layers != contains(polygon->corners, polygon->count, x, y);
        }
    }
    ck_assert_int_eq(wrong, 0);
}

static void cut_from_every_corner(const struct polygon *polygon, const struct hg_vec3 *positions)
{
    const size_t count = polygon->count;
    for (size_t start = 0; start < 2 * count; start++) {
        const bool backward = start >= count;
        uint32_t order[MAX_CORNERS];
        for (size_t i = 0; i < count; i++)
            order[i] = (uint32_t)((backward ? start - i : start + i) % count);

        struct hg_triangle triangles[MAX_CORNERS];
        ck_assert(hg_triangulate(positions, order, count, triangles));
        assert_covers(polygon, triangles, backward ? -1 : 1);
    }
}

/* Lays the polygon in each plane of the axes, and in a slanted one. */
static void assert_triangulates(const struct polygon *polygon)
{
    static const struct hg_vec3 axes[][2] = {
        {{1, 0, 0}, {0, 1, 0}}, {{0, 1, 0}, {0, 0, 1}}, {{1, 0, 0}, {0, 0, 1}}, {{2, 1, 2}, {1, 2, -2}}};
    for (size_t plane = 0; plane < HG_COUNT(axes); plane++) {
        struct hg_vec3 positions[MAX_CORNERS];
        for (size_t i = 0; i < polygon->count; i++)
            positions[i] =
                hg_add_scaled(hg_scale(axes[plane][0], polygon->corners[i].x), axes[plane][1], polygon->corners[i].y);
        cut_from_every_corner(polygon, positions);
    }
}

START_TEST(a_dart_is_cut_at_its_notch)
{
    /* A triangle of 6 * 6 / 2, less one of 6 * 4 / 2. */
    assert_triangulates(&(struct polygon){4, 6, {{0, 0, 0}, {3, 4, 0}, {6, 0, 0}, {3, 6, 0}}});
}

START_TEST(a_comb_keeps_its_gaps)
{
    /* 5 * 4, less two gaps of 1 * 3. */
    assert_triangulates(&(struct polygon){12,
                                          14,
                                          {{0, 0, 0},
                                           {5, 0, 0},
                                           {5, 4, 0},
                                           {4, 4, 0},
                                           {4, 1, 0},
                                           {3, 1, 0},
                                           {3, 4, 0},
                                           {2, 4, 0},
                                           {2, 1, 0},
                                           {1, 1, 0},
                                           {1, 4, 0},
                                           {0, 4, 0}}});
}

START_TEST(corners_may_lie_in_a_line)
{
    /* A square of 4 with corners along two sides; and an L whose notch lies on the square's diagonal. */
    assert_triangulates(
        &(struct polygon){7, 16, {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {4, 0, 0}, {4, 2, 0}, {4, 4, 0}, {0, 4, 0}}});
    assert_triangulates(&(struct polygon){6, 12, {{0, 0, 0}, {4, 0, 0}, {4, 2, 0}, {2, 2, 0}, {2, 4, 0}, {0, 4, 0}}});
}

START_TEST(a_keyhole_stays_open)
{
    /* 6 * 6, less a hole of 2 * 2 that a bridge reaches from the first corner. */
    assert_triangulates(&(struct polygon){10,
                                          32,
                                          {{0, 0, 0},
                                           {6, 0, 0},
                                           {6, 6, 0},
                                           {0, 6, 0},
                                           {0, 0, 0},
                                           {2, 2, 0},
                                           {2, 4, 0},
                                           {4, 4, 0},
                                           {4, 2, 0},
                                           {2, 2, 0}}});
}

/* Its triangles would have more area than it has, if any left it or lay on another. */
START_TEST(a_long_spiral_with_thousands_of_dents_is_filled_once)
{
    enum { COUNT = 6000 };
    struct hg_vec3 *positions = HG_NEW(&test_arena, struct hg_vec3, COUNT);
    uint32_t *corners = HG_NEW(&test_arena, uint32_t, COUNT);
    struct hg_triangle *triangles = HG_NEW(&test_arena, struct hg_triangle, COUNT);
    for (uint32_t i = 0; i < COUNT; i++) {
        const double angle = 0.01 * HG_MIN(i, COUNT - 1 - i);
        const double radius = angle + (i < COUNT / 2 ? 6 : 2) + random_between(0, 1);
        positions[i] = VEC(radius * cos(angle), radius * sin(angle), 0);
        corners[i] = i;
    }
    ck_assert(hg_triangulate(positions, corners, COUNT, triangles));

    double area = 0;
    for (size_t t = 0; t < COUNT - 2; t++) {
        const uint32_t *at = triangles[t].corners;
        area += fabs(hg_triangle_normal(positions[at[0]], positions[at[1]], positions[at[2]]).z);
    }
    ASSERT_NEAR(area, hg_polygon_normal(positions, corners, COUNT).z, 1e-7);
}

Suite *triangulate_suite(void)
{
    return SUITE("triangulate", a_dart_is_cut_at_its_notch, a_comb_keeps_its_gaps, corners_may_lie_in_a_line,
                 a_keyhole_stays_open, a_long_spiral_with_thousands_of_dents_is_filled_once);
}
