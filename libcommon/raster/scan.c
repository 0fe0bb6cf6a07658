#include "raster/scan.h"

#include <stdlib.h>
#include <string.h>

/* In pixels. The box of a wider triangle has too many blocks that are outside it. */
enum { WIDEST_FOR_BLOCKS = 24 };

/* `more` widens the triangle, in subpixels. */
HG_INLINE struct hg_rectangle pixels_in_box(struct hg_rectangle area, const struct hg_scan_triangle *triangle,
                                            int32_t more)
{
    const struct hg_rectangle box = {hg_pixel_from(triangle->low[0] - more), hg_pixel_from(triangle->low[1] - more),
                                     hg_pixel_after(triangle->high[0] + more),
                                     hg_pixel_after(triangle->high[1] + more)};
    return hg_rectangle_within(box, area);
}

/* Not negative where a side lets a pixel in. A centre that is on the line belongs to a left or a top side. */
HG_INLINE int64_t admission(const struct hg_scan_triangle *triangle, int side, int x, int y)
{
    const int32_t dx = triangle->sides[side].dx;
    const int32_t dy = triangle->sides[side].dy;
    return hg_scan_side_at(triangle, side, x, y) - ((dy > 0) | ((dy == 0) & (dx < 0)));
}

/* The depth test, for those of eight pixels that are inside a triangle. */
HG_INLINE void draw_block(const struct hg_scan_triangle *triangle, const hg_floats *on_plane, const hg_integers *inside,
                          float *stored, uint32_t *faces)
{
    const hg_floats least = HG_EVERY_LANE(hg_floats, triangle->least);
    const hg_floats most = HG_EVERY_LANE(hg_floats, triangle->most);
    const hg_floats raised = HG_MOST(*on_plane, least);
    const hg_floats nearness = (hg_floats)(*inside & (hg_integers)HG_LEAST(raised, most));
    hg_scan_test(triangle->face, (const float *)&nearness, stored, faces);
}

/* Whole blocks, with the lanes past the end left as they are: most spans are short, and of any length. */
HG_INLINE void fill_span(const struct hg_band *band, const struct hg_scan_triangle *triangle, int y, int from, int to)
{
    float *restrict stored = band->nearness + hg_band_row(band, y);
    uint32_t *restrict faces = band->faces + hg_band_row(band, y);
    const struct hg_scan_triangle own = *triangle;
    const double at_zero = hg_slope_at(own.slope, 0.5, y + 0.5);
    const hg_doubles lanes = __builtin_convertvector(HG_LANE_NUMBERS, hg_doubles);
    for (int x = from; x < to; x += HG_SCAN_LANES) {
        const hg_floats on_plane = __builtin_convertvector(at_zero + own.slope.per_x * (lanes + (double)x), hg_floats);
        const hg_integers inside = HG_LANE_NUMBERS < to - x;
        draw_block(&own, &on_plane, &inside, stored + x, faces + x);
    }
}

HG_INLINE struct hg_scan_span find_span(const struct hg_scan_triangle *triangle, struct hg_rectangle box, int y,
                                        int32_t more)
{
    int64_t from = 0;
    int64_t to = box.right - box.left;
    for (int side = 0; side < 3; side++) {
        const int64_t widening = more * (llabs(triangle->sides[side].dx) + llabs(triangle->sides[side].dy));
        const int64_t at_left = admission(triangle, side, box.left, y) + widening;
        const int64_t step = -(int64_t)triangle->sides[side].dy * HG_SUBPIXELS;
        if (at_left < 0 && step <= 0)
            to = 0;
        else if (at_left < 0)
            from = HG_MAX(from, (step - 1 - at_left) / step);
        else if (step < 0)
            to = HG_MIN(to, at_left / -step + 1);
    }
    return from < to ? (struct hg_scan_span){box.left + (int)from, box.left + (int)to} : (struct hg_scan_span){0, 0};
}

HG_INLINE void draw_spans(const struct hg_band *band, const struct hg_scan_triangle *triangle)
{
    const struct hg_rectangle box = pixels_in_box(band->area, triangle, 0);
    for (int y = box.top; y < box.bottom; y++) {
        const struct hg_scan_span span = find_span(triangle, box, y, 0);
        fill_span(band, triangle, y, span.from, span.to);
    }
}

/* What find_span gives, for eight rows from `top`. Doubles hold these integers exactly, and divide many at once. */
HG_INLINE void find_spans(const struct hg_scan_triangle *triangle, struct hg_rectangle box, int top, int32_t more,
                          int from[HG_LANES], int to[HG_LANES])
{
    double at_top[3];
    double per_row[3];
    double per_column[3];
    for (int k = 0; k < 3; k++) {
        const int64_t widening = more * (llabs(triangle->sides[k].dx) + llabs(triangle->sides[k].dy));
        at_top[k] = (double)(admission(triangle, k, box.left, top) + widening) +
                    0.5; /* so that no quotient is a whole number */
        per_row[k] = (double)triangle->sides[k].dx * HG_SUBPIXELS;
        per_column[k] = (double)triangle->sides[k].dy * HG_SUBPIXELS;
    }

    const double width = box.right - box.left;
#pragma GCC unroll 1
    for (int row = 0; row < HG_LANES; row++) {
        double first = 0;
        double end = width;
        for (int k = 0; k < 3; k++) {
            const double crossing = (at_top[k] + per_row[k] * row) / per_column[k] + 1; /* infinite for a level side */
            const double bounds[2] = {per_column[k] < 0 ? crossing : 0, per_column[k] < 0 ? width : crossing};
            first = HG_MAX(first, bounds[0]);
            end = HG_MIN(end, bounds[1]);
        }
        from[row] = box.left + (int)HG_MIN(first, width);
        to[row] = box.left + (int)HG_MAX(end, 0);
    }
}

HG_INLINE void draw_rows(const struct hg_band *band, const struct hg_scan_triangle *triangle)
{
    const struct hg_rectangle box = pixels_in_box(band->area, triangle, 0);
    const struct hg_scan_triangle own = *triangle;
    for (int top = box.top; top < box.bottom && box.left < box.right; top += HG_LANES) {
        int from[HG_LANES];
        int to[HG_LANES];
        find_spans(&own, box, top, 0, from, to);
        for (int y = top; y < HG_MIN(top + HG_LANES, box.bottom); y++)
            fill_span(band, &own, y, from[y - top], to[y - top]);
    }
}

HG_INLINE void draw_blocks(const struct hg_band *band, const struct hg_scan_triangle *triangle)
{
    const hg_integers lanes = HG_LANE_NUMBERS;
    const struct hg_rectangle box = pixels_in_box(band->area, triangle, 0);
    const struct hg_scan_triangle own = *triangle;
    const float nearness_step = (float)triangle->slope.per_y;
    const size_t stride = band->stride;

    for (int x = box.left; x < box.right && box.top < box.bottom; x += HG_SCAN_LANES) {
        const hg_integers outside_box = lanes >= box.right - x;
        hg_integers sides[3];
        int32_t steps[3];
        for (int k = 0; k < 3; k++) {
            sides[k] = (int32_t)admission(triangle, k, x, box.top) - lanes * (triangle->sides[k].dy * HG_SUBPIXELS);
            steps[k] = triangle->sides[k].dx * HG_SUBPIXELS;
        }
        const hg_floats top_row = (float)hg_slope_at(triangle->slope, x + 0.5, box.top + 0.5) +
                                  __builtin_convertvector(lanes, hg_floats) * (float)triangle->slope.per_x;

        float *stored_at = band->nearness + hg_band_row(band, box.top) + x;
        uint32_t *faces_at = band->faces + hg_band_row(band, box.top) + x;
        for (int row = 0; row < box.bottom - box.top; row++, stored_at += stride, faces_at += stride) {
            const hg_floats on_plane = top_row + nearness_step * (float)row;
            const hg_integers inside = (sides[0] | sides[1] | sides[2] | outside_box) >= 0;
            draw_block(&own, &on_plane, &inside, stored_at, faces_at);
            for (int k = 0; k < 3; k++)
                sides[k] += steps[k];
        }
    }
}

HG_VECTORISED static void list_spans(const struct hg_scan_triangle *triangle, struct hg_rectangle area, int32_t more,
                                     struct hg_scan_span *restrict spans)
{
    const struct hg_rectangle box = pixels_in_box(area, triangle, more);
    const int32_t size = HG_MAX(triangle->high[0] - triangle->low[0], triangle->high[1] - triangle->low[1]);
    memset(spans, 0, (size_t)(area.bottom - area.top) * sizeof *spans);
    for (int top = box.top; top < box.bottom && box.left < box.right; top += HG_LANES) {
        int from[HG_LANES];
        int to[HG_LANES];
        find_spans(triangle, box, top, more, from, to);
        for (int y = top; y < HG_MIN(top + HG_LANES, box.bottom); y++)
            spans[y - area.top] = size <= HG_SCAN_ROW_LIMIT * HG_SUBPIXELS
                                      ? (struct hg_scan_span){from[y - top], to[y - top]}
                                      : find_span(triangle, box, y, more);
    }
}

void hg_scan_spans(const struct hg_scan_triangle *triangle, struct hg_rectangle area, bool touched,
                   struct hg_scan_span *spans)
{
    list_spans(triangle, area, touched ? HG_SUBPIXELS / 2 : 0, spans);
}

HG_VECTORISED static void fill(const struct hg_band *band, const struct hg_scan_triangle *triangle, int y,
                               struct hg_scan_span span)
{
    fill_span(band, triangle, y, span.from, span.to);
}

void hg_scan_fill(const struct hg_band *band, const struct hg_scan_triangle *triangle, int y, struct hg_scan_span span)
{
    fill(band, triangle, y, span);
}

void hg_scan_draw_spans(const struct hg_band *band, const struct hg_scan_triangle *triangle)
{
    draw_spans(band, triangle);
}

void hg_scan_draw_blocks(const struct hg_band *band, const struct hg_scan_triangle *triangle)
{
    draw_blocks(band, triangle);
}

void hg_scan_draw_rows(const struct hg_band *band, const struct hg_scan_triangle *triangle)
{
    draw_rows(band, triangle);
}

HG_VECTORISED static void draw_all(const struct hg_band *shared, const struct hg_scan_triangle *triangles, size_t count)
{
    const struct hg_band band = *shared;
    for (const struct hg_scan_triangle *triangle = triangles; triangle < triangles + count; triangle++) {
        const int32_t size = HG_MAX(triangle->high[0] - triangle->low[0], triangle->high[1] - triangle->low[1]);
        if (size <= HG_SCAN_BLOCK_LIMIT * HG_SUBPIXELS &&
            triangle->high[0] - triangle->low[0] <= WIDEST_FOR_BLOCKS * HG_SUBPIXELS)
            draw_blocks(&band, triangle);
        else if (size <= HG_SCAN_ROW_LIMIT * HG_SUBPIXELS)
            draw_rows(&band, triangle);
        else
            draw_spans(&band, triangle);
    }
}

void hg_scan_draw(const struct hg_band *band, const struct hg_scan_triangle *triangles, size_t count)
{
    draw_all(band, triangles, count);
}
