#include "raster/bins.h"

#include "raster/outlines.h"

enum { FACES_AT_ONCE = 256 };

/*
 * Pixels within the picture: the left and the top, and then how far the right and the bottom are from UINT16_MAX. So
 * the box around several has the least of each number.
 */
struct band_reach {
    uint16_t sides[4];
};

/* The bands from `first` up to `end`. */
struct band_range {
    uint16_t first, end;
};

HG_INLINE uint16_t within(int pixel, uint32_t size)
{
    return (uint16_t)HG_MIN(HG_MAX(pixel, 0), (int)size);
}

HG_INLINE struct band_reach reach_of(struct hg_screen_point point, int more, uint32_t width, uint32_t height)
{
    point.x = hg_clamp(point.x, -HG_GUARD_BAND, HG_GUARD_BAND);
    point.y = hg_clamp(point.y, -HG_GUARD_BAND, HG_GUARD_BAND);
    const struct hg_scan_vertex vertex = hg_scan_vertex(point);
    return (struct band_reach){{within(hg_pixel_from(vertex.x) - more, width),
                                within(hg_pixel_from(vertex.y) - more, height),
                                UINT16_MAX - within(hg_pixel_after(vertex.x) + more, width),
                                UINT16_MAX - within(hg_pixel_after(vertex.y) + more, height)}};
}

HG_INLINE struct band_reach around(struct band_reach a, struct band_reach b)
{
    for (int k = 0; k < 4; k++)
        a.sides[k] = HG_MIN(a.sides[k], b.sides[k]);
    return a;
}

HG_INLINE struct band_range bands_of(struct band_reach reach)
{
    const unsigned right = UINT16_MAX - reach.sides[2];
    const unsigned bottom = UINT16_MAX - reach.sides[3];
    const unsigned shows = -(unsigned)((reach.sides[0] < right) & (reach.sides[1] < bottom));
    return (struct band_range){(uint16_t)(shows & reach.sides[1] / HG_OUTLINE_ROWS),
                               (uint16_t)(shows & (bottom + HG_OUTLINE_ROWS - 1) / HG_OUTLINE_ROWS)};
}

static struct band_range clipped_bands(const struct hg_projection *projection, size_t triangle, int more)
{
    struct hg_screen_point points[HG_MAX_CLIPPED_CORNERS];
    struct band_reach reach = {{UINT16_MAX, UINT16_MAX, UINT16_MAX, UINT16_MAX}};
    for (int k = hg_project_triangle(projection, triangle, points); k-- > 0;)
        reach = around(reach, reach_of(points[k], more, projection->camera->width, projection->camera->height));
    return bands_of(reach);
}

/* The corners are fetched first, so that the rest is one plain loop. */
HG_VECTORISED static void find_ranges(const struct hg_projection *projection, int more,
                                      struct band_reach *restrict reaches, struct band_range *restrict ranges)
{
    const struct hg_mesh mesh = *projection->mesh;
    const struct hg_camera camera = *projection->camera;
    const struct hg_screen_point *points = projection->points;
    for (size_t i = 0; i < mesh.vertex_count; i++)
        reaches[i] = reach_of(points[i], more, camera.width, camera.height);

    for (size_t first = 0; first < mesh.triangle_count; first += FACES_AT_ONCE) {
        const size_t count = HG_MIN(mesh.triangle_count - first, FACES_AT_ONCE);
        struct band_reach corners[3][FACES_AT_ONCE];
        for (size_t i = 0; i < count; i++)
            for (int k = 0; k < 3; k++)
                corners[k][i] = reaches[mesh.triangles[first + i].corners[k]];
        for (size_t i = 0; i < count; i++)
            ranges[first + i] = bands_of(around(corners[0][i], around(corners[1][i], corners[2][i])));
    }
}

struct hg_buckets hg_bin_triangles(const struct hg_projection *projection, int more, struct hg_arena *arena)
{
    const size_t count = projection->mesh->triangle_count;
    struct band_reach *reaches = HG_NEW_RAW(arena, struct band_reach, projection->mesh->vertex_count);
    struct band_range *ranges = HG_NEW_RAW(arena, struct band_range, count);
    if (arena->failed)
        return (struct hg_buckets){0};

    find_ranges(projection, more, reaches, ranges);
    for (size_t t = 0; projection->any_needs_clipping && t < count; t++)
        if (hg_triangle_needs_clipping(projection, t))
            ranges[t] = clipped_bands(projection, t, more);

    struct hg_buckets bins =
        hg_buckets_start((projection->camera->height + HG_OUTLINE_ROWS - 1) / HG_OUTLINE_ROWS, arena);
    while (hg_buckets_pass(&bins, arena)) {
        const struct hg_buckets own = bins; /* which the stores cannot be taken to change */
        for (uint32_t t = 0; t < count; t++)
            for (size_t b = ranges[t].first; b < ranges[t].end; b++)
                hg_buckets_add(&own, b, t);
    }
    return bins;
}
