#include "lines/visibility/coincident.h"

#include "base/plane.h"

enum { MOST_CELLS_ACROSS = 512 };

/* Two lines that are further than this from parallel, as a sine, cross each other however short they are. */
static const double steepest = 0.1;

/* What is left of a line, once the longer ones have been seen. */
struct kept_piece {
    struct hg_vec2 start, direction;
    double length;
    uint32_t last_line; /* that it was held against: a piece is in many cells */
};

struct entry {
    uint32_t piece;
    uint32_t earlier; /* 1 + the entry before it in its cell, or 0 */
};

struct line_sieve {
    double reach;
    struct hg_vec2 origin;
    double cell_size;
    int across;
    uint32_t *cells; /* 1 + the last entry of each, or 0 */

    HG_LIST(struct entry) entries;
    HG_LIST(struct kept_piece) pieces;
    HG_LIST(uint32_t) near;            /* cells around the line in hand */
    HG_LIST(struct hg_interval) taken; /* of the line in hand */
    struct hg_arena memory;
};

static struct hg_vec2 end_of(const struct hg_screen_line *line, int end)
{
    return (struct hg_vec2){line->ends[end].x, line->ends[end].y};
}

static void build_grid(struct line_sieve *sieve, const struct hg_screen_line *lines, size_t count)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < 2 * count; i++)
        hg_box_include(&box, (struct hg_vec3){lines[i / 2].ends[i % 2].x, lines[i / 2].ends[i % 2].y, 0});

    sieve->across = (int)hg_clamp(sqrt((double)count), 1, MOST_CELLS_ACROSS);
    sieve->origin = (struct hg_vec2){box.low.x, box.low.y};
    sieve->cell_size = fmax(fmax(box.high.x - box.low.x, box.high.y - box.low.y) / sieve->across, 4 * sieve->reach);
    sieve->cells = HG_NEW(&sieve->memory, uint32_t, (size_t)sieve->across * (size_t)sieve->across);
}

/* Lists the cells that come within reach of a segment. */
static void find_cells(struct line_sieve *sieve, struct hg_vec2 from, struct hg_vec2 to)
{
    const struct hg_vec2 a = hg_scale2(hg_sub2(from, sieve->origin), 1 / sieve->cell_size);
    const struct hg_vec2 b = hg_scale2(hg_sub2(to, sieve->origin), 1 / sieve->cell_size);
    const double margin = sieve->reach / sieve->cell_size + 1e-6;
    const int last_row = hg_cell(fmax(a.y, b.y) + margin, sieve->across);
    sieve->near.count = 0;
    for (int row = hg_cell(fmin(a.y, b.y) - margin, sieve->across); row <= last_row; row++) {
        struct hg_interval within = {0, 1};
        hg_interval_clip(&within, a.y - row + margin, b.y - row + margin);
        hg_interval_clip(&within, row + 1 + margin - a.y, row + 1 + margin - b.y);

        const double xs[2] = {hg_lerp2(a, b, within.from).x, hg_lerp2(a, b, fmax(within.to, within.from)).x};
        const int last_column = hg_cell(fmax(xs[0], xs[1]) + margin, sieve->across);
        for (int column = hg_cell(fmin(xs[0], xs[1]) - margin, sieve->across); column <= last_column; column++)
            HG_PUSH(&sieve->memory, &sieve->near, (uint32_t)(row * sieve->across + column));
    }
}

/* The part of the segment from a to b that is alongside a piece, if it is within reach all the way. */
static struct hg_interval shared_part(const struct kept_piece *piece, struct hg_vec2 a, struct hg_vec2 b, double reach)
{
    const struct hg_vec2 from = hg_sub2(a, piece->start);
    const struct hg_vec2 to = hg_sub2(b, piece->start);
    const double along[2] = {hg_dot2(from, piece->direction), hg_dot2(to, piece->direction)};
    const double aside = hg_cross2(piece->direction, from);
    const double drift = hg_cross2(piece->direction, to) - aside;

    struct hg_interval alongside = {0, 1};
    hg_interval_clip(&alongside, along[0], along[1]);
    hg_interval_clip(&alongside, piece->length - along[0], piece->length - along[1]);
    const bool stays = fabs(aside + drift * alongside.from) <= reach && fabs(aside + drift * alongside.to) <= reach;
    return stays && fabs(drift) <= steepest * fabs(along[1] - along[0]) ? alongside : (struct hg_interval){0, 0};
}

static void find_taken(struct line_sieve *sieve, const struct hg_screen_line *line, uint32_t number)
{
    sieve->taken.count = 0;
    find_cells(sieve, end_of(line, 0), end_of(line, 1));
    for (size_t i = 0; i < sieve->near.count; i++)
        for (uint32_t at = sieve->cells[sieve->near.items[i]]; at; at = sieve->entries.items[at - 1].earlier) {
            struct kept_piece *piece = &sieve->pieces.items[sieve->entries.items[at - 1].piece];
            if (piece->last_line == number)
                continue;
            piece->last_line = number;
            const struct hg_interval shared = shared_part(piece, end_of(line, 0), end_of(line, 1), sieve->reach);
            if (shared.from < shared.to)
                HG_PUSH(&sieve->memory, &sieve->taken, shared);
        }
}

static void keep(struct line_sieve *sieve, const struct hg_screen_line *line, struct hg_interval interval)
{
    const struct hg_vec2 from = hg_lerp2(end_of(line, 0), end_of(line, 1), interval.from);
    const struct hg_vec2 to = hg_lerp2(end_of(line, 0), end_of(line, 1), interval.to);
    if (hg_distance2(from, to) == 0) /* it has no direction, and covers nothing */
        return;
    find_cells(sieve, from, to);
    if (!HG_RESERVE(&sieve->memory, &sieve->pieces, 1) ||
        !HG_RESERVE(&sieve->memory, &sieve->entries, sieve->near.count))
        return;

    for (size_t i = 0; i < sieve->near.count; i++) {
        uint32_t *cell = &sieve->cells[sieve->near.items[i]];
        sieve->entries.items[sieve->entries.count++] = (struct entry){(uint32_t)sieve->pieces.count, *cell};
        *cell = (uint32_t)sieve->entries.count;
    }
    sieve->pieces.items[sieve->pieces.count++] =
        (struct kept_piece){from, hg_normalize2(hg_sub2(to, from)), hg_distance2(from, to), HG_NONE};
}

struct ranked {
    double length;
    uint32_t line;
    bool yields;
};

static int compare_lengths(const void *left, const void *right)
{
    const struct ranked *a = left;
    const struct ranked *b = right;
    if (a->yields != b->yields)
        return HG_COMPARE(a->yields, b->yields);
    return a->length != b->length ? HG_COMPARE(b->length, a->length) : HG_COMPARE(a->line, b->line);
}

static int compare_stretches(const void *left, const void *right)
{
    const struct hg_visible_stretch *a = left;
    const struct hg_visible_stretch *b = right;
    return a->line != b->line ? HG_COMPARE(a->line, b->line) : HG_COMPARE(a->interval.from, b->interval.from);
}

static struct hg_stretch_list sift(const struct hg_screen_line *lines, const bool *yields, size_t inked, size_t count,
                                   double reach, struct hg_arena *arena)
{
    struct hg_stretch_list kept = {0};
    struct line_sieve sieve = {.reach = reach};
    struct ranked *order = HG_NEW_RAW(&sieve.memory, struct ranked, count);
    build_grid(&sieve, lines, count);
    for (uint32_t i = 0; order && i < count; i++)
        order[i] = (struct ranked){hg_screen_distance(lines[i].ends[0], lines[i].ends[1]), i, yields && yields[i]};
    hg_sort(order, order ? count : 0, sizeof *order, compare_lengths);

    for (size_t i = 0; i < inked && !sieve.memory.failed; i++)
        keep(&sieve, &lines[i], (struct hg_interval){0, 1});
    for (size_t i = 0; order && i < count && !sieve.memory.failed; i++) {
        const uint32_t line = order[i].line;
        const size_t first = kept.count;
        if (line < inked)
            continue;
        find_taken(&sieve, &lines[line], line);
        hg_add_gaps(line, sieve.taken.items, sieve.taken.count, reach / fmax(order[i].length, 2 * reach), &kept, arena);
        for (size_t k = first; k < kept.count; k++)
            keep(&sieve, &lines[line], kept.items[k].interval);
    }

    hg_sort(kept.items, kept.count, sizeof *kept.items, compare_stretches);
    arena->failed |= sieve.memory.failed;
    hg_arena_free(&sieve.memory);
    return kept;
}

struct hg_stretch_list hg_drop_coincident(const struct hg_screen_line *lines, size_t count, double reach,
                                          struct hg_arena *arena)
{
    return sift(lines, NULL, 0, count, reach, arena);
}

struct hg_stretch_list hg_drop_coincident_yielding(const struct hg_screen_line *lines, const bool *yields, size_t count,
                                                   double reach, struct hg_arena *arena)
{
    return sift(lines, yields, 0, count, reach, arena);
}

struct hg_stretch_list hg_drop_coincident_after(const struct hg_screen_line *lines, size_t inked, size_t count,
                                                double reach, struct hg_arena *arena)
{
    return sift(lines, NULL, inked, count, reach, arena);
}
