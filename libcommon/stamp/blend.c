#include "stamp/blend.h"

#include "paint/formulas.h"
#include "paint/ink.h"
#include "stamp/gl_blend.h"
#include "stamp/layer.h"

#include <string.h>

enum { BAND_ROWS = 16, FETCH_AHEAD = 6 };

struct worker {
    struct hg_paint_layer layer;
    struct hg_arena memory;
};

struct hg_work {
    const struct hg_blending *blending;
    const struct hg_image *image;
    uint8_t *pixels;
    struct hg_rectangle inside;
    struct hg_buckets bands; /* the quads that reach each, the last first */
    struct hg_stroke_bands strokes;
    struct worker *workers;
    struct hg_run_list *veils; /* of each band */
};

/* A pixel's colour from 0 to 1, with alpha multiplied in. */
static float channel_at(const uint8_t *pixel, uint32_t channels, int channel)
{
    const float alpha = channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
    return channel < 3 ? alpha * (float)pixel[channel] / UINT8_MAX : alpha;
}

/*
 * A pixel on an outline is a mix already. Paint between its two levels hides only the far colour, or a halo of that
 * would be left. The far colour is taken from the deepest of the pixels next to it, which may be bare only if the
 * far level is.
 */
static void uncover_outlines(const struct hg_paint_layer *layer, const uint8_t *pixels, uint32_t channels, size_t count)
{
    const size_t width = (size_t)layer->area.right;
    for (size_t at = 0; at < count; at++) {
        if (layer->behind[at] <= 0)
            continue;
        const size_t around[4] = {at - (at % width > 0), at + (at % width + 1 < width), at < width ? at : at - width,
                                  at + width < count ? at + width : at};
        size_t deepest = at;
        for (int k = 0; k < 4; k++)
            if (layer->depths.near[around[k]] < layer->depths.near[deepest] &&
                (isinf(layer->depths.far[at]) || !isinf(layer->depths.near[around[k]])))
                deepest = around[k];

        /* Alpha's change is kept apart, since the paint's own still has to say what is left of the pixel. */
        const float behind = layer->behind[at];
        layer->behind[at] = 0;
        for (int c = 0; c < 4; c++)
            (c < 3 ? layer->paint[c] : layer->behind)[at] +=
                behind * far_difference(channel_at(pixels + at * channels, channels, c),
                                        channel_at(pixels + deepest * channels, channels, c),
                                        layer->depths.far_share[at]);
    }
}

HG_VECTORISED static void print_on_opaque(const struct hg_paint_layer *layer, uint8_t *restrict pixels, size_t count)
{
    const float *const paint[4] = {layer->paint[0], layer->paint[1], layer->paint[2], layer->paint[3]};
    for (size_t at = 0; at < count; at++)
        for (size_t c = 0; c < 3; c++)
            pixels[3 * at + c] =
                hg_to_byte(paint[c][at] + (float)pixels[3 * at + c] * (1 - paint[3][at]) * (1.0F / UINT8_MAX));
}

static void print_on_clear(const struct hg_paint_layer *layer, uint8_t *pixels, size_t count)
{
    for (size_t at = 0; at < count; at++, pixels += 4) {
        const float left = 1 - layer->paint[3][at];
        if (left == 1)
            continue;
        const float alpha = 1 - left + left * channel_at(pixels, 4, 3) + (layer->behind ? layer->behind[at] : 0);
        for (int c = 0; c < 3; c++)
            pixels[c] = hg_to_byte((layer->paint[c][at] + left * channel_at(pixels, 4, c)) / alpha);
        pixels[3] = hg_to_byte(alpha);
    }
}

void hg_veil_encode(const float *veil, size_t width, size_t count, struct hg_run_list *runs, struct hg_arena *arena)
{
    for (size_t first = 0; first < count; first += width) {
        uint8_t last = 0;
        hg_run_list_row(runs, arena);
        for (size_t x = 0; x < width; x++) {
            const uint8_t hidden = hg_to_byte(veil[first + x]);
            if (hidden != last)
                hg_run_list_set(runs, (uint32_t)x, hidden ? hidden : HG_NONE, arena);
            last = hidden;
        }
    }
}

static void clear_layer(const struct hg_work *work, size_t band, const struct hg_paint_layer *layer, size_t count)
{
    const struct hg_blending *blending = work->blending;
    for (int c = 0; c < 4; c++)
        memset(layer->paint[c], 0, count * sizeof(float));
    if (layer->behind) {
        memset(layer->behind, 0, count * sizeof(float));
        hg_mesh_depths_find(blending->mesh, blending->camera, blending->faces, layer->area, layer->depths);
    }
    if (layer->veil)
        hg_stroke_levels(&work->strokes, band, layer->area.right, layer->stroke_levels, layer->veil);
}

static void blend_band(struct hg_work *work, size_t band, int thread)
{
    const struct hg_bucket quads = hg_buckets_get(&work->bands, band);
    const struct hg_quad *all = work->blending->quads->items;
    const struct hg_image *image = work->image;
    const int top = (int)band * BAND_ROWS;
    struct hg_paint_layer *layer = &work->workers[thread].layer;
    layer->area = (struct hg_rectangle){0, top, (int)image->width, HG_MIN(top + BAND_ROWS, (int)image->height)};
    const size_t count = image->width * (size_t)(layer->area.bottom - top);
    if (quads.count)
        clear_layer(work, band, layer, count);
    if (layer->veil)
        memset(layer->veil, 0, count * sizeof(float));

    for (size_t i = 0; i < quads.count; i++) {
        const struct hg_quad *quad = &all[quads.items[i]];
        const struct hg_quad *later = &all[quads.items[HG_MIN(i + FETCH_AHEAD, quads.count - 1)]];
        __builtin_prefetch(later);
        __builtin_prefetch(&later->stamp);
        hg_layer_add(layer, &work->blending->stamps[quad->stamp], quad, hg_rectangle_within(layer->area, work->inside));
    }

    uint8_t *pixels = work->pixels + (size_t)top * hg_image_row_size(image);
    if (quads.count && layer->behind)
        uncover_outlines(layer, pixels, image->channels, count);
    if (quads.count && image->channels == 3)
        print_on_opaque(layer, pixels, count);
    else if (quads.count)
        print_on_clear(layer, pixels, count);
    if (layer->veil)
        hg_veil_encode(layer->veil, image->width, count, &work->veils[band], &work->workers[thread].memory);
}

static struct hg_buckets bin_quads(const struct hg_work *work, size_t band_count, struct hg_arena *scratch)
{
    const struct hg_quads *quads = work->blending->quads;
    const uint32_t *order = hg_quads_sort(quads, scratch);
    struct reach {
        uint16_t first, end;
    } *reaches = HG_NEW(scratch, struct reach, quads->count);
    for (size_t i = 0; reaches && i < quads->count; i++) {
        const struct hg_rectangle box = hg_quad_box(&quads->items[i], work->inside);
        if (box.left < box.right && box.top < box.bottom)
            reaches[i] = (struct reach){(uint16_t)(box.top / BAND_ROWS), (uint16_t)((box.bottom - 1) / BAND_ROWS + 1)};
    }

    struct hg_buckets bands = hg_buckets_start(band_count, scratch);
    while (!scratch->failed && hg_buckets_pass(&bands, scratch))
        for (size_t i = quads->count; i-- > 0;)
            for (size_t band = reaches[order[i]].first; band < reaches[order[i]].end; band++)
                hg_buckets_add(&bands, band, order[i]);
    return bands;
}

static struct hg_paint_layer make_layer(const struct hg_blending *blending, struct hg_arena *scratch)
{
    /* The odd length also keeps the arrays from sharing the same few sets of the cache. */
    const size_t count = (size_t)BAND_ROWS * blending->camera->width + (size_t)10 * HG_SCAN_LANES;
    struct hg_paint_layer layer = {0};
    for (int c = 0; c < 4; c++)
        layer.paint[c] = HG_NEW(scratch, float, count);
    if (blending->faces) {
        layer.depths = (struct hg_mesh_depths){HG_NEW(scratch, float, count), HG_NEW(scratch, float, count),
                                               HG_NEW(scratch, float, count)};
        layer.behind = HG_NEW(scratch, float, count);
    }
    if (blending->inked.strokes) {
        layer.stroke_levels = HG_NEW(scratch, float, count);
        layer.veil = HG_NEW(scratch, float, count);
    }
    return layer;
}

struct hg_runs hg_quads_blend(const struct hg_blending *blending, const struct hg_colour_image *colour, uint8_t *pixels,
                              struct hg_arena *arena)
{
    if (blending->gl)
        return hg_gl_quads_blend(blending, colour, pixels, arena);

    const size_t band_count = (colour->image.height + BAND_ROWS - 1) / BAND_ROWS;
    struct hg_arena scratch = {0};
    struct hg_work work = {blending, &colour->image, .inside = hg_colour_inside(colour),
                           .workers = HG_NEW(&scratch, struct worker, (size_t)blending->threads),
                           .veils = HG_NEW(&scratch, struct hg_run_list, band_count)};
    work.pixels = pixels;
    work.bands = bin_quads(&work, band_count, &scratch);
    if (blending->inked.strokes)
        work.strokes = hg_stroke_bands_make(blending->inked, blending->camera, BAND_ROWS, &scratch);
    for (int i = 0; i < blending->threads && !scratch.failed; i++)
        work.workers[i].layer = make_layer(blending, &scratch);

    struct hg_run_list veil = {0};
    if (!scratch.failed) {
        hg_parallel(blend_band, &work, band_count, blending->threads);
        for (int i = 0; i < blending->threads; i++)
            hg_arena_adopt(&scratch, &work.workers[i].memory);
    }
    for (size_t band = 0; band < band_count && !scratch.failed; band++)
        hg_run_list_append(&veil, &work.veils[band], arena);

    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return hg_run_list_finish(&veil, colour->image.width, arena);
}
