#include "blocks/zones.h"

#include "base/parallel.h"
#include "base/union_find.h"

#include <string.h>

enum { BAND_ROWS = 64 };

/* In levels of 255. A pixel is calm if its neighbours differ from it by at most the first, or by more along a steady
 * slope. */
enum { FLAT_STEP = 2, STEEPEST_STEP = 12, SHARPEST_BEND = 2 };

struct found_run {
    uint8_t colour[4];
    uint32_t side;
    uint16_t start;
    bool is_calm;
};

struct zone_band {
    HG_LIST(struct found_run) runs;
    uint32_t row_ends[BAND_ROWS];
    struct hg_arena memory;
};

struct zoning_work {
    const struct hg_image *image;
    const struct hg_runs *sides;
    struct zone_band *bands;
    uint8_t *flags[HG_MAX_THREADS]; /* room for each byte of a row */
};

HG_INLINE uint8_t gap_between(uint8_t a, uint8_t b)
{
    return (uint8_t)(HG_MAX(a, b) - HG_MIN(a, b));
}

HG_INLINE uint8_t is_rough(uint8_t before, uint8_t own, uint8_t after)
{
    const uint8_t step = HG_MAX(gap_between(before, own), gap_between(after, own));
    const uint8_t bend = gap_between((uint8_t)((before + after + 1) / 2), own);
    return (step > FLAT_STEP) & ((step > STEEPEST_STEP) | (bend > SHARPEST_BEND / 2));
}

/* For each byte of a row: 1 if it is rough, and 2 more if it differs from the pixel before. */
HG_VECTORISED static void flag_row(const struct hg_image *image, uint32_t y, uint8_t *restrict flags)
{
    const size_t size = hg_image_row_size(image);
    const size_t step = image->channels;
    const uint8_t *row = image->pixels + y * size;
    const uint8_t *above = y > 0 ? row - size : row;
    const uint8_t *below = y + 1 < image->height ? row + size : row;
    for (size_t i = 0; i < size; i++)
        flags[i] = is_rough(above[i], row[i], below[i]);
    for (size_t i = step; i + step < size; i++)
        flags[i] |= (uint8_t)(is_rough(row[i - step], row[i], row[i + step]) | (row[i] != row[i - step]) << 1);
    for (size_t i = size - step; i >= step && i < size; i++)
        flags[i] |= (uint8_t)((row[i] != row[i - step]) << 1 | is_rough(row[i - step], row[i], row[i]));
    for (size_t i = 0; i < step && size > step; i++)
        flags[i] |= is_rough(row[i], row[i], row[i + step]);
}

static void add_stretch(const struct hg_image *image, uint32_t y, const uint8_t *flags, struct found_run run,
                        uint32_t end, struct zone_band *band)
{
    const size_t step = image->channels;
    for (uint32_t x = run.start, first = x; x < end; x++) {
        uint64_t ahead = 1;
        if (x > first && run.is_calm && x + 3 < end)
            memcpy(&ahead, flags + x * step, sizeof ahead);
        const uint8_t *own = flags + x * step;
        if (!ahead) {
            x++;
            continue;
        }

        const unsigned flag = own[0] | own[1] | own[2] | own[step - 1];
        if (x > first && flag < 2 && run.is_calm == !flag)
            continue;
        run.start = (uint16_t)x;
        run.is_calm = !(flag & 1);
        memcpy(run.colour, image->pixels + y * hg_image_row_size(image) + x * step, step);
        HG_PUSH(&band->memory, &band->runs, run);
    }
}

static void find_band(void *shared, size_t number, int thread)
{
    const struct zoning_work *work = shared;
    const struct hg_runs *sides = work->sides;
    struct zone_band *band = &work->bands[number];
    for (uint32_t y = (uint32_t)number * BAND_ROWS; y < HG_MIN((number + 1) * BAND_ROWS, work->image->height); y++) {
        struct found_run run = {.colour[3] = UINT8_MAX, .side = HG_NONE};
        flag_row(work->image, y, work->flags[thread]);
        if (!sides->rows)
            add_stretch(work->image, y, work->flags[thread], run, work->image->width, band);
        for (size_t i = sides->rows ? sides->rows[y] : 0; sides->rows && i < sides->rows[y + 1]; i++) {
            run.side = sides->values[i];
            run.start = sides->starts[i];
            add_stretch(work->image, y, work->flags[thread], run, hg_runs_end(sides, y, i), band);
        }
        band->row_ends[y % BAND_ROWS] = (uint32_t)band->runs.count;
    }
}

/* Each calm run is a zone by itself. */
static struct hg_zoning gather(const struct zoning_work *work, size_t band_count, struct hg_arena *arena)
{
    const struct hg_image *image = work->image;
    size_t count = 0;
    for (size_t b = 0; b < band_count; b++) {
        count += work->bands[b].runs.count;
        arena->failed |= work->bands[b].memory.failed;
    }
    uint32_t *rows = HG_NEW(arena, uint32_t, (size_t)image->height + 1);
    uint16_t *starts = HG_NEW_RAW(arena, uint16_t, count);
    uint8_t(*colours)[4] = hg_arena_allocate(arena, count, sizeof *colours, false);
    uint32_t *sides = HG_NEW_RAW(arena, uint32_t, count);
    const struct hg_zoning zoning = {
        {image->width, image->height, (size_t)image->height + 1, rows, count, starts, hg_union_find_new(count, arena)},
        .colours = (const uint8_t(*)[4])colours,
        .sides = sides,
        .zones = HG_NEW_RAW(arena, uint32_t, count)};

    uint32_t at = 0;
    for (uint32_t b = 0; b < band_count; b++) {
        struct zone_band *band = &work->bands[b];
        for (uint32_t y = b * BAND_ROWS; y < HG_MIN((b + 1) * BAND_ROWS, image->height) && !arena->failed; y++)
            rows[y + 1] = at + band->row_ends[y % BAND_ROWS];
        for (size_t i = 0; i < band->runs.count && !arena->failed; i++, at++) {
            const struct found_run *run = &band->runs.items[i];
            starts[at] = run->start;
            memcpy(colours[at], run->colour, sizeof run->colour);
            sides[at] = run->side;
            zoning.zones[at] = run->is_calm ? at : HG_NONE;
        }
        hg_arena_free(&band->memory);
    }
    return zoning;
}

static void join(const struct hg_zoning *zoning, const uint8_t paper[3], uint32_t a, uint32_t b)
{
    if (zoning->zones[a] != HG_NONE && zoning->zones[b] != HG_NONE && zoning->sides[a] == zoning->sides[b] &&
        !memcmp(zoning->colours[a], paper, 3) == !memcmp(zoning->colours[b], paper, 3))
        hg_union_find_join(zoning->zones, a, b);
}

static void join_all(struct hg_zoning *zoning, const uint8_t paper[3])
{
    const struct hg_runs *runs = &zoning->runs;
    for (uint32_t y = 0; y < runs->height; y++) {
        for (uint32_t run = runs->rows[y] + 1; run < runs->rows[y + 1]; run++)
            join(zoning, paper, run - 1, run);
        for (uint32_t above = runs->rows[y - (y > 0)], run = runs->rows[y]; y > 0 && run < runs->rows[y + 1];) {
            const uint32_t ends[2] = {hg_runs_end(runs, y - 1, above), hg_runs_end(runs, y, run)};
            join(zoning, paper, above, run);
            above += ends[0] <= ends[1];
            run += ends[1] <= ends[0];
        }
    }

    /* A run's link leads to an earlier one, which has its number by then. */
    uint32_t *zones = zoning->zones;
    for (uint32_t run = 0; run < runs->count; run++)
        if (zones[run] != HG_NONE)
            zones[run] = zones[run] == run ? (uint32_t)zoning->zone_count++ : zones[zones[run]];
}

struct hg_zoning hg_zones_find(const struct hg_image *image, const struct hg_runs *sides, const uint8_t paper[3],
                               int threads, struct hg_arena *arena)
{
    const size_t band_count = (image->height + BAND_ROWS - 1) / BAND_ROWS;
    struct zoning_work work = {image, sides, .bands = HG_NEW(arena, struct zone_band, band_count)};
    for (int i = 0; i < threads; i++)
        work.flags[i] = HG_NEW_RAW(arena, uint8_t, hg_image_row_size(image));
    if (arena->failed)
        return (struct hg_zoning){0};

    hg_parallel(find_band, &work, band_count, threads);
    struct hg_zoning zoning = gather(&work, band_count, arena);
    if (!arena->failed) {
        join_all(&zoning, paper);
        zoning.index = hg_run_index_make(&zoning.runs, arena);
    }
    return zoning;
}
