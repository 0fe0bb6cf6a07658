#include "raster/layering.h"

#include "base/parallel.h"

#include <string.h>

/* Loops run on past a span's end to a whole number of vectors, as a short span would be mostly odd pixels. */
enum { FLOAT_LANES = 8, BYTE_LANES = 32 };

/* Pixels of one row that a triangle has. */
struct hg_stretch {
    const struct hg_scan_triangle *triangle;
    uint32_t polygon;
    struct hg_scan_span span;
    uint32_t earlier; /* 1 + the stretch of the same polygon before this one, or 0 */
};

/* A triangle at one sampled pixel. */
struct hg_contender {
    float nearness[HG_SAMPLES]; /* 0 where it misses a sample */
    const struct hg_stretch *source;
    uint32_t in_band; /* a bit for each sample */
};

/* For each polygon, those that it lies over. */
static struct hg_buckets list_pairs(const struct hg_stacking *stacking, struct hg_arena *arena)
{
    const struct hg_layers *layers = &stacking->scene->layers;
    struct hg_buckets beneath = hg_buckets_start(layers->offset_count - 1, arena);
    while (hg_buckets_pass(&beneath, arena))
        for (uint32_t first = 0; first < beneath.count; first++)
            for (size_t i = layers->offsets[first]; i < layers->offsets[first + 1]; i++) {
                const uint32_t second = layers->seconds[i];
                const int verdict = hg_pair_verdict(stacking, layers->sides[i], first, second);
                if (verdict)
                    hg_buckets_add(&beneath, verdict > 0 ? second : first, verdict > 0 ? first : second);
            }
    return beneath;
}

/* A polygon that lies over many is likely to be the one that hides, so it is asked first. */
struct hg_layering hg_layering_make(const struct hg_stacking *stacking, double gain, struct hg_arena *arena)
{
    const struct hg_buckets beneath = list_pairs(stacking, arena);
    const size_t count = beneath.count;
    struct hg_buckets by_height = hg_buckets_start(count, arena);
    while (!arena->failed && hg_buckets_pass(&by_height, arena))
        for (uint32_t polygon = 0; polygon < count; polygon++)
            hg_buckets_add(&by_height, count - 1 - hg_buckets_get(&beneath, polygon).count, polygon);

    struct hg_buckets covers = hg_buckets_start(count, arena);
    while (!arena->failed && hg_buckets_pass(&covers, arena))
        for (size_t i = 0; i < count; i++) {
            const struct hg_bucket lower = hg_buckets_get(&beneath, by_height.items[i]);
            for (size_t k = 0; k < lower.count; k++)
                hg_buckets_add(&covers, lower.items[k], by_height.items[i]);
        }
    return (struct hg_layering){stacking, covers, gain};
}

/* A face at nearness n is within the band of the nearest, m, if n + absolute + relative n m reaches m. */
struct reach {
    float absolute, relative;
};

static struct reach reach_of(const struct hg_layering *layering, uint32_t face)
{
    const float band = (float)(hg_stacking_band(layering->stacking, face, 1) * layering->gain);
    return layering->stacking->camera->parallel ? (struct reach){.absolute = band} : (struct reach){.relative = band};
}

HG_INLINE bool is_in_band(struct reach reach, float nearness, float nearest)
{
    return nearness * (HG_SCAN_TIE * HG_SCAN_TIE + reach.relative * nearest) + reach.absolute >= nearest;
}

static void add_span(struct hg_layerer *layerer, const struct hg_scan_triangle *triangle, struct hg_scan_span span)
{
    const uint32_t polygon = layerer->layering->stacking->scene->mesh.polygons[triangle->face];
    if (span.from < span.to)
        HG_PUSH(layerer->arena, &layerer->spans, (struct hg_stretch){triangle, polygon, span, 0});
}

HG_VECTORISED static void raise_nearest(const struct hg_stretch *stretch, int y, float *restrict nearest)
{
    const struct hg_scan_triangle own = *stretch->triangle;
    const struct hg_scan_span span = stretch->span;
    const float at_start = (float)hg_slope_at(own.slope, span.from + 0.5, y + 0.5);
    const float per_x = (float)own.slope.per_x;
    const int end = span.from + (span.to - span.from + FLOAT_LANES - 1) / FLOAT_LANES * FLOAT_LANES;
    for (int x = span.from; x < end; x++) {
        const float nearness = hg_scan_keep(&own, at_start + per_x * (float)(x - span.from)) * (float)(x < span.to);
        nearest[x] = HG_MAX(nearest[x], nearness);
    }
}

HG_VECTORISED static void mark_in_band(const struct hg_stretch *stretch, struct reach reach, int y,
                                       const float *restrict nearest, uint8_t *restrict marks)
{
    const struct hg_scan_triangle own = *stretch->triangle;
    const struct hg_scan_span span = stretch->span;
    const float at_start = (float)hg_slope_at(own.slope, span.from + 0.5, y + 0.5);
    const float per_x = (float)own.slope.per_x;
    const int end = span.from + (span.to - span.from + BYTE_LANES - 1) / BYTE_LANES * BYTE_LANES;
    for (int x = span.from; x < end; x++)
        marks[x] = is_in_band(reach, hg_scan_keep(&own, at_start + per_x * (float)(x - span.from)), nearest[x]);
}

/* The first pixel of a span that has this mark, or its end. */
static int find_mark(const uint8_t *marks, int from, int to, uint8_t mark)
{
    const uint8_t *found = memchr(marks + from, mark, (size_t)(to - from));
    return found ? (int)(found - marks) : to;
}

/* Chains a stretch to the others of its polygon. */
static void add_stretch(struct hg_layerer *layerer, struct hg_stretch stretch)
{
    if (!HG_RESERVE(layerer->arena, &layerer->stretches, 1))
        return;
    stretch.earlier = layerer->notes[stretch.polygon];
    layerer->stretches.items[layerer->stretches.count++] = stretch;
    layerer->notes[stretch.polygon] = (uint32_t)layerer->stretches.count;
}

static void add_parts_in_band(struct hg_layerer *layerer, struct hg_stretch whole, int y)
{
    const int end = whole.span.to;
    mark_in_band(&whole, reach_of(layerer->layering, whole.triangle->face), y, layerer->nearest, layerer->marks);
    for (int x = find_mark(layerer->marks, whole.span.from, end, 1); x < end;
         x = find_mark(layerer->marks, whole.span.to, end, 1)) {
        whole.span = (struct hg_scan_span){x, find_mark(layerer->marks, x, end, 0)};
        add_stretch(layerer, whole);
    }
}

/* How far the two ends of a span are above a line that has this slope along the row. */
static struct hg_interval heights_of(const struct hg_stretch *stretch, int y, double per_x)
{
    const double xs[2] = {stretch->span.from + 0.5, stretch->span.to - 0.5};
    double heights[2];
    for (int k = 0; k < 2; k++)
        heights[k] = hg_slope_at(stretch->triangle->slope, xs[k], y + 0.5) - per_x * xs[k];
    return (struct hg_interval){HG_MIN(heights[0], heights[1]), HG_MAX(heights[0], heights[1])};
}

/*
 * Lists the parts of the spans that are within the band. Nearly flat paper is all close under one sloping line, the
 * ceiling. A span that is within the band even of that needs no look at its pixels.
 */
static void find_stretches(struct hg_layerer *layerer, int y, struct hg_scan_span all)
{
    const struct hg_stretch *spans = layerer->spans.items;
    const size_t count = layerer->spans.count;
    const struct hg_stretch *longest = spans;
    for (size_t i = 1; i < count; i++)
        if (spans[i].span.to - spans[i].span.from > longest->span.to - longest->span.from)
            longest = &spans[i];

    const double per_x = longest->triangle->slope.per_x;
    double ceiling = -INFINITY;
    for (size_t i = 0; i < count; i++)
        ceiling = HG_MAX(ceiling, heights_of(&spans[i], y, per_x).to);

    bool has_nearest = false;
    layerer->stretches.count = 0;
    for (size_t i = 0; i < count; i++) {
        const struct reach reach = reach_of(layerer->layering, spans[i].triangle->face);
        const double least = spans[i].triangle->least;
        if (heights_of(&spans[i], y, per_x).from + reach.absolute + reach.relative * least * least > ceiling) {
            add_stretch(layerer, spans[i]);
            continue;
        }

        if (!has_nearest)
            memset(layerer->nearest + all.from, 0, (size_t)(all.to - all.from) * sizeof *layerer->nearest);
        for (size_t k = 0; k < count && !has_nearest; k++)
            raise_nearest(&spans[k], y, layerer->nearest);
        has_nearest = true;
        add_parts_in_band(layerer, spans[i], y);
    }
}

/* A span of one of the covers that holds pixel x, or else the next one, or else an empty one at `end`. */
static struct hg_scan_span next_cover(const struct hg_layerer *layerer, struct hg_bucket covers, int x, int end)
{
    struct hg_scan_span next = {end, end};
    for (size_t i = 0; i < covers.count; i++)
        for (uint32_t at = layerer->notes[covers.items[i]]; at; at = layerer->stretches.items[at - 1].earlier) {
            const struct hg_scan_span span = layerer->stretches.items[at - 1].span;
            if (span.from <= x && span.to > x)
                return span;
            if (span.from > x && span.from < next.from)
                next = span;
        }
    return next;
}

static void draw_uncovered(const struct hg_layerer *layerer, const struct hg_stretch *stretch,
                           const struct hg_band *band, int y)
{
    const struct hg_bucket covers = hg_buckets_get(&layerer->layering->covers, stretch->polygon);
    for (int x = stretch->span.from; x < stretch->span.to;) {
        const struct hg_scan_span cover = next_cover(layerer, covers, x, stretch->span.to);
        if (x < cover.from)
            hg_scan_fill(band, stretch->triangle, y, (struct hg_scan_span){x, cover.from});
        x = cover.to;
    }
}

HG_VECTORISED static void mark_unclaimed(struct hg_scan_span span, const float *restrict drawn, uint8_t *restrict marks)
{
    for (int x = span.from; x < span.to; x++)
        marks[x] = drawn[x] <= 0;
}

/* Where every face is covered, the relation goes round in a circle, and the nearest is seen. */
static void draw_unclaimed(const struct hg_layerer *layerer, const struct hg_band *band, int y, struct hg_scan_span all)
{
    mark_unclaimed(all, band->nearness + hg_band_row(band, y), layerer->marks);
    for (int x = find_mark(layerer->marks, all.from, all.to, 1); x < all.to;) {
        const int end = find_mark(layerer->marks, x, all.to, 0);
        for (size_t i = 0; i < layerer->spans.count; i++) {
            const struct hg_stretch *span = &layerer->spans.items[i];
            hg_scan_fill(band, span->triangle, y,
                         (struct hg_scan_span){HG_MAX(x, span->span.from), HG_MIN(end, span->span.to)});
        }
        x = find_mark(layerer->marks, end, all.to, 1);
    }
}

static void layer_row(struct hg_layerer *layerer, const struct hg_band *band, int y)
{
    struct hg_scan_span all = {band->area.right, band->area.left};
    for (size_t i = 0; i < layerer->spans.count; i++) {
        const struct hg_stretch *span = &layerer->spans.items[i];
        all = (struct hg_scan_span){HG_MIN(all.from, span->span.from), HG_MAX(all.to, span->span.to)};
    }

    find_stretches(layerer, y, all);
    for (size_t i = 0; i < layerer->stretches.count; i++)
        draw_uncovered(layerer, &layerer->stretches.items[i], band, y);
    draw_unclaimed(layerer, band, y, all);

    for (size_t i = 0; i < layerer->stretches.count; i++)
        layerer->notes[layerer->stretches.items[i].polygon] = 0;
}

void hg_layer_band(struct hg_layerer *layerer, const struct hg_band *band, const struct hg_scan_triangle *triangles,
                   size_t count)
{
    struct hg_arena *arena = layerer->arena;
    if (!layerer->notes) {
        layerer->notes = HG_NEW(arena, uint32_t, layerer->layering->covers.count);
        layerer->marks = HG_NEW(arena, uint8_t, band->stride + BYTE_LANES);
        layerer->nearest = HG_NEW(arena, float, band->stride + BYTE_LANES);
    }

    for (int y = band->area.top; y < band->area.bottom && !arena->failed; y++) {
        layerer->spans.count = 0;
        for (size_t i = 0; i < count; i++)
            if (y >= hg_pixel_from(triangles[i].low[1]) && y < hg_pixel_after(triangles[i].high[1]))
                add_span(layerer, &triangles[i], hg_scan_span(&triangles[i], band->area, y, false));
        if (layerer->spans.count)
            layer_row(layerer, band, y);
    }
}

/* Gives each contender its nearness at the pixel's samples, and finds those at which it is within the band. */
HG_VECTORISED static void measure_contenders(const struct hg_layerer *layerer, struct hg_pixel_place place)
{
    struct hg_contender *const first = layerer->contenders.items;
    struct hg_contender *const end = first + layerer->contenders.count;
    float nearest[HG_SAMPLES] = {0};
    for (struct hg_contender *contender = first; contender < end; contender++) {
        hg_scan_sample(contender->source->triangle, place, contender->nearness);
        for (int s = 0; s < HG_SAMPLES; s++)
            nearest[s] = HG_MAX(nearest[s], contender->nearness[s]);
    }

    for (struct hg_contender *contender = first; contender < end; contender++) {
        const struct reach reach = reach_of(layerer->layering, contender->source->triangle->face);
        uint32_t bits = 0;
#pragma GCC unroll 1
        for (int s = 0; s < HG_SAMPLES; s++)
            bits |= (uint32_t)((contender->nearness[s] > 0) & is_in_band(reach, contender->nearness[s], nearest[s]))
                    << s;
        contender->in_band = bits;
        layerer->notes[contender->source->polygon] |= bits;
    }
}

/* Lets a contender take those of the samples in `bits` at which it is the nearest so far. */
static void offer(const struct hg_contender *contender, uint32_t bits, struct hg_sampled_pixel *pixel)
{
    for (; bits; bits &= bits - 1) {
        const int s = __builtin_ctz(bits);
        if (contender->nearness[s] > pixel->nearness[s]) {
            pixel->nearness[s] = contender->nearness[s] * HG_SCAN_TIE;
            pixel->faces[s] = contender->source->triangle->face;
        }
    }
}

static void hold_contest(const struct hg_layerer *layerer, struct hg_sampled_pixel *pixel)
{
    const struct hg_contender *const first = layerer->contenders.items;
    const struct hg_contender *const end = first + layerer->contenders.count;
    uint32_t won = 0;
    measure_contenders(layerer, pixel->place);
    for (const struct hg_contender *contender = first; contender < end; contender++) {
        const struct hg_bucket covers = hg_buckets_get(&layerer->layering->covers, contender->source->polygon);
        uint32_t uncovered = contender->in_band;
        for (size_t i = 0; i < covers.count && uncovered; i++)
            uncovered &= ~layerer->notes[covers.items[i]];
        offer(contender, uncovered, pixel);
        won |= uncovered;
    }

    for (const struct hg_contender *contender = first; contender < end; contender++) {
        offer(contender, contender->in_band & ~won, pixel);
        layerer->notes[contender->source->polygon] = 0;
    }
}

void hg_layer_samples(struct hg_layerer *layerer, struct hg_sampled_pixel *pixels, size_t pixel_count,
                      const struct hg_scan_triangle *triangles, size_t count)
{
    const struct hg_rectangle picture = {0, 0, HG_MAX_PICTURE_SIDE, HG_MAX_PICTURE_SIDE};
    if (!count || !HG_RESERVE(layerer->arena, &layerer->contenders, count))
        return;

    for (size_t p = 0; p < pixel_count && !layerer->arena->failed; p++) {
        const struct hg_pixel_place place = pixels[p].place;
        if (p == 0 || place.y != pixels[p - 1].place.y) {
            layerer->spans.count = 0;
            for (size_t i = 0; i < count; i++)
                add_span(layerer, &triangles[i], hg_scan_span(&triangles[i], picture, place.y, true));
        }

        for (size_t i = 0; i < layerer->spans.count; i++) {
            const struct hg_stretch *span = &layerer->spans.items[i];
            layerer->contenders.items[layerer->contenders.count].source = span;
            layerer->contenders.count += (size_t)((span->span.from <= place.x) & (place.x < span->span.to));
        }
        hold_contest(layerer, &pixels[p]);
        layerer->contenders.count = 0;
    }
}
