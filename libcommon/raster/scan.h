/*
 * Scan conversion with a depth test, into a band of rows that is small enough to stay in cache.
 *
 * Corners are snapped to 1/256 of a pixel and coverage is decided in integers, so that neighbours leave no gap and
 * share no pixel. Of two faces in one plane, the first that is drawn stays.
 */
#ifndef HG_RASTER_SCAN_H
#define HG_RASTER_SCAN_H

#include "base/lanes.h"
#include "base/pixels.h"
#include "scene/camera.h"

enum { HG_SUBPIXEL_BITS = 8, HG_SUBPIXELS = 1 << HG_SUBPIXEL_BITS, HG_SCAN_LANES = HG_LANES, HG_SAMPLES = 16 };

/* A face replaces another only if its nearness is this many times as large. */
#define HG_SCAN_TIE 1.000001F

/* A corner, snapped, and as it really is. Nearness is above 0 here, for all that is in the picture. */
struct hg_scan_vertex {
    int32_t x, y;
    struct hg_screen_point exact;
};

static inline struct hg_scan_vertex hg_scan_vertex(struct hg_screen_point point)
{
    /* Adding a large number first makes the cast round down on both sides of zero. */
    const int64_t lift = INT64_C(1) << 32;
    return (struct hg_scan_vertex){(int32_t)((int64_t)(point.x * HG_SUBPIXELS + ((double)lift + 0.5)) - lift),
                                   (int32_t)((int64_t)(point.y * HG_SUBPIXELS + ((double)lift + 0.5)) - lift), point};
}

/* The first pixel whose centre is at or after a snapped coordinate, and the first whose centre is after it. */
static inline int hg_pixel_from(int32_t snapped)
{
    return (snapped + HG_SUBPIXELS / 2 - 1) >> HG_SUBPIXEL_BITS;
}

static inline int hg_pixel_after(int32_t snapped)
{
    return (snapped + HG_SUBPIXELS / 2) >> HG_SUBPIXEL_BITS;
}

struct hg_band {
    struct hg_rectangle area; /* nothing is drawn outside it */
    size_t stride;            /* at least area.right + HG_SCAN_LANES */
    float *nearness;          /* 0 where nothing is drawn */
    uint32_t *faces;
};

static inline size_t hg_band_row(const struct hg_band *band, int y)
{
    return (size_t)(y - band->area.top) * band->stride;
}

/* A triangle, ready to be drawn. */
struct hg_scan_triangle {
    uint32_t face;
    int32_t low[2], high[2]; /* its snapped box */
    struct hg_scan_side {
        int32_t x, y;   /* where the side starts */
        int32_t dx, dy; /* and how it runs; the inside is to its right on the screen */
        float nearness; /* at its start */
    } sides[3];
    struct hg_slope slope;
    float least, most; /* nearness is kept between these: a sliver's plane is wild just outside it */
};

HG_INLINE struct hg_slope hg_slope_through(struct hg_screen_point a, struct hg_screen_point b, struct hg_screen_point c)
{
    const struct hg_vec3 normal = hg_cross((struct hg_vec3){b.x - a.x, b.y - a.y, b.nearness - a.nearness},
                                           (struct hg_vec3){c.x - a.x, c.y - a.y, c.nearness - a.nearness});
    const double scale = fabs(normal.z) > 1e-12 ? -1 / normal.z : 0;
    const double per_x = normal.x * scale;
    const double per_y = normal.y * scale;
    return (struct hg_slope){per_x, per_y, a.nearness - per_x * a.x - per_y * a.y};
}

/* False if the triangle covers nothing. */
HG_INLINE bool hg_scan_prepare(const struct hg_scan_vertex *a, const struct hg_scan_vertex *b,
                               const struct hg_scan_vertex *c, uint32_t face, struct hg_scan_triangle *triangle)
{
    const int64_t area = (int64_t)(b->x - a->x) * (c->y - a->y) - (int64_t)(b->y - a->y) * (c->x - a->x);
    if (area == 0)
        return false;

    /* The sides are stored in the order that turns clockwise. Choosing where, and not what, needs no branch. */
    const int turned = area < 0;
    const int32_t sign = 1 - 2 * turned;
    triangle->sides[0] = (struct hg_scan_side){a->x, a->y, 0, 0, (float)a->exact.nearness};
    triangle->sides[1 + turned] = (struct hg_scan_side){b->x, b->y, 0, 0, (float)b->exact.nearness};
    triangle->sides[2 - turned] = (struct hg_scan_side){c->x, c->y, 0, 0, (float)c->exact.nearness};
    const int32_t ways[3][2] = {{b->x - a->x, b->y - a->y}, {c->x - b->x, c->y - b->y}, {a->x - c->x, a->y - c->y}};
    for (int k = 0; k < 3; k++) {
        triangle->sides[1 + sign * (k - 1)].dx = sign * ways[k][0];
        triangle->sides[1 + sign * (k - 1)].dy = sign * ways[k][1];
    }

    triangle->face = face;
    triangle->low[0] = HG_MIN(a->x, HG_MIN(b->x, c->x));
    triangle->low[1] = HG_MIN(a->y, HG_MIN(b->y, c->y));
    triangle->high[0] = HG_MAX(a->x, HG_MAX(b->x, c->x));
    triangle->high[1] = HG_MAX(a->y, HG_MAX(b->y, c->y));
    triangle->slope = hg_slope_through(a->exact, b->exact, c->exact);
    triangle->least = (float)HG_MIN(a->exact.nearness, HG_MIN(b->exact.nearness, c->exact.nearness));
    triangle->most = (float)HG_MAX(a->exact.nearness, HG_MAX(b->exact.nearness, c->exact.nearness));
    return true;
}

/* Twice the area between a side and a pixel's centre, in subpixels: positive inside. */
static inline int64_t hg_scan_side_at(const struct hg_scan_triangle *triangle, int side, int x, int y)
{
    const int64_t across = (int64_t)x * HG_SUBPIXELS + HG_SUBPIXELS / 2 - triangle->sides[side].x;
    const int64_t down = (int64_t)y * HG_SUBPIXELS + HG_SUBPIXELS / 2 - triangle->sides[side].y;
    return triangle->sides[side].dx * down - triangle->sides[side].dy * across;
}

/* A nearness on the triangle's plane, kept within that of its corners. */
HG_INLINE float hg_scan_keep(const struct hg_scan_triangle *triangle, float on_plane)
{
    const float raised = HG_MAX(on_plane, triangle->least);
    return HG_MIN(raised, triangle->most);
}

/* The depth test at eight points. Where the face is not, its nearness is 0. */
HG_INLINE void hg_scan_test(uint32_t face, const float *offered, float *stored, uint32_t *faces)
{
    const hg_floats nearness = HG_LANES_AT(offered);
    const hg_integers wins = nearness > HG_LANES_AT(stored);
    const hg_integers winners = HG_SELECT(wins, HG_EVERY_LANE(hg_integers, (int32_t)face), HG_INTEGERS_AT(faces));
    HG_LANES_OF(stored) = (hg_floats)HG_SELECT(wins, nearness * HG_SCAN_TIE, HG_LANES_AT(stored));
    HG_INTEGERS_OF(faces) = winners;
}

/* Pixels of one row. It is empty unless from < to. */
struct hg_scan_span {
    int from, to;
};

/* For each row of an area, the pixels whose centres the triangle has. With `touched`, all of which it may have a part.
 */
void hg_scan_spans(const struct hg_scan_triangle *triangle, struct hg_rectangle area, bool touched,
                   struct hg_scan_span *spans);

/* Draws one span of a triangle. */
void hg_scan_fill(const struct hg_band *band, const struct hg_scan_triangle *triangle, int y, struct hg_scan_span span);

/* Draws triangles in turn, each by whichever of the three ways below suits its size. */
void hg_scan_draw(const struct hg_band *band, const struct hg_scan_triangle *triangles, size_t count);

/* The plain way: finds each row's span and fills it. */
void hg_scan_draw_spans(const struct hg_band *band, const struct hg_scan_triangle *triangle);

/* The same, but it finds eight spans at once. For triangles up to HG_SCAN_ROW_LIMIT pixels across. */
enum { HG_SCAN_ROW_LIMIT = 1 << 14 };
void hg_scan_draw_rows(const struct hg_band *band, const struct hg_scan_triangle *triangle);

/* Tests all of the box, eight pixels at once. For triangles up to HG_SCAN_BLOCK_LIMIT pixels across. */
enum { HG_SCAN_BLOCK_LIMIT = 64 };
void hg_scan_draw_blocks(const struct hg_band *band, const struct hg_scan_triangle *triangle);

struct hg_pixel_place {
    uint16_t x, y;
};

/* A pixel on an outline, which is drawn at several points. */
struct hg_sampled_pixel {
    float nearness[HG_SAMPLES];
    uint32_t faces[HG_SAMPLES];
    struct hg_pixel_place place;
    uint32_t centre_face;
};

/* From a pixel's centre, in subpixels. No two share a row or a column, so a level edge gets all 16 steps. */
static const float hg_sample_xs[HG_SAMPLES] = {-120, -104, -88, -72, -56, -40, -24, -8,
                                               8,    24,   40,  56,  72,  88,  104, 120};
static const float hg_sample_ys[HG_SAMPLES] = {-72, 56, -8,  120, -104, 24, -40, 88,
                                               -88, 40, -24, 104, -120, 8,  -56, 72};

/*
 * A triangle's nearness at each of a pixel's samples, or 0 where it misses one. The two faces on an edge compute
 * exact opposites here, so each sample is in at least one of them.
 */
HG_INLINE void hg_scan_sample(const struct hg_scan_triangle *shared, struct hg_pixel_place place,
                              float nearness[restrict HG_SAMPLES])
{
    const float *const xs = hg_sample_xs;
    const float *const ys = hg_sample_ys;
    const struct hg_scan_triangle triangle = *shared;
    const float per_x = (float)(triangle.slope.per_x / HG_SUBPIXELS);
    const float per_y = (float)(triangle.slope.per_y / HG_SUBPIXELS);
    const float at_centre = (float)hg_slope_at(triangle.slope, place.x + 0.5, place.y + 0.5);
    float sides[3];
    for (int k = 0; k < 3; k++)
        sides[k] = (float)hg_scan_side_at(&triangle, k, place.x, place.y);

#pragma GCC unroll 1
    for (int s = 0; s < HG_SAMPLES; s++) {
        const float kept = hg_scan_keep(&triangle, at_centre + per_x * xs[s] + per_y * ys[s]);
        int inside = 1;
        for (int k = 0; k < 3; k++)
            inside &= sides[k] + (float)triangle.sides[k].dx * ys[s] - (float)triangle.sides[k].dy * xs[s] >= 0;
        nearness[s] = inside ? kept : 0;
    }
}

#endif
