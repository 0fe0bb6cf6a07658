#include "fold/order/probe.h"

#include "base/radix_sort.h"
#include "base/union_find.h"

/* No side of a usual pattern is square to this, so sides on one line agree on which way is forward. */
static const struct hg_vec2 forward = {0.9713, 0.2379};

/* Places along a probe are sorted as whole numbers up to this. */
static const double steps = 0x1p30;

/* Misses are noted up to this share of a probe's length. */
static const double widest_miss = 1.0 / 64;

void hg_prober_start(struct hg_prober *prober)
{
    const struct hg_pattern *pattern = prober->sheet->pattern;
    size_t most = 0;
    for (size_t f = 0; f < pattern->face_count; f++)
        most = HG_MAX(most, pattern->offsets[f + 1] - pattern->offsets[f]);

    const size_t side_count = pattern->offsets[pattern->face_count];
    prober->seen = HG_NEW(prober->scratch, bool, side_count);
    prober->lines = hg_union_find_new(side_count, prober->scratch);
    prober->stack = HG_NEW(prober->scratch, uint64_t, pattern->face_count / HG_WORD_BITS + 1);
    prober->corners = HG_NEW_RAW(prober->scratch, struct hg_vec2, most);
    prober->obstacles = HG_NEW_RAW(prober->scratch, struct hg_obstacle, most);
    prober->inside = HG_NEW_RAW(prober->scratch, struct hg_interval, most);
}

static void note_miss(const struct hg_prober *prober, struct hg_vec2 corner)
{
    const double miss = fabs(corner.y);
    if (miss >= prober->tolerance && miss < widest_miss * prober->length && corner.x > -miss &&
        corner.x < prober->length + miss)
        prober->pile->near_misses |= hg_bit((uint32_t)ilogb(miss / prober->tolerance));
}

/* For a side from a to b, both on the probe's line. */
static void meet_side(struct hg_prober *prober, uint32_t probed, uint32_t face, uint32_t side, double a, double b)
{
    const double tolerance = prober->tolerance;
    const struct hg_interval extent = {HG_MIN(a, b) + tolerance, HG_MAX(a, b) - tolerance};
    if (HG_MAX(extent.from, tolerance) >= HG_MIN(extent.to, prober->length - tolerance))
        return;

    hg_union_find_join(prober->lines, probed, side);
    if (prober->seen[side] || extent.from < 0 || extent.to > prober->length)
        return;

    prober->seen[side] = true;
    prober->borders |= (a < b) != prober->sheet->flipped[face];
    const uint32_t crease = prober->sheet->pattern->sides[side];
    if (prober->sheet->pattern->creases[crease].faces[0] == face && prober->pile->crossers.bands[crease].end)
        HG_PUSH(prober->scratch, &prober->creases, (struct hg_probe_stretch){extent, crease});
}

/* Leaves in `inside` the face's stretches of a strip that are within the probe's length. */
static size_t cut_strip(const struct hg_prober *prober, size_t corner_count, struct hg_interval strip)
{
    const size_t count =
        hg_transect(prober->corners, corner_count, strip, prober->tolerance, prober->obstacles, prober->inside);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const struct hg_interval within = {HG_MAX(prober->inside[i].from, 0),
                                           HG_MIN(prober->inside[i].to, prober->length)};
        if (within.from < within.to)
            prober->inside[kept++] = within;
    }
    return kept;
}

static void meet_face(struct hg_prober *prober, uint32_t probed, uint32_t number)
{
    const double tolerance = prober->tolerance;
    const uint32_t face = prober->pile->faces[number];
    const uint32_t first = prober->sheet->pattern->offsets[face];
    const uint32_t count = prober->sheet->pattern->offsets[face + 1] - first;
    struct hg_vec2 *corners = prober->corners;
    struct hg_interval across = {INFINITY, -INFINITY};
    for (uint32_t i = 0; i < count; i++) {
        const struct hg_vec2 offset = hg_sub2(prober->sheet->corners[first + i], prober->origin);
        corners[i] = (struct hg_vec2){hg_dot2(prober->along, offset), hg_cross2(prober->along, offset)};
        across = (struct hg_interval){HG_MIN(across.from, corners[i].y), HG_MAX(across.to, corners[i].y)};
        note_miss(prober, corners[i]);
    }
    if (across.from > tolerance || across.to < -tolerance)
        return;

    for (uint32_t i = 0, before = count - 1; i < count; before = i++)
        if (fabs(corners[before].y) < tolerance && fabs(corners[i].y) < tolerance)
            meet_side(prober, probed, face, first + before, corners[before].x, corners[i].x);
    if (across.to < 2 * tolerance)
        return;

    const size_t covered = cut_strip(prober, count, (struct hg_interval){tolerance, 2 * tolerance});
    for (size_t i = 0; i < covered; i++)
        HG_PUSH(prober->scratch, &prober->covers, (struct hg_probe_stretch){prober->inside[i], number});
    if (!covered || across.from > -2 * tolerance)
        return;

    const size_t crossed = cut_strip(prober, count, (struct hg_interval){-2 * tolerance, 2 * tolerance});
    for (size_t i = 0; i < crossed; i++)
        HG_PUSH(prober->scratch, &prober->crossers, (struct hg_probe_stretch){prober->inside[i], number});
}

static void mark_crossers(const struct hg_prober *prober)
{
    const struct hg_bit_rows *rows = &prober->pile->crossers;
    for (size_t c = 0; c < prober->creases.count; c++) {
        const struct hg_probe_stretch crease = prober->creases.items[c];
        const struct hg_bit_band band = rows->bands[crease.owner];
        uint64_t *row = hg_bits_row(rows, crease.owner);
        for (size_t i = 0; i < prober->crossers.count; i++) {
            const struct hg_probe_stretch *face = &prober->crossers.items[i];
            const uint32_t word = face->owner / HG_WORD_BITS;
            if (face->extent.from < crease.extent.to && face->extent.to > crease.extent.from && word >= band.first &&
                word < band.end)
                row[word] |= hg_bit(face->owner);
        }
    }
}

/* Walks along the probe, and notes the stack of faces wherever it is about to get thinner. */
static void collect_stacks(struct hg_prober *prober)
{
    if (prober->covers.count < 2 || !HG_RESERVE(prober->scratch, &prober->events, 4 * prober->covers.count))
        return;

    uint64_t *events = prober->events.items;
    size_t count = 0;
    for (size_t i = 0; i < prober->covers.count; i++) {
        const struct hg_probe_stretch *cover = &prober->covers.items[i];
        const uint32_t from = (uint32_t)(cover->extent.from / prober->length * steps) + 1;
        const uint32_t to = (uint32_t)(cover->extent.to / prober->length * steps);
        if (from < to) {
            events[count++] = hg_keyed(from, cover->owner);
            events[count++] = hg_keyed(to, cover->owner);
        }
    }
    hg_sort_keyed(events, events + count, count);

    const struct hg_bit_band band =
        hg_bits_band(prober->covers.items[0].owner, prober->covers.items[prober->covers.count - 1].owner);
    uint32_t depth = 0;
    bool grown = false;
    for (size_t i = 0; i < count; i++) {
        const uint32_t face = (uint32_t)events[i];
        const bool leaves = prober->stack[face / HG_WORD_BITS] & hg_bit(face);
        if (leaves && grown && depth > 1)
            hg_regions_add(&prober->regions, prober->stack, band, depth, prober->scratch);
        prober->stack[face / HG_WORD_BITS] ^= hg_bit(face);
        depth = leaves ? depth - 1 : depth + 1;
        grown = !leaves;
    }
}

void hg_probe(struct hg_prober *prober, uint32_t face, uint32_t side)
{
    const struct hg_flat_sheet *sheet = prober->sheet;
    const struct hg_vec2 a = sheet->corners[side];
    const struct hg_vec2 b = sheet->corners[hg_pattern_next(sheet->pattern, prober->pile->faces[face], side)];
    const bool reversed = hg_dot2(hg_sub2(b, a), forward) < 0;
    prober->origin = reversed ? b : a;
    prober->along = hg_normalize2(reversed ? hg_sub2(a, b) : hg_sub2(b, a));
    prober->length = hg_distance2(a, b);
    prober->borders = false;
    prober->creases.count = prober->crossers.count = prober->covers.count = 0;

    const double margin = 3 * prober->tolerance;
    const struct hg_extent near = {{HG_MIN(a.x, b.x) - margin, HG_MIN(a.y, b.y) - margin},
                                   {HG_MAX(a.x, b.x) + margin, HG_MAX(a.y, b.y) + margin}};
    const struct hg_extent *bounds = prober->bounds;
    for (uint32_t f = prober->pile->overlaps.bands[face].first * HG_WORD_BITS;
         f < prober->pile->face_count && bounds[f].low.x <= near.high.x; f++)
        if ((bounds[f].high.x >= near.low.x) & (bounds[f].low.y <= near.high.y) & (bounds[f].high.y >= near.low.y))
            meet_face(prober, side, f);

    mark_crossers(prober);
    if (prober->borders)
        collect_stacks(prober);
}
