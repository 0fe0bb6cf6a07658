#include "raster/fragments.h"

#include <limits.h>
#include <string.h>

enum { MEETINGS_AT_ONCE = 512 };

static size_t slot_of(const struct hg_sampler *sampler, int column, int row)
{
    return (size_t)(column - sampler->outlines.area.left) * HG_OUTLINE_ROWS + (size_t)row;
}

/* Gives each marked pixel its place in the list, which is in reading order. */
static bool list_pixels(struct hg_sampler *sampler, const struct hg_band *band)
{
    const struct hg_rectangle area = sampler->outlines.area;
    const uint32_t *columns = sampler->outlines.columns.items;
    uint32_t next[HG_OUTLINE_ROWS + 1] = {0};
    for (int x = area.left; x < area.right; x++)
        for (uint32_t rows = columns[x - area.left]; rows; rows &= rows - 1)
            next[__builtin_ctz(rows) + 1]++;
    for (int row = 0; row < HG_OUTLINE_ROWS; row++)
        next[row + 1] += next[row];
    if (!HG_RESERVE(sampler->arena, &sampler->pixels, next[HG_OUTLINE_ROWS]) ||
        !HG_RESERVE(sampler->arena, &sampler->numbers, slot_of(sampler, area.right, 0)))
        return false;

    sampler->pixels.count = next[HG_OUTLINE_ROWS];
    struct hg_sampled_pixel empty = {0};
    memset(empty.faces, 0xff, sizeof empty.faces);
    for (int x = area.left; x < area.right; x++)
        for (uint32_t rows = columns[x - area.left]; rows; rows &= rows - 1) {
            const int row = __builtin_ctz(rows);
            struct hg_sampled_pixel *pixel = &sampler->pixels.items[next[row]];
            sampler->numbers.items[slot_of(sampler, x, row)] = next[row]++;
            *pixel = empty;
            pixel->place = (struct hg_pixel_place){(uint16_t)x, (uint16_t)(area.top + row)};
            pixel->centre_face = band->faces[hg_band_row(band, area.top + row) + (size_t)x];
        }
    return true;
}

/* Keeps, of the marks in eight columns from `left`, those in pixels that the triangle may touch. */
HG_INLINE void keep_touched(const struct hg_scan_triangle *triangle, int left, int top, hg_integers *marks)
{
    hg_floats from = HG_EVERY_LANE(hg_floats, 0);
    hg_floats to = HG_EVERY_LANE(hg_floats, HG_OUTLINE_ROWS);
    for (int k = 0; k < 3; k++) {
        const float dx = (float)triangle->sides[k].dx + 1e-6F; /* never 0 */
        const float dy = (float)triangle->sides[k].dy;
        const float room = (float)hg_scan_side_at(triangle, k, left, top) / HG_SUBPIXELS + (fabsf(dx) + fabsf(dy)) / 2;
        const hg_floats row = (__builtin_convertvector(HG_LANE_NUMBERS, hg_floats) * dy - room) * (1 / dx);
        const hg_integers is_top = HG_EVERY_LANE(hg_integers, -(triangle->sides[k].dx >= 0));
        from = (hg_floats)HG_SELECT(is_top & (row > from), row, from);
        to = (hg_floats)HG_SELECT(~is_top & (row < to), row, to);
    }

    hg_integers touched;
    from += 0.999F; /* to the first row at or after it */
    hg_outline_spans(&from, &to, &touched);
    *marks &= touched;
}

/* A triangle that may touch a marked pixel. */
struct meeting {
    uint32_t triangle, slot;
};

HG_INLINE void sample_meetings(const struct hg_sampler *sampler, const struct hg_scan_triangle *triangles,
                               const struct meeting *meetings, size_t count)
{
    if (sampler->batch) {
        for (size_t i = 0; i < count; i++)
            hg_sample_batch_add(sampler->batch, &triangles[meetings[i].triangle],
                                sampler->numbers.items[meetings[i].slot], sampler->arena);
        return;
    }
    for (const struct meeting *meeting = meetings; meeting < meetings + count; meeting++) {
        const struct hg_scan_triangle *triangle = &triangles[meeting->triangle];
        struct hg_sampled_pixel *pixel = &sampler->pixels.items[sampler->numbers.items[meeting->slot]];
        float sampled[HG_SAMPLES];
        hg_scan_sample(triangle, pixel->place, sampled);
        for (int s = 0; s < HG_SAMPLES; s += HG_SCAN_LANES)
            hg_scan_test(triangle->face, sampled + s, pixel->nearness + s, pixel->faces + s);
    }
}

/* Appends the marks of eight columns, eight rows at a time, so that one loop takes nearly all of them. */
HG_INLINE size_t list_meetings(const hg_integers *marks, struct meeting corner, struct meeting *meetings, size_t count)
{
    uint32_t rows = 0;
    for (int lane = 0; lane < HG_SCAN_LANES; lane++)
        rows |= (uint32_t)(*marks)[lane];

    while (rows) {
        const int top = HG_MIN(__builtin_ctz(rows), HG_OUTLINE_ROWS - CHAR_BIT);
        const hg_integers left = (*marks & (int32_t)rows) >> top;
        for (uint64_t square = hg_low_bytes(&left); square; square &= square - 1) {
            const uint32_t bit = (uint32_t)__builtin_ctzll(square);
            meetings[count++] = (struct meeting){corner.triangle, corner.slot + bit / CHAR_BIT * HG_OUTLINE_ROWS +
                                                                      (uint32_t)top + bit % CHAR_BIT};
        }
        rows &= ~((uint32_t)UINT8_MAX << top);
    }
    return count;
}

/* Finding the meetings is full of branches that go either way. Sampling has none, and so waits for a long list. */
HG_VECTORISED static void sample_triangles(const struct hg_sampler *sampler, const struct hg_scan_triangle *triangles,
                                           size_t triangle_count)
{
    const struct hg_rectangle area = sampler->outlines.area;
    struct meeting meetings[MEETINGS_AT_ONCE + HG_SCAN_LANES * HG_OUTLINE_ROWS];
    size_t count = 0;
    for (uint32_t t = 0; t < triangle_count; t++) {
        const struct hg_scan_triangle *triangle = &triangles[t];
        const int left = HG_MAX(triangle->low[0] >> HG_SUBPIXEL_BITS, area.left);
        const int right = HG_MIN((triangle->high[0] >> HG_SUBPIXEL_BITS) + 1, area.right);
        const uint32_t rows = hg_outline_rows((triangle->low[1] >> HG_SUBPIXEL_BITS) - area.top,
                                              (triangle->high[1] >> HG_SUBPIXEL_BITS) + 1 - area.top);
        for (int x = left; x < right; x += HG_SCAN_LANES) {
            hg_integers marks = HG_INTEGERS_AT(sampler->outlines.columns.items + (x - area.left)) & (int32_t)rows &
                                (HG_LANE_NUMBERS < right - x);
            if (!hg_any_lane(&marks))
                continue;

            keep_touched(triangle, x, area.top, &marks);
            count = list_meetings(&marks, (struct meeting){t, (uint32_t)slot_of(sampler, x, 0)}, meetings, count);
            if (count >= MEETINGS_AT_ONCE) {
                sample_meetings(sampler, triangles, meetings, count);
                count = 0;
            }
        }
    }
    sample_meetings(sampler, triangles, meetings, count);
}

/* Puts each sample with the first one that it would be coloured like. There is room for HG_SAMPLES more fragments. */
HG_INLINE void add_pixel(struct hg_contrast contrast, const struct hg_sampled_pixel *pixel, bool by_angle,
                         struct hg_fragment_list *fragments)
{
    uint32_t groups[HG_SAMPLES];
    uint32_t normals[HG_SAMPLES];
    for (int s = 0; s < HG_SAMPLES; s++) {
        const struct hg_look look = hg_seen_make(&contrast, pixel->faces[s], 0).look;
        groups[s] = look.group;
        normals[s] = look.normal;
    }

    size_t count = fragments->shares.count;
    for (uint32_t left = (1 << HG_SAMPLES) - 1; left; count++) {
        const int first = __builtin_ctz(left);
        const struct hg_seen leader = {pixel->faces[first], pixel->nearness[first], {groups[first], normals[first]}};
        uint32_t apart = 0;
#pragma GCC unroll 1
        for (int s = 0; s < HG_SAMPLES; s++) {
            const struct hg_seen sample = {pixel->faces[s], pixel->nearness[s], {groups[s], normals[s]}};
            apart |= (uint32_t)hg_are_apart(&contrast, leader, sample, by_angle) << s;
        }
        fragments->places.items[count] = pixel->place;
        fragments->faces.items[count] = leader.face;
        fragments->shares.items[count] = (uint8_t)__builtin_popcount(left & ~apart);
        left &= apart;
    }

    /* The tip of a sliver can hit the centre and no sample, and must not fill the pixel. */
    if (count > fragments->shares.count + 1 || hg_are_apart(&contrast, hg_seen_make(&contrast, pixel->centre_face, 0),
                                                            hg_seen_make(&contrast, pixel->faces[0], 0), by_angle))
        fragments->places.count = fragments->faces.count = fragments->shares.count = count;
}

HG_VECTORISED static void add_fragments(const struct hg_sampler *sampler, struct hg_fragment_list *fragments)
{
    struct hg_arena *arena = sampler->arena;
    for (size_t i = 0; i < sampler->pixels.count; i++) {
        if (!HG_RESERVE(arena, &fragments->places, HG_SAMPLES) || !HG_RESERVE(arena, &fragments->faces, HG_SAMPLES) ||
            !HG_RESERVE(arena, &fragments->shares, HG_SAMPLES))
            return;
        if (sampler->contrast.widest_chord > 0)
            add_pixel(sampler->contrast, &sampler->pixels.items[i], true, fragments);
        else
            add_pixel(sampler->contrast, &sampler->pixels.items[i], false, fragments);
    }
}

void hg_sample_outlines(struct hg_sampler *sampler, const struct hg_band *band, const struct hg_band_triangles *drawn,
                        struct hg_fragment_list *fragments)
{
    sampler->pixels.count = 0;
    if (sampler->outlines.area.left >= sampler->outlines.area.right ||
        !hg_outlines_mark(&sampler->outlines, &sampler->contrast, band, drawn->items, drawn->count, sampler->arena) ||
        !list_pixels(sampler, band))
        return;

    hg_layer_samples(sampler->layerer, sampler->pixels.items, sampler->pixels.count, drawn->items, drawn->layered);
    if (sampler->batch &&
        !hg_sample_batch_start(sampler->batch, sampler->pixels.items, sampler->pixels.count, sampler->arena))
        return;
    sample_triangles(sampler, drawn->items + drawn->layered, drawn->count - drawn->layered);
    if (!sampler->batch)
        add_fragments(sampler, fragments);
}

void hg_sample_batch_finish(struct hg_sampler sampler, const struct hg_sample_batch *batch,
                            struct hg_fragment_list *fragments)
{
    sampler.pixels.items = batch->pixels;
    sampler.pixels.count = batch->pixel_count;
    add_fragments(&sampler, fragments);
}
