#include "raster/runs.h"

#include "base/lanes.h"

#include <string.h>

enum { BLOCKS_AT_ONCE = 128 };

bool hg_runs_check(const struct hg_runs *runs, size_t limit, const struct hg_layout *layout, struct hg_error *error)
{
    const bool sized = HG_MIN(runs->width, runs->height) > 0 &&
                       HG_MAX(runs->width, runs->height) <= HG_MAX_PICTURE_SIDE &&
                       runs->row_count == runs->height + (size_t)1;
    if (!hg_layout_check(layout, sized && hg_offsets_valid(runs->rows, runs->row_count, runs->count, 1),
                         "its size and row offsets disagree", error))
        return false;

    /* With every row starting at 0, the starts are in order if they fall back only where a row begins. */
    bool bounded = true;
    for (uint32_t y = 0; y < runs->height; y++)
        bounded &= runs->starts[runs->rows[y]] == 0 && runs->starts[runs->rows[y + 1] - 1] < runs->width;
    uint32_t falls = 0;
    for (size_t i = 1; i < runs->count; i++)
        falls += runs->starts[i] <= runs->starts[i - 1];

    const uint32_t bound = (uint32_t)HG_MIN(limit, HG_NONE);
    uint32_t unknown = 0;
    for (size_t i = 0; i < runs->count; i++)
        unknown |= runs->values[i] + 1 > bound;

    return hg_layout_check(layout, bounded && falls == runs->height - 1, "a row's runs are out of order", error) &&
           hg_layout_check(layout, !unknown, "a run's number is out of range", error);
}

void hg_run_list_row(struct hg_run_list *list, struct hg_arena *arena)
{
    HG_PUSH(arena, &list->rows, (uint32_t)list->values.count);
    HG_PUSH(arena, &list->starts, 0);
    HG_PUSH(arena, &list->values, HG_NONE);
}

void hg_run_list_set(struct hg_run_list *list, uint32_t x, uint32_t value, struct hg_arena *arena)
{
    if (arena->failed)
        return;
    if (list->starts.items[list->starts.count - 1] == x) {
        list->starts.count--;
        list->values.count--;
    }
    if (x == 0 || list->values.items[list->values.count - 1] != value) {
        HG_PUSH(arena, &list->starts, (uint16_t)x);
        HG_PUSH(arena, &list->values, value);
    }
}

HG_INLINE size_t add_pixels(const uint32_t *restrict values, size_t first, size_t length, uint16_t *restrict starts,
                            uint32_t *restrict kept, size_t count)
{
    for (size_t i = 0; i < length; i++) {
        starts[count] = (uint16_t)(first + i);
        kept[count] = values[first + i];
        count += values[first + i] != values[first + i - 1];
    }
    return count;
}

/*
 * Adds a run for each pixel from x to `end` that differs from the one before it, and returns the new count. No branch
 * could foresee where those are. So each block, and then each pixel, is written down, and kept only if it has a change.
 */
HG_VECTORISED static size_t add_changes(const uint32_t *values, uint32_t x, uint32_t end,
                                        const struct hg_run_list *list)
{
    uint16_t *starts = list->starts.items;
    uint32_t *kept = list->values.items;
    size_t count = list->values.count;
    while (x + HG_LANES <= end) {
        uint32_t blocks[BLOCKS_AT_ONCE] = {0};
        size_t found = 0;
        for (int i = 0; i < BLOCKS_AT_ONCE && x + HG_LANES <= end; i++, x += HG_LANES) {
            const hg_integers changes = HG_INTEGERS_AT(values + x) != HG_INTEGERS_AT(values + x - 1);
            blocks[found] = x;
            found += hg_any_lane(&changes);
        }
        for (size_t i = 0; i < found; i++)
            count = add_pixels(values, blocks[i], HG_LANES, starts, kept, count);
    }
    return add_pixels(values, x, end - x, starts, kept, count);
}

void hg_run_list_encode(struct hg_run_list *list, const uint32_t *values, uint32_t from, uint32_t to, uint32_t width,
                        struct hg_arena *arena)
{
    hg_run_list_row(list, arena);
    if (from >= to)
        return;
    hg_run_list_set(list, from, values[from], arena);
    if (arena->failed || !HG_RESERVE(arena, &list->starts, to - from) || !HG_RESERVE(arena, &list->values, to - from))
        return;

    list->starts.count = list->values.count = add_changes(values, from + 1, to, list);

    if (to < width)
        hg_run_list_set(list, to, HG_NONE, arena);
}

void hg_run_list_append(struct hg_run_list *list, const struct hg_run_list *more, struct hg_arena *arena)
{
    const size_t base = list->values.count;
    const size_t count = more->values.count;
    if (!count || arena->failed || !HG_RESERVE(arena, &list->starts, count) || !HG_RESERVE(arena, &list->values, count))
        return;

    for (size_t y = 0; y < more->rows.count; y++)
        HG_PUSH(arena, &list->rows, (uint32_t)base + more->rows.items[y]);
    memcpy(list->starts.items + base, more->starts.items, count * sizeof *more->starts.items);
    memcpy(list->values.items + base, more->values.items, count * sizeof *more->values.items);
    list->starts.count = list->values.count = base + count;
}

struct hg_runs hg_run_list_finish(struct hg_run_list *list, uint32_t width, struct hg_arena *arena)
{
    const uint32_t height = (uint32_t)list->rows.count;
    HG_PUSH(arena, &list->rows, (uint32_t)list->values.count);
    return (struct hg_runs){
        width, height, list->rows.count, list->rows.items, list->values.count, list->starts.items, list->values.items};
}

HG_VECTORISED static void fill_index(const struct hg_runs *runs, size_t stride, struct hg_run_word *words)
{
    uint32_t before = UINT32_MAX;
    for (uint32_t y = 0; y < runs->height; y++, words += stride) {
        uint32_t starts = 0;
        uint32_t last_word = 0;
        for (size_t run = runs->rows[y], end = runs->rows[y + 1]; run < end; run++) {
            const uint32_t x = runs->starts[run];
            starts = (starts & -(uint32_t)(x / 32 == last_word)) | 1U << x % 32;
            last_word = x / 32;
            words[last_word].starts = starts;
        }
        for (size_t i = 0; i < stride; i++) {
            words[i].before = before;
            before += (uint32_t)__builtin_popcount(words[i].starts);
        }
    }
}

struct hg_run_index hg_run_index_make(const struct hg_runs *runs, struct hg_arena *arena)
{
    const size_t stride = (runs->width + 31) / 32;
    struct hg_run_word *words = HG_NEW(arena, struct hg_run_word, stride * runs->height);
    if (words)
        fill_index(runs, stride, words);
    return (struct hg_run_index){runs->values, stride, words};
}

struct hg_cells hg_cells_start(const struct hg_runs *runs)
{
    return (struct hg_cells){runs, .x = -1, .upper = runs->rows[0], .lower = runs->rows[1]};
}

bool hg_cells_next(struct hg_cells *cells)
{
    const struct hg_runs *runs = cells->runs;
    for (uint32_t y = (uint32_t)cells->y; y + 1 < runs->height;) {
        const uint32_t left[2] = {runs->values[cells->upper], runs->values[cells->lower]};
        const uint32_t ends[2] = {hg_runs_end(runs, y, cells->upper), hg_runs_end(runs, y + 1, cells->lower)};
        const uint32_t x = left[0] == left[1] ? HG_MIN(ends[0], ends[1]) - 1 : (uint32_t)(cells->x + 1);
        if (x + 1 >= runs->width) {
            y++;
            *cells = (struct hg_cells){runs, -1, (int)y, .upper = runs->rows[y], .lower = runs->rows[y + 1]};
            continue;
        }

        const size_t upper = cells->upper + (ends[0] == x + 1);
        const size_t lower = cells->lower + (ends[1] == x + 1);
        *cells = (struct hg_cells){runs,  (int)x, (int)y, {left[0], runs->values[upper], runs->values[lower], left[1]},
                                   upper, lower};
        if (left[0] != left[1] || cells->values[1] != left[0] || cells->values[2] != left[0])
            return true;
    }
    return false;
}

void hg_runs_include(const struct hg_runs *runs, struct hg_extent *bounds)
{
    for (uint32_t y = 0; y < runs->height; y++) {
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            if (runs->values[run] == HG_NONE)
                continue;
            hg_extent_include(bounds, (struct hg_vec2){runs->starts[run], y});
            hg_extent_include(bounds, (struct hg_vec2){hg_runs_end(runs, y, run), y + 1});
        }
    }
}
