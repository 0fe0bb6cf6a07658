#include "raster/layering.h"

#include "base/parallel.h"

#include <string.h>

/* Loops run on past a span's end to a whole number of vectors, as a short span would be mostly odd pixels. */
enum { FLOAT_LANES = 16 };

/* The nearest depth is found for so many pixels of a row at a time, and only where it is needed. */
enum { PIECE = 32 };

/* In a row with more spans, a look at their pixels costs less than one at each pair of them. */
enum { MOST_PAIRED = 512 };

/* A face at nearness n is within the band of the nearest, m, if n + absolute + relative n m reaches m. */
struct layer_reach {
    float absolute, relative;
};

/* Pixels of one row that a triangle has. */
struct hg_layer_stretch {
    const struct hg_scan_triangle *triangle;
    uint32_t polygon;
    struct layer_reach reach;
    struct hg_scan_span span;
    uint32_t earlier; /* 1 + the stretch of the same polygon before this one, or 0 */
};

/* A triangle at one sampled pixel. */
struct hg_contender {
    float nearness[HG_SAMPLES]; /* 0 where it misses a sample */
    const struct hg_layer_stretch *source;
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
struct hg_covering hg_covering_make(const struct hg_stacking *stacking, double gain, struct hg_arena *arena)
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
    return (struct hg_covering){stacking, covers, gain};
}

static struct layer_reach reach_of(const struct hg_covering *covering, uint32_t face)
{
    const float band = (float)(hg_stacking_band(covering->stacking, face, 1) * covering->gain);
    return covering->stacking->camera->parallel ? (struct layer_reach){.absolute = band}
                                                : (struct layer_reach){.relative = band};
}

/* For single numbers, and for vectors. */
#define IS_IN_BAND(reach, nearness, nearest) \
    ((nearness) * (HG_SCAN_TIE * HG_SCAN_TIE + (reach).relative * (nearest)) + (reach).absolute >= (nearest))

/* Notes each triangle's spans in the rows of an area. */
static bool list_faces(struct hg_layerer *layerer, const struct hg_scan_triangle *triangles, size_t count,
                       struct hg_rectangle area, bool touched)
{
    const size_t rows = (size_t)(area.bottom - area.top);
    const uint32_t *polygons = layerer->covering->stacking->scene->mesh.polygons;
    layerer->faces.count = layerer->spans.count = layerer->stretches.count = 0;
    if (!HG_RESERVE(layerer->arena, &layerer->faces, count) || !HG_RESERVE(layerer->arena, &layerer->spans, count) ||
        !HG_RESERVE(layerer->arena, &layerer->table, count * rows) ||
        !HG_RESERVE(layerer->arena, &layerer->lines, 5 * (count + FLOAT_LANES)))
        return false;

    for (size_t i = 0; i < count; i++) {
        const uint32_t face = triangles[i].face;
        layerer->faces.items[i] =
            (struct hg_layer_stretch){&triangles[i], polygons[face], .reach = reach_of(layerer->covering, face)};
        hg_scan_spans(&triangles[i], area, touched, layerer->table.items + i * rows);
    }
    layerer->faces.count = count;
    return true;
}

/* Lists the spans of one of those rows that are not empty. */
static void list_row(struct hg_layerer *layerer, struct hg_rectangle area, int y)
{
    const size_t rows = (size_t)(area.bottom - area.top);
    const struct hg_scan_span *column = layerer->table.items + (y - area.top);
    struct hg_layer_stretch *spans = layerer->spans.items;
    size_t count = 0;
    for (size_t i = 0; i < layerer->faces.count; i++) {
        spans[count] = layerer->faces.items[i];
        spans[count].span = column[i * rows];
        count += column[i * rows].from < column[i * rows].to;
    }
    layerer->spans.count = count;
}

HG_VECTORISED static void raise_nearest(const struct hg_layerer *layerer, int y, struct hg_scan_span part)
{
    float *restrict nearest = layerer->nearest;
    memset(nearest + part.from, 0, (size_t)(part.to - part.from) * sizeof *nearest);
    for (const struct hg_layer_stretch *stretch = layerer->spans.items;
         stretch < layerer->spans.items + layerer->spans.count; stretch++) {
        const struct hg_scan_span span = stretch->span;
        const int to = HG_MIN(span.to, part.to);
        if (HG_MAX(span.from, part.from) >= to)
            continue;

        const struct hg_scan_triangle own = *stretch->triangle;
        const float at_start = (float)hg_slope_at(own.slope, span.from + 0.5, y + 0.5);
        const float per_x = (float)own.slope.per_x;
        for (int first = HG_MAX(span.from, part.from) / FLOAT_LANES * FLOAT_LANES; first < to; first += FLOAT_LANES)
#pragma GCC unroll 1
            for (int lane = 0; lane < FLOAT_LANES; lane++) {
                const int along = first + lane - span.from;
                const float is_inside = (float)((unsigned)along < (unsigned)(span.to - span.from));
                const float nearness = hg_scan_keep(&own, at_start + per_x * (float)along) * is_inside;
                (nearest + first)[lane] = HG_MAX((nearest + first)[lane], nearness);
            }
    }
}

/* Makes sure that the nearest depth is known all along a span. */
HG_INLINE void find_nearest(const struct hg_layerer *layerer, int y, struct hg_scan_span span)
{
    for (int piece = span.from / PIECE; piece * PIECE < span.to; piece++) {
        const int first = piece;
        for (; piece * PIECE < span.to && !layerer->is_raised[piece]; piece++)
            layerer->is_raised[piece] = true;
        if (piece > first)
            raise_nearest(layerer, y, (struct hg_scan_span){first * PIECE, piece * PIECE});
    }
}

/* Marks a span's pixels, and returns how many of them are within the band. */
HG_INLINE int mark_in_band(const struct hg_layer_stretch *stretch, int y, const float *restrict nearest,
                           uint8_t *restrict marks)
{
    const struct hg_layer_stretch own = *stretch;
    const struct hg_scan_triangle *triangle = own.triangle;
    const hg_floats least = HG_EVERY_LANE(hg_floats, triangle->least);
    const hg_floats most = HG_EVERY_LANE(hg_floats, triangle->most);
    const float at_start = (float)hg_slope_at(triangle->slope, own.span.from + 0.5, y + 0.5);
    const float per_x = (float)triangle->slope.per_x;
    int count = 0;
    for (int x = own.span.from; x < own.span.to; x += HG_LANES) {
        const hg_floats on_plane =
            at_start + per_x * __builtin_convertvector(HG_LANE_NUMBERS + (x - own.span.from), hg_floats);
        const hg_floats raised = HG_MOST(on_plane, least);
        const hg_integers is_in = IS_IN_BAND(own.reach, HG_LEAST(raised, most), HG_LANES_AT(nearest + x)) &
                                  (HG_LANE_NUMBERS < own.span.to - x) & 1;
        const uint64_t bytes = hg_low_bytes(&is_in);
        memcpy(marks + x, &bytes, sizeof bytes);
        count += __builtin_popcountll(bytes);
    }
    return count;
}

/* The first pixel of a span that has this mark, or its end. */
static int find_mark(const uint8_t *marks, int from, int to, uint8_t mark)
{
    const uint8_t *found = memchr(marks + from, mark, (size_t)(to - from));
    return found ? (int)(found - marks) : to;
}

/* Chains a stretch to the others of its polygon. */
HG_INLINE void add_stretch(struct hg_layerer *layerer, struct hg_layer_stretch stretch)
{
    if (!HG_RESERVE(layerer->arena, &layerer->stretches, 1))
        return;
    stretch.earlier = layerer->notes[stretch.polygon];
    layerer->stretches.items[layerer->stretches.count++] = stretch;
    layerer->notes[stretch.polygon] = (uint32_t)layerer->stretches.count;
}

HG_INLINE void add_parts_in_band(struct hg_layerer *layerer, struct hg_layer_stretch whole, int y)
{
    const int end = whole.span.to;
    find_nearest(layerer, y, whole.span);
    const int count = mark_in_band(&whole, y, layerer->nearest, layerer->marks);
    if (count == end - whole.span.from)
        add_stretch(layerer, whole);
    if (count == end - whole.span.from || count == 0)
        return;

    for (int x = find_mark(layerer->marks, whole.span.from, end, 1); x < end;
         x = find_mark(layerer->marks, whole.span.to, end, 1)) {
        whole.span = (struct hg_scan_span){x, find_mark(layerer->marks, x, end, 0)};
        add_stretch(layerer, whole);
    }
}

/* The row's spans as lines of nearness, each number in an array of its own, which has room for whole vectors. */
struct lines {
    float *first, *last; /* pixels */
    float *at_first, *per_x, *least;
    size_t count;
};

HG_INLINE struct lines list_lines(const struct hg_layerer *layerer, int y)
{
    const size_t count = (layerer->spans.count + FLOAT_LANES - 1) / FLOAT_LANES * FLOAT_LANES;
    float *room = layerer->lines.items;
    const struct lines lines = {room, room + count, room + 2 * count, room + 3 * count, room + 4 * count, count};
    for (size_t i = 0; i < count; i++) {
        const struct hg_layer_stretch *stretch = &layerer->spans.items[HG_MIN(i, layerer->spans.count - 1)];
        lines.first[i] = (float)stretch->span.from;
        lines.last[i] = (float)(stretch->span.to - 1);
        lines.at_first[i] = (float)hg_slope_at(stretch->triangle->slope, stretch->span.from + 0.5, y + 0.5);
        lines.per_x[i] = (float)stretch->triangle->slope.per_x;
        lines.least[i] = stretch->triangle->least;
    }
    return lines;
}

/* Nearness runs straight, so a span is within the band of another if it is at both ends of what they share. */
HG_INLINE bool is_wholly_in_band(struct lines lines, size_t own, struct layer_reach reach, float most)
{
    const float first = lines.first[own];
    const float last = lines.last[own];
    const float at_first = lines.at_first[own];
    const float per_x = lines.per_x[own];
    int is_under = 0;
    for (size_t i = 0; i < lines.count / FLOAT_LANES * FLOAT_LANES; i++) {
        const float ends[2] = {HG_MAX(first, lines.first[i]), HG_MIN(last, lines.last[i])};
        for (int k = 0; k < 2; k++) {
            const float nearness = at_first + per_x * (ends[k] - first);
            const float other = lines.at_first[i] + lines.per_x[i] * (ends[k] - lines.first[i]);
            is_under |=
                (ends[0] <= ends[1]) & !IS_IN_BAND(reach, HG_MIN(nearness, most), HG_MAX(other, lines.least[i]));
        }
    }
    return !is_under;
}

/* Lists the parts of the spans that are within the band. Most are wholly so, and need no look at their pixels. */
HG_VECTORISED static void find_stretches(struct hg_layerer *layerer, int y, struct hg_scan_span all)
{
    const struct lines lines = list_lines(layerer, y);
    const bool is_crowded = lines.count > MOST_PAIRED;
    memset(layerer->is_raised + all.from / PIECE, 0, (size_t)(all.to / PIECE - all.from / PIECE) + 1);
    layerer->stretches.count = 0;
    for (size_t i = 0; i < layerer->spans.count; i++) {
        const struct hg_layer_stretch *span = &layerer->spans.items[i];
        if (!is_crowded && is_wholly_in_band(lines, i, span->reach, span->triangle->most))
            add_stretch(layerer, *span);
        else
            add_parts_in_band(layerer, *span, y);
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

static void draw_uncovered(const struct hg_layerer *layerer, const struct hg_layer_stretch *stretch,
                           const struct hg_band *band, int y)
{
    const struct hg_bucket covers = hg_buckets_get(&layerer->covering->covers, stretch->polygon);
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
            const struct hg_layer_stretch *span = &layerer->spans.items[i];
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
        const struct hg_layer_stretch *span = &layerer->spans.items[i];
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
        layerer->notes = HG_NEW(arena, uint32_t, layerer->covering->covers.count);
        layerer->marks = HG_NEW(arena, uint8_t, band->stride);
        layerer->nearest = HG_NEW(arena, float, band->stride + PIECE);
        layerer->is_raised = HG_NEW(arena, bool, band->stride / PIECE + 1);
    }

    if (arena->failed || !list_faces(layerer, triangles, count, band->area, false))
        return;

    for (int y = band->area.top; y < band->area.bottom && !arena->failed; y++) {
        list_row(layerer, band->area, y);
        if (layerer->spans.count)
            layer_row(layerer, band, y);
    }
}

/* Gives each contender its nearness at the pixel's samples, and finds those at which it is within the band. */
HG_INLINE void measure_contenders(const struct hg_layerer *layerer, struct hg_pixel_place place)
{
    struct hg_contender *const first = layerer->contenders.items;
    struct hg_contender *const end = first + layerer->contenders.count;
    float nearest[HG_SAMPLES] = {0};
    for (struct hg_contender *contender = first; contender < end; contender++) {
        hg_scan_sample(contender->source->triangle, place, contender->nearness);

#pragma GCC unroll 1
        for (int s = 0; s < HG_SAMPLES; s++)
            nearest[s] = HG_MAX(nearest[s], contender->nearness[s]);
    }

    for (struct hg_contender *contender = first; contender < end; contender++) {
        const struct layer_reach reach = contender->source->reach;
        uint32_t bits = 0;
#pragma GCC unroll 1
        for (int s = 0; s < HG_SAMPLES; s++)
            bits |= (uint32_t)((contender->nearness[s] > 0) & IS_IN_BAND(reach, contender->nearness[s], nearest[s]))
                    << s;
        contender->in_band = bits;
        layerer->notes[contender->source->polygon] |= bits;
    }
}

/* Lets a contender take those of the samples in `bits` at which it is the nearest so far. */
HG_INLINE void offer(const struct hg_contender *contender, uint32_t bits, struct hg_sampled_pixel *pixel)
{
    for (int s = 0; bits && s < HG_SAMPLES; s += HG_LANES) {
        const hg_integers is_offered = -(HG_EVERY_LANE(hg_integers, (int32_t)bits >> s) >> HG_LANE_NUMBERS & 1);
        const hg_floats offered = (hg_floats)(is_offered & (hg_integers)HG_LANES_AT(contender->nearness + s));
        hg_scan_test(contender->source->triangle->face, (const float *)&offered, pixel->nearness + s, pixel->faces + s);
    }
}

HG_VECTORISED static void hold_contest(const struct hg_layerer *layerer, struct hg_sampled_pixel *pixel)
{
    const struct hg_contender *const first = layerer->contenders.items;
    const struct hg_contender *const end = first + layerer->contenders.count;
    uint32_t won = 0;
    measure_contenders(layerer, pixel->place);
    for (const struct hg_contender *contender = first; contender < end; contender++) {
        const struct hg_bucket covers = hg_buckets_get(&layerer->covering->covers, contender->source->polygon);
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
    if (!count || !pixel_count)
        return;
    const struct hg_rectangle rows = {0, pixels[0].place.y, HG_MAX_PICTURE_SIDE, pixels[pixel_count - 1].place.y + 1};
    if (!HG_RESERVE(layerer->arena, &layerer->contenders, count) || !list_faces(layerer, triangles, count, rows, true))
        return;

    for (size_t p = 0; p < pixel_count && !layerer->arena->failed; p++) {
        const struct hg_pixel_place place = pixels[p].place;
        if (p == 0 || place.y != pixels[p - 1].place.y)
            list_row(layerer, rows, place.y);

        size_t found = 0;
        for (const struct hg_layer_stretch *span = layerer->spans.items;
             span < layerer->spans.items + layerer->spans.count; span++) {
            layerer->contenders.items[found].source = span;
            found += (size_t)((span->span.from <= place.x) & (place.x < span->span.to));
        }
        layerer->contenders.count = found;
        hold_contest(layerer, &pixels[p]);
        layerer->contenders.count = 0;
    }
}
