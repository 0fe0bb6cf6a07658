#include "raster/fragments.h"

#include "base/parallel.h"

#include <string.h>

/* In pixels. */
enum { SMALL_FACE = 10 };

HG_INLINE float jump_at(const struct hg_sampler *sampler, float nearness)
{
    return sampler->jump.absolute + sampler->jump.relative * nearness;
}

/* Whether two samples would be coloured apart: they are in different groups, at an angle, or one hides what the other
 * is on. */
HG_INLINE bool are_apart(const struct hg_sampler *sampler, const uint32_t *faces, const float *nearness, size_t a,
                         size_t b)
{
    if (faces[a] == faces[b])
        return false;
    if (faces[a] == HG_NONE || faces[b] == HG_NONE || sampler->groups[faces[a]] != sampler->groups[faces[b]])
        return true;
    if (sampler->normals &&
        fabsf(glms_vec3_dot(sampler->normals[faces[a]], sampler->normals[faces[b]])) < sampler->least_cosine)
        return true;
    return fabsf(nearness[a] - nearness[b]) > jump_at(sampler, HG_MAX(nearness[a], nearness[b]));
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

static bool is_within(struct hg_rectangle area, double x, double y)
{
    return x >= area.left && x < area.right && y >= area.top && y < area.bottom;
}

/* The index, in the sampler's area, of the pixel at a point of a triangle, if the triangle could show there and would
 * be coloured apart. Otherwise SIZE_MAX. */
static size_t pixel_to_mark(const struct hg_sampler *sampler, const struct hg_band *band,
                            const struct hg_scan_triangle *triangle, double x, double y)
{
    const struct hg_rectangle area = sampler->area;
    if (!is_within(area, x, y))
        return SIZE_MAX;

    const size_t pixel = hg_band_row(band, (int)y) + (size_t)x;
    const uint32_t faces[2] = {triangle->face, band->faces[pixel]};
    const float nearness[2] = {(float)hg_clamp(hg_slope_at(triangle->slope, x, y), triangle->least, triangle->most),
                               band->nearness[pixel]};
    if (nearness[0] <= nearness[1] - jump_at(sampler, nearness[1]) || !are_apart(sampler, faces, nearness, 0, 1))
        return SIZE_MAX;
    return (size_t)((int)y - area.top) * (size_t)(area.right - area.left) + (size_t)((int)x - area.left);
}

/* Most thin faces are small ones on a surface that turns away. Their corners are enough to pass them over. */
static bool needs_tracing(const struct hg_sampler *sampler, const struct hg_band *band,
                          const struct hg_scan_triangle *triangle)
{
    const int64_t area =
        (int64_t)triangle->sides[0].dx * triangle->sides[1].dy - (int64_t)triangle->sides[0].dy * triangle->sides[1].dx;
    const int32_t length = HG_MAX(triangle->high[0] - triangle->low[0], triangle->high[1] - triangle->low[1]);
    if (area >= (int64_t)length * HG_SUBPIXELS * 3 / 2)
        return false;

    bool needed = length > SMALL_FACE * HG_SUBPIXELS;
    for (int k = 0; k < 3 && !needed; k++) {
        const double x = (double)triangle->sides[k].x / HG_SUBPIXELS;
        const double y = (double)triangle->sides[k].y / HG_SUBPIXELS;
        needed = !is_within(sampler->area, x, y) || pixel_to_mark(sampler, band, triangle, x, y) != SIZE_MAX;
    }
    return needed;
}

/* A pine needle or a rope can pass between the centres of pixels, and would come out as dashes. */
static void mark_thin_face(const struct hg_sampler *sampler, const struct hg_band *band,
                           const struct hg_scan_triangle *triangle, uint32_t *marks)
{
    const struct hg_rectangle area = sampler->area;
    for (int k = 0; k < 3; k++) {
        const double x = (double)triangle->sides[k].x / HG_SUBPIXELS;
        const double y = (double)triangle->sides[k].y / HG_SUBPIXELS;
        const double dx = (double)triangle->sides[k].dx / HG_SUBPIXELS;
        const double dy = (double)triangle->sides[k].dy / HG_SUBPIXELS;
        struct hg_interval within = {0, 1};
        hg_interval_clip(&within, y - area.top, y + dy - area.top);
        hg_interval_clip(&within, area.bottom - y, area.bottom - y - dy);
        hg_interval_clip(&within, x - area.left, x + dx - area.left);
        hg_interval_clip(&within, area.right - x, area.right - x - dx);

        const int steps =
            within.from < within.to ? 1 + (int)(1.5 * (within.to - within.from) * (fabs(dx) + fabs(dy))) : 0;
        for (int step = 0; step < steps; step++) {
            const double t = within.from + (within.to - within.from) * (step + 0.5) / steps;
            const size_t pixel = pixel_to_mark(sampler, band, triangle, x + dx * t, y + dy * t);
            if (pixel != SIZE_MAX)
                marks[pixel] = 1;
        }
    }
}

static void choose_pixels(struct hg_sampler *sampler, const struct hg_band *band,
                          const struct hg_scan_triangle *triangles, size_t triangle_count)
{
    const int top = sampler->area.top;
    sampler->pixels.count = 0;
    const size_t width = (size_t)(band->area.right - band->area.left);
    const size_t count = width * (size_t)(sampler->area.bottom - top);
    if (!count || !HG_RESERVE(sampler->arena, &sampler->pixels_before, count + width))
        return;

    uint32_t *marks = sampler->pixels_before.items;
    memset(marks, 0, count * sizeof *marks);
    mark_outlines(sampler, band, marks, marks + count);
    for (size_t i = 0; i < triangle_count; i++)
        if (needs_tracing(sampler, band, &triangles[i]))
            mark_thin_face(sampler, band, &triangles[i], marks);

    struct hg_sampled_pixel empty = {0};
    memset(empty.faces, 0xff, sizeof empty.faces);
    for (size_t i = 0; i < count; i++) {
        const bool marked = marks[i];
        marks[i] = (uint32_t)sampler->pixels.count;
        if (marked) {
            empty.place = (struct hg_pixel_place){(uint16_t)((size_t)band->area.left + i % width),
                                                  (uint16_t)((size_t)top + i / width)};
            empty.centre_face = band->faces[hg_band_row(band, empty.place.y) + empty.place.x];
            HG_PUSH(sampler->arena, &sampler->pixels, empty);
        }
    }
    marks[count] = (uint32_t)sampler->pixels.count;
}

HG_VECTORISED static void sample_pixels(const struct hg_scan_triangle *shared, struct hg_sampled_pixel *pixels,
                                        size_t count)
{
    const struct hg_scan_triangle triangle = *shared;
    for (struct hg_sampled_pixel *pixel = pixels; pixel < pixels + count; pixel++) {
        float nearness[HG_SAMPLES];
        hg_scan_sample(&triangle, pixel->place, nearness);
#pragma GCC unroll 1
        for (int s = 0; s < HG_SAMPLES; s++) {
            const float to_beat = nearness[s] * HG_SCAN_TIE;
            const bool wins = nearness[s] > pixel->nearness[s];
            pixel->faces[s] = wins ? triangle.face : pixel->faces[s];
            pixel->nearness[s] = wins ? to_beat : pixel->nearness[s];
        }
    }
}

static void sample_triangle(struct hg_sampler *sampler, const struct hg_scan_triangle *triangle)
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

static void add_fragments(const struct hg_sampler *sampler, struct hg_fragment_list *fragments)
{
    struct hg_arena *arena = sampler->arena;
    for (size_t i = 0; i < sampler->pixels.count; i++) {
        const struct hg_sampled_pixel *pixel = &sampler->pixels.items[i];
        struct group groups[HG_SAMPLES];
        const size_t count = group_samples(sampler, pixel, groups);

        /* The tip of a sliver can hit the centre and no sample, and must not fill the pixel. */
        if (count == 1 && !are_apart(sampler, (uint32_t[]){pixel->centre_face, pixel->faces[0]}, (float[]){0, 0}, 0, 1))
            continue;
        for (size_t g = 0; g < count; g++) {
            HG_PUSH(arena, &fragments->places, pixel->place);
            HG_PUSH(arena, &fragments->faces, pixel->faces[groups[g].sample]);
            HG_PUSH(arena, &fragments->shares, groups[g].share);
        }
    }
}

void hg_sample_outlines(struct hg_sampler *sampler, const struct hg_band *band, const struct hg_band_triangles *drawn,
                        struct hg_fragment_list *fragments)
{
    choose_pixels(sampler, band, drawn->items, drawn->count);
    hg_layer_samples(sampler->layerer, sampler->pixels.items, sampler->pixels.count, drawn->items, drawn->layered);
    for (size_t i = drawn->layered; i < drawn->count && !sampler->arena->failed; i++)
        sample_triangle(sampler, &drawn->items[i]);
    add_fragments(sampler, fragments);
}
