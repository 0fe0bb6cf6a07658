#include "stamp/blend.h"

#include "paint/formulas.h"
#include "paint/ink.h"
#include "stamp/gl_blend.h"
#include "stamp/layer.h"

#include <string.h>

enum { BAND_ROWS = 16, FETCH_AHEAD = 6 };

struct blend_worker {
    struct hg_paint_layer layer;
    struct hg_arena memory;
};

struct blend_work {
    const struct hg_blending *blending;
    const struct hg_image *image;
    uint8_t *pixels;
    struct hg_meshes_seen meshes;
    const struct hg_quad_plan *plans;
    struct hg_buckets bands; /* the quads that reach each, the last first */
    struct hg_stroke_bands strokes;
    struct blend_worker *workers;
    struct hg_run_list *veils; /* of each band */
};

/* A pixel's colour from 0 to 1, with alpha multiplied in. */
static float channel_at(const uint8_t *pixel, uint32_t channels, int channel)
{
    const float alpha = channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
    return channel < 3 ? alpha * (float)pixel[channel] / UINT8_MAX : alpha;
}

static size_t width_of(struct hg_rectangle area)
{
    return (size_t)(area.right - area.left);
}

/* Where an area's pixel number `at` is among an image's bytes. */
static size_t offset_of(struct hg_rectangle area, const struct hg_image *image, size_t at)
{
    return ((size_t)area.top + at / width_of(area)) * hg_image_row_size(image) +
           ((size_t)area.left + at % width_of(area)) * image->channels;
}

/* From `at` on, or `count` if there is none. Nearly all the values are 0. */
HG_VECTORISED static size_t next_above_zero(const float *values, size_t at, size_t count)
{
    for (; at + HG_LANES <= count; at += HG_LANES) {
        const hg_integers is_above = HG_LANES_AT(values + at) > 0;
        if (hg_any_lane(&is_above))
            break;
    }
    while (at < count && !(values[at] > 0))
        at++;
    return at;
}

/*
 * A pixel on an outline is a mix already. Paint between its two levels hides only the far colour, or a halo of that
 * would be left. The far colour is taken from the deepest of the pixels next to it, which may be bare only if the
 * far level is.
 */
static void uncover_outlines(const struct hg_paint_layer *layer, const struct hg_image *image)
{
    const size_t width = width_of(layer->area);
    const size_t count = width * (size_t)(layer->area.bottom - layer->area.top);
    const uint32_t channels = image->channels;
    for (size_t at = next_above_zero(layer->behind, 0, count); at < count;
         at = next_above_zero(layer->behind, at + 1, count)) {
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
                behind * far_difference(channel_at(image->pixels + offset_of(layer->area, image, at), channels, c),
                                        channel_at(image->pixels + offset_of(layer->area, image, deepest), channels, c),
                                        layer->depths.far_share[at]);
    }
}

HG_VECTORISED static void print_on_opaque(const struct hg_paint_layer *layer, size_t first, uint8_t *restrict pixels,
                                          size_t count)
{
    const float *const paint[4] = {layer->paint[0] + first, layer->paint[1] + first, layer->paint[2] + first,
                                   layer->paint[3] + first};
    for (size_t at = 0; at < count; at++)
        for (size_t c = 0; c < 3; c++)
            pixels[3 * at + c] =
                hg_to_byte(paint[c][at] + (float)pixels[3 * at + c] * (1 - paint[3][at]) * (1.0F / UINT8_MAX));
}

static void print_on_clear(const struct hg_paint_layer *layer, size_t first, uint8_t *pixels, size_t count)
{
    for (size_t at = first; at < first + count; at++, pixels += 4) {
        const float left = 1 - layer->paint[3][at];
        if (left == 1)
            continue;
        const float alpha = 1 - left + left * channel_at(pixels, 4, 3) + (layer->behind ? layer->behind[at] : 0);
        for (int c = 0; c < 3; c++)
            pixels[c] = hg_to_byte((layer->paint[c][at] + left * channel_at(pixels, 4, c)) / alpha);
        pixels[3] = hg_to_byte(alpha);
    }
}

void hg_veil_encode(const float *veil, struct hg_rectangle area, uint32_t width, struct hg_run_list *runs,
                    struct hg_arena *arena)
{
    const size_t count = width_of(area);
    for (int y = area.top; y < area.bottom; y++, veil += count) {
        hg_run_list_row(runs, arena);
        for (size_t at = next_above_zero(veil, 0, count); at < count; at = next_above_zero(veil, at, count)) {
            for (; at < count && veil[at] > 0; at++) {
                const uint8_t hidden = hg_to_byte(veil[at]);
                hg_run_list_set(runs, (uint32_t)area.left + (uint32_t)at, hidden ? hidden : HG_NONE, arena);
            }
            if ((size_t)area.left + at < width)
                hg_run_list_set(runs, (uint32_t)area.left + (uint32_t)at, HG_NONE, arena);
        }
    }
}

/* A band's rows, and the columns that its quads reach, with one more on each side. */
static struct hg_rectangle area_of(const struct blend_work *work, size_t band, struct hg_bucket quads)
{
    const int top = (int)band * BAND_ROWS;
    int left = quads.count ? HG_MAX_PICTURE_SIDE : 0;
    int right = 0;
    for (size_t i = 0; i < quads.count; i++) {
        left = HG_MIN(left, work->plans[quads.items[i]].box.left - 1);
        right = HG_MAX(right, work->plans[quads.items[i]].box.right + 1);
    }
    return hg_rectangle_within((struct hg_rectangle){left, top, right, top + BAND_ROWS},
                               (struct hg_rectangle){0, 0, (int)work->image->width, (int)work->image->height});
}

static void clear_layer(const struct blend_work *work, const struct hg_paint_layer *layer)
{
    const size_t size = width_of(layer->area) * (size_t)(layer->area.bottom - layer->area.top) * sizeof(float);
    for (int c = 0; c < 4; c++)
        memset(layer->paint[c], 0, size);
    if (layer->behind) {
        memset(layer->behind, 0, size);
        hg_mesh_depths_find(&work->meshes, layer->area, layer->depths);
    }
    if (layer->veil) {
        hg_stroke_levels(&work->strokes, layer->area, layer->stroke_levels, layer->veil);
        memset(layer->veil, 0, size);
    }
}

static void print_layer(const struct blend_work *work, const struct hg_paint_layer *layer)
{
    const size_t width = width_of(layer->area);
    if (layer->behind)
        uncover_outlines(layer, work->image);
    for (size_t first = 0; first < width * (size_t)(layer->area.bottom - layer->area.top); first += width) {
        uint8_t *pixels = work->pixels + offset_of(layer->area, work->image, first);
        if (work->image->channels == 3)
            print_on_opaque(layer, first, pixels, width);
        else
            print_on_clear(layer, first, pixels, width);
    }
}

static void blend_band(void *shared, size_t band, int thread)
{
    struct blend_work *work = shared;
    const struct hg_bucket quads = hg_buckets_get(&work->bands, band);
    const struct hg_quad *all = work->blending->quads->items;
    struct hg_paint_layer *layer = &work->workers[thread].layer;
    layer->area = area_of(work, band, quads);
    if (quads.count)
        clear_layer(work, layer);

    for (size_t i = 0; i < quads.count; i++) {
        const struct hg_quad *quad = &all[quads.items[i]];
        const uint32_t later = quads.items[HG_MIN(i + FETCH_AHEAD, quads.count - 1)];
        __builtin_prefetch(&all[later]);
        __builtin_prefetch(&all[later].stamp);
        __builtin_prefetch(&work->plans[later]);
        hg_layer_add(layer, &work->blending->stamps[quad->stamp], quad, &work->plans[quads.items[i]]);
    }

    print_layer(work, layer);
    if (layer->veil)
        hg_veil_encode(layer->veil, layer->area, work->image->width, &work->veils[band], &work->workers[thread].memory);
}

static const struct hg_quad_plan *plan_quads(const struct hg_blending *blending, struct hg_rectangle inside,
                                             struct hg_arena *scratch)
{
    struct hg_quad_plan *plans = HG_NEW_RAW(scratch, struct hg_quad_plan, blending->quads->count);
    for (size_t i = 0; plans && i < blending->quads->count; i++) {
        const struct hg_quad *quad = &blending->quads->items[i];
        plans[i] =
            (struct hg_quad_plan){hg_quad_box(quad, inside), hg_quad_levels(&blending->stamps[quad->stamp], quad)};
    }
    return plans;
}

static struct hg_buckets bin_quads(const struct blend_work *work, size_t band_count, struct hg_arena *scratch)
{
    const struct hg_quads *quads = work->blending->quads;
    const uint32_t *order = hg_quads_sort(quads, scratch);
    struct quad_reach {
        uint16_t first, end;
    } *reaches = HG_NEW(scratch, struct quad_reach, quads->count);
    for (size_t i = 0; reaches && work->plans && i < quads->count; i++) {
        const struct hg_rectangle box = work->plans[i].box;
        if (box.left < box.right && box.top < box.bottom)
            reaches[i] =
                (struct quad_reach){(uint16_t)(box.top / BAND_ROWS), (uint16_t)((box.bottom - 1) / BAND_ROWS + 1)};
    }

    struct hg_buckets bands = hg_buckets_start(band_count, scratch);
    while (!scratch->failed && hg_buckets_pass(&bands, scratch))
        for (size_t i = quads->count; i-- > 0;)
            for (size_t band = reaches[order[i]].first; band < reaches[order[i]].end; band++)
                hg_buckets_add(&bands, band, order[i]);
    return bands;
}

struct hg_meshes_seen hg_blending_meshes(const struct hg_blending *blending, struct hg_arena *arena)
{
    if (!blending->faces)
        return (struct hg_meshes_seen){0};
    return (struct hg_meshes_seen){blending->mesh, blending->camera, blending->faces,
                                   hg_faces_slopes(blending->mesh, blending->camera, &blending->faces->runs, arena)};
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
    struct blend_work work = {blending,
                              &colour->image,
                              .meshes = hg_blending_meshes(blending, &scratch),
                              .plans = plan_quads(blending, hg_colour_inside(colour), &scratch),
                              .workers = HG_NEW(&scratch, struct blend_worker, (size_t)blending->threads),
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
