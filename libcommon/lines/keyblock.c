#include "lines/keyblock.h"

#include "base/buckets.h"
#include "base/parallel.h"
#include "paint/formulas.h"
#include "raster/scan.h"

#include <string.h>

enum { BAND_ROWS = 32 };

/* The paper's tooth, in thousandths of the picture. */
static const double tooth_size = 1.7;

/* The block over one band of rows. */
struct plate {
    struct hg_rectangle area;
    uint8_t *coverage;
    uint32_t *objects; /* where coverage is above 0 */
};

struct hg_work {
    const struct hg_keyblock *block;
    const struct hg_colour_image *colour;
    uint8_t *pixels;
    uint32_t *strip_of_rib;
    struct hg_buckets bins; /* the ribs whose quadrilateral, with the next rib, reaches each band */
    struct plate *plates;   /* one for each thread */
};

struct hg_rectangle hg_piece_reach(const struct hg_rib ribs[2], struct hg_rectangle within)
{
    const float extent = 1 + fmaxf(ribs[0].half_width * glms_vec2_norm(ribs[0].across),
                                   ribs[1].half_width * glms_vec2_norm(ribs[1].across));
    const vec2s low = glms_vec2_minv(ribs[0].centre, ribs[1].centre);
    const vec2s high = glms_vec2_maxv(ribs[0].centre, ribs[1].centre);
    return (struct hg_rectangle){(int)hg_clamp(low.x - extent + 0.5F, within.left, within.right),
                                 (int)hg_clamp(low.y - extent + 0.5F, within.top, within.bottom),
                                 (int)hg_clamp(high.x + extent + 0.5F, within.left, within.right),
                                 (int)hg_clamp(high.y + extent + 0.5F, within.top, within.bottom)};
}

static float cover(const struct hg_piece *quad, vec2s pixel)
{
    const struct hg_rib *ribs = quad->ribs;
    const vec2s from_start = glms_vec2_sub(pixel, ribs[0].centre);
    const vec2s from_end = glms_vec2_sub(pixel, ribs[1].centre);
    const float t = hg_saturate(glms_vec2_dot(from_start, quad->direction) / quad->length);
    const float half_width = quad->half_widths[0] + (quad->half_widths[1] - quad->half_widths[0]) * t;
    const float aside = glms_vec2_cross(quad->direction, from_start);

    /* Beyond a rib, the next quadrilateral takes over, or else the end is round. */
    const bool before = glms_vec2_cross(from_start, ribs[0].across) < 0;
    const bool after = glms_vec2_cross(from_end, ribs[1].across) > 0;
    if ((before && !quad->round[0]) || (after && !quad->round[1]))
        return 0;
    const float distance = before || after ? glms_vec2_norm(before ? from_start : from_end) : fabsf(aside);

    const float coverage = across_line(distance, half_width);
    if (!quad->texture || coverage <= 0)
        return coverage;
    const vec2s place = {{ribs[0].along + (ribs[1].along - ribs[0].along) * t, 0.5F + 0.5F * aside / half_width}};
    return coverage *
           hg_texture_ink(quad->texture, place, (vec2s){{1 / quad->strip->stroke_length, 0.5F / half_width}});
}

struct hg_piece hg_piece_at(const struct hg_keyblock *block, const struct hg_strip *strip, uint32_t rib)
{
    const struct hg_rib *ribs = &block->strips->ribs.items[rib];
    const struct hg_brush *brush = &block->brushes[strip->object];
    struct hg_piece quad = {.ribs = ribs,
                            .strip = strip,
                            .texture = strip->is_hidden ? NULL : brush->texture,
                            .round = {rib == strip->first, rib + 2 == strip->first + strip->count},
                            .length = glms_vec2_distance(ribs[0].centre, ribs[1].centre),
                            .opacity = strip->is_hidden ? (float)hg_brush_hidden_opacity(brush) : 1};
    quad.direction = glms_vec2_divs(glms_vec2_sub(ribs[1].centre, ribs[0].centre), quad.length);
    for (int i = 0; i < 2; i++)
        quad.half_widths[i] = ribs[i].half_width * glms_vec2_cross(quad.direction, ribs[i].across);
    return quad;
}

double hg_keyblock_cells(const struct hg_keyblock *block)
{
    return 1 / (tooth_size * block->unit);
}

static void cut_quad(const struct hg_work *work, uint32_t rib, struct plate *plate)
{
    const struct hg_strip *strip = &work->block->strips->strips.items[work->strip_of_rib[rib]];
    const struct hg_piece quad = hg_piece_at(work->block, strip, rib);
    const struct hg_rectangle box = hg_piece_reach(quad.ribs, plate->area);
    for (int y = box.top; y < box.bottom; y++) {
        const size_t row = (size_t)(y - plate->area.top) * work->colour->image.width;
        for (int x = box.left; x < box.right; x++) {
            const uint8_t coverage =
                hg_to_byte(quad.opacity * cover(&quad, (vec2s){{(float)x + 0.5F, (float)y + 0.5F}}));
            if (coverage > plate->coverage[row + (size_t)x]) {
                plate->coverage[row + (size_t)x] = coverage;
                plate->objects[row + (size_t)x] = strip->object;
            }
        }
    }
}

static void ink_pixel(const struct hg_work *work, int x, int y, float coverage, const struct hg_brush *brush)
{
    const struct hg_image *image = &work->colour->image;
    const float *window = work->colour->window;
    uint8_t *pixel = work->pixels + (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels;

    float opacity =
        coverage * within_window((float)x, window[0], window[2]) * within_window((float)y, window[1], window[3]);
    opacity *= hg_veil_opening(&work->block->veil, x, y);
    if (brush->settings.grain > 0) {
        const double cells = hg_keyblock_cells(work->block);
        opacity *= ink_taken((float)brush->settings.grain, (x + 0.5) * cells, (y + 0.5) * cells);
    }

    const float under = (image->channels == 4 ? (float)pixel[3] / UINT8_MAX : 1) * (1 - opacity);
    if (opacity + under <= 0)
        return;
    for (int channel = 0; channel < 3; channel++)
        pixel[channel] =
            hg_to_byte(inked_over(brush->colour.raw[channel], opacity, (float)pixel[channel] / UINT8_MAX, under));
    if (image->channels == 4)
        pixel[3] = hg_to_byte(opacity + under);
}

static void print_band(struct hg_work *work, size_t band, int thread)
{
    const struct hg_image *image = &work->colour->image;
    const struct hg_bucket ribs = hg_buckets_get(&work->bins, band);
    struct plate *plate = &work->plates[thread];
    const int top = (int)band * BAND_ROWS;
    if (!ribs.count)
        return;

    plate->area = (struct hg_rectangle){0, top, (int)image->width, HG_MIN(top + BAND_ROWS, (int)image->height)};
    memset(plate->coverage, 0, (size_t)BAND_ROWS * image->width);
    for (size_t i = 0; i < ribs.count; i++)
        cut_quad(work, ribs.items[i], plate);

    for (int y = top; y < plate->area.bottom; y++) {
        const size_t row = (size_t)(y - top) * image->width;
        const uint8_t *coverage = plate->coverage + row;
        for (int x = 0; x < plate->area.right; x++)
            if (coverage[x])
                ink_pixel(work, x, y, (float)coverage[x] / UINT8_MAX,
                          &work->block->brushes[plate->objects[row + (size_t)x]]);
    }
}

static void bin_quads(struct hg_work *work)
{
    const struct hg_strips *strips = work->block->strips;
    const struct hg_rectangle picture = {0, 0, (int)work->colour->image.width, (int)work->colour->image.height};
    for (uint32_t s = 0; s < strips->strips.count; s++) {
        const struct hg_strip strip = strips->strips.items[s];
        for (uint32_t rib = strip.first; rib + 1 < strip.first + strip.count; rib++) {
            const struct hg_rectangle box = hg_piece_reach(&strips->ribs.items[rib], picture);
            work->strip_of_rib[rib] = s;
            for (int band = box.top / BAND_ROWS; band * BAND_ROWS < box.bottom; band++)
                hg_buckets_add(&work->bins, (size_t)band, rib);
        }
    }
}

bool hg_keyblock_print(const struct hg_keyblock *block, const struct hg_colour_image *colour, uint8_t *pixels,
                       struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const size_t band_count = (colour->image.height + BAND_ROWS - 1) / BAND_ROWS;
    struct plate plates[HG_MAX_THREADS];
    struct hg_work work = {
        .block = block, .colour = colour, .bins = hg_buckets_start(band_count, &scratch), .plates = plates};
    work.pixels = pixels;
    work.strip_of_rib = HG_NEW_RAW(&scratch, uint32_t, block->strips->ribs.count);
    for (int i = 0; i < block->threads; i++) {
        plates[i].coverage = HG_NEW_RAW(&scratch, uint8_t, (size_t)BAND_ROWS * colour->image.width);
        plates[i].objects = HG_NEW_RAW(&scratch, uint32_t, (size_t)BAND_ROWS * colour->image.width);
    }
    while (!scratch.failed && hg_buckets_pass(&work.bins, &scratch))
        bin_quads(&work);

    const bool ok = hg_arena_ok(&scratch, error);
    if (ok)
        hg_parallel(print_band, &work, band_count, block->threads);
    hg_arena_free(&scratch);
    return ok;
}
