/*
 * The last quad is taken first, and each goes under those so far. That gives the same picture, and once a pixel is
 * covered, the rest of its quads cost next to nothing.
 */
#include "stamp/blend.h"

#include "paint/ink.h"

#include <string.h>

enum { BAND_ROWS = 16, FETCH_AHEAD = 6 };

/* No more could show through this than rounds away. */
static const float covered = 0.9985F;

typedef float rgba __attribute__((vector_size(4 * sizeof(float)), aligned(sizeof(float))));

/* One thread's band. Each array has a value for each of its pixels. */
struct sheet {
    struct hg_arena memory;
    struct hg_rectangle area;
    rgba *paint;                  /* with alpha multiplied in */
    struct hg_mesh_depth *depths; /* these two if the meshes hide quads */
    float *behind;                /* the part of the paint's alpha that is between a pixel's two levels */
    float *stroke_levels, *veil;  /* these two if there are strokes */
};

struct hg_work {
    const struct hg_blending *blending;
    const struct hg_image *image;
    uint8_t *pixels;
    struct hg_rectangle inside;
    struct hg_buckets bands; /* the quads that reach each, the last first */
    struct hg_stroke_bands strokes;
    struct sheet *sheets;
    struct hg_run_list *veils; /* of each band */
};

/* A value that runs straight across the screen. It counts from the corner of a box, so that floats are enough. */
struct ramp {
    float per_x, per_y, at_origin;
};

/* A quad, as seen from the pixels. u and v are their ramps over that of 1 / w. */
struct mapping {
    struct ramp u, v, over_w, nearness;
    struct hg_rectangle box;
    const struct hg_stamp_level *levels[2];
    float coarser_share;
    rgba tint;
};

static struct hg_rectangle box_of(const struct hg_quad *quad, struct hg_rectangle area)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 4; k++) {
        const struct hg_screen_point corner = hg_quad_point(quad, (float)(k & 1), (float)(k >> 1));
        hg_box_include(&box, (struct hg_vec3){corner.x, corner.y, 0});
    }
    return (struct hg_rectangle){
        (int)hg_clamp(box.low.x - 0.5, area.left, area.right), (int)hg_clamp(box.low.y - 0.5, area.top, area.bottom),
        (int)hg_clamp(box.high.x + 1.5, area.left, area.right), (int)hg_clamp(box.high.y + 1.5, area.top, area.bottom)};
}

static struct ramp ramp_from(struct hg_vec3 row, double scale, struct hg_rectangle box)
{
    return (struct ramp){(float)(row.x * scale), (float)(row.y * scale),
                         (float)((row.x * (box.left + 0.5) + row.y * (box.top + 0.5) + row.z) * scale)};
}

/* Mixes two levels only around the size at which it changes from one to the other. */
static void choose_levels(const struct hg_stamp *stamp, const struct hg_quad *quad, struct mapping *mapping)
{
    const struct hg_screen_point ends[4] = {hg_quad_point(quad, 0, 0.5F), hg_quad_point(quad, 1, 0.5F),
                                            hg_quad_point(quad, 0.5F, 0), hg_quad_point(quad, 0.5F, 1)};
    const double across = stamp->levels[0].width / hg_screen_distance(ends[0], ends[1]);
    const double down = stamp->levels[0].height / hg_screen_distance(ends[2], ends[3]);
    const float texels = (float)hg_clamp(fmax(sqrt(across * down), 0.6 * fmax(across, down)), 1, 1e9);
    const float level = hg_clamp_float(log2f(texels) - 0.3F, 0, (float)stamp->level_count - 1);
    const float share = hg_saturate(3 * (level - (float)(int)level) - 1);
    mapping->levels[0] = &stamp->levels[(int)level + (share == 1)];
    mapping->levels[1] = mapping->levels[0] + 1;
    mapping->coarser_share = share < 1 ? share : 0;
}

/* False if the quad is seen edge on. */
static bool map_quad(const struct hg_work *work, const struct hg_quad *quad, struct hg_rectangle area,
                     struct mapping *mapping)
{
    const struct hg_vec3 across = {quad->across.x, quad->across.y, quad->across.w};
    const struct hg_vec3 down = {quad->down.x, quad->down.y, quad->down.w};
    const struct hg_vec3 origin = {quad->origin.x, quad->origin.y, quad->origin.w};
    const struct hg_vec3 rows[3] = {hg_cross(down, origin), hg_cross(origin, across), hg_cross(across, down)};
    const double determinant = hg_dot(across, rows[0]);
    if (!(fabs(determinant) > 1e-4 * origin.z * origin.z * origin.z))
        return false;

    const struct hg_vec3 nearness =
        hg_add_scaled(hg_add_scaled(hg_scale(rows[0], quad->across.nearness), rows[1], quad->down.nearness), rows[2],
                      quad->origin.nearness);
    const struct hg_rectangle box = box_of(quad, area);
    const float alpha = quad->tint[3];
    *mapping = (struct mapping){ramp_from(rows[0], 1 / determinant, box),
                                ramp_from(rows[1], 1 / determinant, box),
                                ramp_from(rows[2], 1 / determinant, box),
                                ramp_from(nearness, 1 / determinant, box),
                                .box = box,
                                .tint = {quad->tint[0] * alpha, quad->tint[1] * alpha, quad->tint[2] * alpha, alpha}};
    choose_levels(&work->blending->stamps[quad->stamp], quad, mapping);
    return true;
}

/* Between the four nearest texels. Off the texture, that is its clear rim. */
HG_INLINE rgba sample(const struct hg_stamp_level *level, float u, float v)
{
    const float x = hg_clamp_float(u * (float)level->width + 0.5F, 0, (float)level->width + 0.999F);
    const float y = hg_clamp_float(v * (float)level->height + 0.5F, 0, (float)level->height + 0.999F);
    const int column = (int)x;
    const int row = (int)y;
    rgba texels[4];
    const float *first = level->texels + (ptrdiff_t)4 * (row * (level->width + 2) + column);
    memcpy(texels, first, 2 * sizeof(rgba));
    memcpy(texels + 2, first + (ptrdiff_t)4 * (level->width + 2), 2 * sizeof(rgba));

    const rgba upper = texels[0] + (texels[1] - texels[0]) * (x - (float)column);
    const rgba lower = texels[2] + (texels[3] - texels[2]) * (x - (float)column);
    return upper + (lower - upper) * (y - (float)row);
}

HG_INLINE float ramp_at(struct ramp ramp, int column, int row)
{
    return ramp.at_origin + ramp.per_y * (float)row + ramp.per_x * (float)column;
}

/* The columns of a row, counted within the box, where u and v may be from 0 to 1. */
HG_INLINE struct hg_scan_span find_span(const struct mapping *mapping, int row)
{
    const int width = mapping->box.right - mapping->box.left;
    const float over_w[2] = {ramp_at(mapping->over_w, 0, row), ramp_at(mapping->over_w, width, row)};
    struct hg_interval within = {0, 1};
    for (int k = 0; k < 2; k++) {
        const struct ramp ramp = k ? mapping->v : mapping->u;
        const float slack = fabsf(ramp.per_x) + fabsf(ramp.per_y);
        const float ends[2] = {ramp_at(ramp, 0, row), ramp_at(ramp, width, row)};
        hg_interval_clip(&within, ends[0] + slack, ends[1] + slack);
        hg_interval_clip(&within, over_w[0] - ends[0] + slack, over_w[1] - ends[1] + slack);
    }
    return (struct hg_scan_span){(int)(within.from * width + 0.999), HG_MIN((int)(within.to * width + 1), width)};
}

/* The share of a pixel that is still open to paint at this nearness. */
HG_INLINE float room_at(const struct sheet *sheet, size_t at, float nearness)
{
    const float open = 1 - sheet->paint[at][3];
    if (!sheet->depths || nearness >= sheet->depths[at].near)
        return open;
    if (nearness < sheet->depths[at].far)
        return 0;
    return sheet->depths[at].far_share * (open + sheet->behind[at]) - sheet->behind[at];
}

HG_VECTORISED static void lay_quad(const struct mapping *shared, const struct sheet *own, size_t stride)
{
    const struct mapping mapping = *shared;
    const struct sheet sheet = *own;
    for (int row = 0; row < mapping.box.bottom - mapping.box.top; row++) {
        const struct hg_scan_span span = find_span(&mapping, row);
        const size_t first = (size_t)(mapping.box.top + row - sheet.area.top) * stride + (size_t)mapping.box.left;
        for (int column = span.from; column < span.to; column++) {
            const size_t at = first + (size_t)column;
            const float nearness = ramp_at(mapping.nearness, column, row);
            const float room = room_at(&sheet, at, nearness);
            if (room < 1 - covered)
                continue;

            const float w = 1 / ramp_at(mapping.over_w, column, row);
            const float u = ramp_at(mapping.u, column, row) * w;
            const float v = ramp_at(mapping.v, column, row) * w;
            rgba texel = sample(mapping.levels[0], u, v);
            if (mapping.coarser_share > 0)
                texel += (sample(mapping.levels[1], u, v) - texel) * mapping.coarser_share;
            texel *= mapping.tint;

            sheet.paint[at] += texel * room;
            if (sheet.depths && nearness < sheet.depths[at].near)
                sheet.behind[at] += texel[3] * room;
            if (sheet.veil && nearness > sheet.stroke_levels[at])
                sheet.veil[at] += texel[3] * (1 - sheet.veil[at]);
        }
    }
}

static uint8_t *pixel_at(const struct hg_work *work, const struct sheet *sheet, size_t at)
{
    return work->pixels + ((size_t)sheet->area.top * work->image->width + at) * work->image->channels;
}

static rgba colour_at(const struct hg_work *work, const struct sheet *sheet, size_t at)
{
    const uint8_t *pixel = pixel_at(work, sheet, at);
    const float alpha = work->image->channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
    return (rgba){pixel[0], pixel[1], pixel[2], UINT8_MAX} * (alpha / UINT8_MAX);
}

/*
 * A pixel on an outline is a mix already. Paint between its two levels hides only the far colour, or a halo of that
 * would be left. The far colour is taken from the deepest of the pixels next to it.
 */
static void uncover_outlines(const struct hg_work *work, const struct sheet *sheet, size_t count)
{
    const size_t width = work->image->width;
    for (size_t at = 0; at < count; at++) {
        if (sheet->behind[at] <= 0)
            continue;
        const size_t around[4] = {at - (at % width > 0), at + (at % width + 1 < width), at < width ? at : at - width,
                                  at + width < count ? at + width : at};
        size_t deepest = at;
        for (int k = 0; k < 4; k++)
            if (sheet->depths[around[k]].near < sheet->depths[deepest].near)
                deepest = around[k];

        const rgba change = (colour_at(work, sheet, at) - colour_at(work, sheet, deepest)) * sheet->behind[at];
        sheet->paint[at] += (rgba){change[0], change[1], change[2], 0};
        sheet->behind[at] = change[3]; /* the same for alpha, which must not yet change what is left of the pixel */
    }
}

static void print_sheet(const struct hg_work *work, const struct sheet *sheet, size_t count)
{
    for (size_t at = 0; at < count; at++) {
        if (sheet->paint[at][3] <= 0)
            continue;
        uint8_t *pixel = pixel_at(work, sheet, at);
        const rgba mixed = sheet->paint[at] + colour_at(work, sheet, at) * (1 - sheet->paint[at][3]);
        const float alpha = mixed[3] + (sheet->behind ? sheet->behind[at] : 0);
        const rgba straight = mixed / alpha;
        for (int c = 0; c < 3; c++)
            pixel[c] = hg_to_byte(straight[c]);
        if (work->image->channels == 4)
            pixel[3] = hg_to_byte(alpha);
    }
}

static void encode_veil(const struct sheet *sheet, size_t width, size_t count, struct hg_run_list *runs,
                        struct hg_arena *arena)
{
    for (size_t first = 0; first < count; first += width) {
        uint8_t last = 0;
        hg_run_list_row(runs, arena);
        for (size_t x = 0; x < width; x++) {
            const uint8_t hidden = hg_to_byte(sheet->veil[first + x]);
            if (hidden != last)
                hg_run_list_set(runs, (uint32_t)x, hidden ? hidden : HG_NONE, arena);
            last = hidden;
        }
    }
}

static void clear_sheet(const struct hg_work *work, size_t band, struct sheet *sheet, size_t count)
{
    const struct hg_blending *blending = work->blending;
    const size_t width = work->image->width;
    memset(sheet->paint, 0, count * sizeof *sheet->paint);
    if (sheet->depths) {
        memset(sheet->behind, 0, count * sizeof *sheet->behind);
        for (int y = sheet->area.top; y < sheet->area.bottom; y++)
            hg_mesh_depths(blending->mesh, blending->camera, blending->faces, y,
                           sheet->depths + (size_t)(y - sheet->area.top) * width);
    }
    if (sheet->veil)
        hg_stroke_levels(&work->strokes, band, (int)width, sheet->stroke_levels, sheet->veil);
}

static void blend_band(struct hg_work *work, size_t band, int thread)
{
    const struct hg_bucket quads = hg_buckets_get(&work->bands, band);
    const struct hg_quad *all = work->blending->quads->items;
    const size_t width = work->image->width;
    const int top = (int)band * BAND_ROWS;
    struct sheet *sheet = &work->sheets[thread];
    sheet->area = (struct hg_rectangle){0, top, (int)width, HG_MIN(top + BAND_ROWS, (int)work->image->height)};
    const size_t count = width * (size_t)(sheet->area.bottom - top);
    if (quads.count)
        clear_sheet(work, band, sheet, count);
    if (sheet->veil)
        memset(sheet->veil, 0, count * sizeof *sheet->veil);

    for (size_t i = 0; i < quads.count; i++) {
        const struct hg_quad *later = &all[quads.items[HG_MIN(i + FETCH_AHEAD, quads.count - 1)]];
        __builtin_prefetch(later);
        __builtin_prefetch(&later->stamp);
        struct mapping mapping;
        if (map_quad(work, &all[quads.items[i]], hg_rectangle_within(sheet->area, work->inside), &mapping))
            lay_quad(&mapping, sheet, width);
    }

    if (quads.count && sheet->depths)
        uncover_outlines(work, sheet, count);
    if (quads.count)
        print_sheet(work, sheet, count);
    if (sheet->veil)
        encode_veil(sheet, width, count, &work->veils[band], &sheet->memory);
}

static struct hg_buckets bin_quads(const struct hg_work *work, size_t band_count, struct hg_arena *scratch)
{
    const struct hg_quads *quads = work->blending->quads;
    const uint32_t *order = hg_quads_sort(quads, scratch);
    struct reach {
        uint16_t first, end;
    } *reaches = HG_NEW(scratch, struct reach, quads->count);
    for (size_t i = 0; reaches && i < quads->count; i++) {
        const struct hg_rectangle box = box_of(&quads->items[i], work->inside);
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

static struct sheet make_sheet(const struct hg_blending *blending, struct hg_arena *scratch)
{
    const size_t count = (size_t)BAND_ROWS * blending->camera->width;
    struct sheet sheet = {.paint = HG_NEW_RAW(scratch, rgba, count)};
    if (blending->faces) {
        sheet.depths = HG_NEW_RAW(scratch, struct hg_mesh_depth, count);
        sheet.behind = HG_NEW_RAW(scratch, float, count);
    }
    if (blending->inked.strokes) {
        sheet.stroke_levels = HG_NEW_RAW(scratch, float, count);
        sheet.veil = HG_NEW_RAW(scratch, float, count);
    }
    return sheet;
}

struct hg_runs hg_quads_blend(const struct hg_blending *blending, const struct hg_colour_image *colour, uint8_t *pixels,
                              struct hg_arena *arena)
{
    const size_t band_count = (colour->image.height + BAND_ROWS - 1) / BAND_ROWS;
    struct hg_arena scratch = {0};
    struct hg_work work = {blending, &colour->image, .inside = hg_colour_inside(colour),
                           .sheets = HG_NEW(&scratch, struct sheet, (size_t)blending->threads),
                           .veils = HG_NEW(&scratch, struct hg_run_list, band_count)};
    work.pixels = pixels;
    work.bands = bin_quads(&work, band_count, &scratch);
    if (blending->inked.strokes)
        work.strokes = hg_stroke_bands_make(blending->inked, blending->camera, BAND_ROWS, &scratch);
    for (int i = 0; i < blending->threads && !scratch.failed; i++)
        work.sheets[i] = make_sheet(blending, &scratch);

    struct hg_run_list veil = {0};
    if (!scratch.failed) {
        hg_parallel(blend_band, &work, band_count, blending->threads);
        for (int i = 0; i < blending->threads; i++)
            hg_arena_adopt(&scratch, &work.sheets[i].memory);
    }
    for (size_t band = 0; band < band_count && !scratch.failed; band++)
        hg_run_list_append(&veil, &work.veils[band], arena);

    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return hg_run_list_finish(&veil, colour->image.width, arena);
}
