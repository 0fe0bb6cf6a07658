#include "raster/fragments.h"

#include "base/parallel.h"

#include <string.h>

struct hg_sampled_pixel {
    float nearness[HG_SAMPLES];
    uint32_t faces[HG_SAMPLES];
    struct hg_fragment_place place;
};

/* From the pixel's centre, in subpixels. No two share a row or a column, so a level edge gets all 16 steps. */
static const float sample_x[HG_SAMPLES] = {-120, -104, -88, -72, -56, -40, -24, -8, 8, 24, 40, 56, 72, 88, 104, 120};
static const float sample_y[HG_SAMPLES] = {-72, 56, -8, 120, -104, 24, -40, 88, -88, 40, -24, 104, -120, 8, -56, 72};

/* Whether two samples would be coloured apart: they are on different parts, or one hides what the other is on. */
HG_INLINE bool are_apart(const struct hg_sampler *sampler, const uint32_t *faces, const float *nearness, size_t a,
                         size_t b)
{
    if (faces[a] == faces[b])
        return false;
    if (faces[a] == HG_NONE || faces[b] == HG_NONE || sampler->parts[faces[a]] != sampler->parts[faces[b]])
        return true;
    return fabsf(nearness[a] - nearness[b]) >
           sampler->jump.absolute + sampler->jump.relative * HG_MAX(nearness[a], nearness[b]);
}

/* Sets the mark of both pixels of each pair that is apart, where the second is `offset` further in the band. */
static void mark_pairs(const struct hg_sampler *sampler, const struct hg_band *band, size_t first, size_t offset,
                       size_t count, uint32_t *marks, uint32_t *other_marks)
{
    const uint32_t *faces = band->faces + first;
    const float *nearness = band->nearness + first;
    for (size_t i = 0; i < count; i++)
        if (are_apart(sampler, faces, nearness, i, i + offset))
            marks[i] = other_marks[i] = 1;
}

static void mark_outlines(const struct hg_sampler *sampler, const struct hg_band *band, uint32_t *marks,
                          uint32_t *spare_row)
{
    const struct hg_rectangle area = sampler->area;
    const size_t width = (size_t)(area.right - area.left);
    for (int y = band->area.top; y < area.bottom; y++) {
        const size_t first = hg_band_row(band, y) + (size_t)area.left;
        uint32_t *row = y >= area.top ? marks + (size_t)(y - area.top) * width : spare_row;
        uint32_t *next_row = y + 1 < area.bottom ? marks + (size_t)(y + 1 - area.top) * width : spare_row;
        if (y >= area.top)
            mark_pairs(sampler, band, first, 1, width - 1, row, row + 1);
        if (y + 1 < band->area.bottom)
            mark_pairs(sampler, band, first, band->stride, width, row, next_row);
    }
}

void hg_sampler_start(struct hg_sampler *sampler, const struct hg_band *band, int top, int bottom)
{
    sampler->area = (struct hg_rectangle){band->area.left, top, band->area.right, bottom};
    sampler->pixels.count = 0;
    const size_t width = (size_t)(band->area.right - band->area.left);
    const size_t count = width * (size_t)(bottom - top);
    if (!count || !HG_RESERVE(sampler->arena, &sampler->pixels_before, count + width))
        return;

    uint32_t *marks = sampler->pixels_before.items;
    memset(marks, 0, count * sizeof *marks);
    mark_outlines(sampler, band, marks, marks + count);

    struct hg_sampled_pixel empty = {0};
    memset(empty.faces, 0xff, sizeof empty.faces);
    for (size_t i = 0; i < count; i++) {
        const bool marked = marks[i];
        marks[i] = (uint32_t)sampler->pixels.count;
        if (marked) {
            empty.place = (struct hg_fragment_place){(uint16_t)((size_t)band->area.left + i % width),
                                                     (uint16_t)((size_t)top + i / width)};
            HG_PUSH(sampler->arena, &sampler->pixels, empty);
        }
    }
    marks[count] = (uint32_t)sampler->pixels.count;
}

/* The two faces on an edge compute exact opposites here, so each sample is in at least one of them. */
HG_VECTORISED static void sample_pixels(const struct hg_scan_triangle *shared, struct hg_sampled_pixel *pixels,
                                        size_t count)
{
    const struct hg_scan_triangle triangle = *shared;
    const float per_x = (float)(triangle.slope.per_x / HG_SUBPIXELS);
    const float per_y = (float)(triangle.slope.per_y / HG_SUBPIXELS);
    for (struct hg_sampled_pixel *pixel = pixels; pixel < pixels + count; pixel++) {
        const float at_centre = (float)hg_slope_at(triangle.slope, pixel->place.x + 0.5, pixel->place.y + 0.5);
        float sides[3];
        for (int k = 0; k < 3; k++)
            sides[k] = (float)hg_scan_side_at(&triangle, k, pixel->place.x, pixel->place.y);

#pragma GCC unroll 1
        for (int s = 0; s < HG_SAMPLES; s++) {
            const float on_plane = at_centre + per_x * sample_x[s] + per_y * sample_y[s];
            const float raised = HG_MAX(on_plane, triangle.least);
            const float nearness = HG_MIN(raised, triangle.most);
            const float to_beat = nearness * HG_SCAN_TIE;
            int wins = nearness > pixel->nearness[s];
            for (int k = 0; k < 3; k++)
                wins &=
                    sides[k] + (float)triangle.sides[k].dx * sample_y[s] - (float)triangle.sides[k].dy * sample_x[s] >=
                    0;
            pixel->faces[s] = wins ? triangle.face : pixel->faces[s];
            pixel->nearness[s] = wins ? to_beat : pixel->nearness[s];
        }
    }
}

void hg_sampler_draw(struct hg_sampler *sampler, const struct hg_scan_triangle *triangle)
{
    const struct hg_rectangle area = sampler->area;
    const int left = HG_MAX(triangle->low[0] >> HG_SUBPIXEL_BITS, area.left);
    const int right = HG_MIN((triangle->high[0] >> HG_SUBPIXEL_BITS) + 1, area.right);
    const int top = HG_MAX(triangle->low[1] >> HG_SUBPIXEL_BITS, area.top);
    const int bottom = HG_MIN((triangle->high[1] >> HG_SUBPIXEL_BITS) + 1, area.bottom);

    for (int y = top; y < bottom && left < right; y++) {
        const uint32_t *before =
            sampler->pixels_before.items + (size_t)(y - area.top) * (size_t)(area.right - area.left);
        const uint32_t first = before[left - area.left];
        const uint32_t end = before[right - area.left];
        if (first < end)
            sample_pixels(triangle, sampler->pixels.items + first, end - first);
    }
}

/* Samples that would be coloured alike. */
struct group {
    size_t sample; /* the first */
    uint8_t share;
};

static size_t group_samples(const struct hg_sampler *sampler, const struct hg_sampled_pixel *pixel,
                            struct group *groups)
{
    size_t count = 0;
    for (size_t s = 0; s < HG_SAMPLES; s++) {
        size_t g = 0;
        while (g < count && are_apart(sampler, pixel->faces, pixel->nearness, groups[g].sample, s))
            g++;
        if (g == count)
            groups[count++] = (struct group){s, 0};
        groups[g].share++;
    }
    return count;
}

void hg_sampler_finish(const struct hg_sampler *sampler, struct hg_fragment_list *fragments, struct hg_arena *arena)
{
    for (size_t i = 0; i < sampler->pixels.count; i++) {
        const struct hg_sampled_pixel *pixel = &sampler->pixels.items[i];
        struct group groups[HG_SAMPLES];
        const size_t count = group_samples(sampler, pixel, groups);
        for (size_t g = 0; g < count && count > 1; g++) {
            HG_PUSH(arena, &fragments->places, pixel->place);
            HG_PUSH(arena, &fragments->faces, pixel->faces[groups[g].sample]);
            HG_PUSH(arena, &fragments->shares, groups[g].share);
        }
    }
}
