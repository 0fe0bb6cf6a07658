#include "blocks/frailty.h"

#include "base/union_find.h"
#include "raster/runs.h"

static bool is_inked(const struct hg_image *plate, int x, int y)
{
    return (uint32_t)x < plate->width && (uint32_t)y < plate->height &&
           plate->pixels[(size_t)y * plate->width + (size_t)x] > UINT8_MAX / 2;
}

static struct hg_runs find_runs(const struct hg_image *plate, struct hg_arena *arena)
{
    struct hg_run_list list = {0};
    for (uint32_t y = 0; y < plate->height; y++) {
        const uint8_t *row = plate->pixels + (size_t)y * plate->width;
        hg_run_list_row(&list, arena);
        for (uint32_t x = 0, last = 0; x < plate->width; last = row[x++] >> 7)
            if (row[x] >> 7 != last)
                hg_run_list_set(&list, x, last ? HG_NONE : 0, arena);
    }
    return hg_run_list_finish(&list, plate->width, arena);
}

/* Runs that touch, if only at a corner. */
static uint32_t *join_runs(const struct hg_runs *runs, struct hg_arena *arena)
{
    uint32_t *links = hg_union_find_new(runs->count, arena);
    for (uint32_t y = 1; links && y < runs->height; y++)
        for (uint32_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
            for (size_t above = hg_runs_find(runs, HG_MAX(runs->starts[run] - 1, 0), (int)y - 1);
                 runs->values[run] != HG_NONE && above < runs->rows[y] &&
                 runs->starts[above] <= hg_runs_end(runs, y, run);
                 above++)
                if (runs->values[above] != HG_NONE)
                    hg_union_find_join(links, run, (uint32_t)above);
    return links;
}

/* Whether the ink that starts at a pixel ends within a length, and goes on for as long to both sides. */
static bool is_thin(const struct hg_image *plate, int x, int y, const int way[2], int length)
{
    int depth = 1;
    while (depth < length && is_inked(plate, x + depth * way[0], y + depth * way[1]))
        depth++;
    bool goes_on[2] = {false, false};
    for (int k = 0; k < 2 && depth < length; k++)
        for (int slant = -length; slant <= depth + length; slant++)
            goes_on[k] |= is_inked(plate, x + slant * way[0] + (2 * k - 1) * length * way[1],
                                   y + slant * way[1] + (2 * k - 1) * length * way[0]);
    return goes_on[0] && goes_on[1];
}

/* A steep line is counted where a row enters it, and a level one where a column does. */
static double thin_length_of(const struct hg_image *plate, int y, int start, int end, int width)
{
    double length = is_thin(plate, start, y, (const int[]){1, 0}, width);
    for (int x = start; x < end && end - start >= width; x++)
        length += !is_inked(plate, x, y - 1) && is_thin(plate, x, y, (const int[]){0, 1}, width);
    return length;
}

struct hg_frailty hg_frailty_of(const struct hg_image *plate, double least_width, struct hg_arena *scratch)
{
    struct hg_frailty found = {0};
    const struct hg_runs runs = find_runs(plate, scratch);
    uint32_t *links = scratch->failed ? NULL : join_runs(&runs, scratch);
    struct hg_extent *boxes = HG_NEW_RAW(scratch, struct hg_extent, runs.count);
    if (!links || !boxes)
        return found;

    for (uint32_t y = 0; y < runs.height; y++)
        for (uint32_t run = runs.rows[y]; run < runs.rows[y + 1]; run++) {
            const struct hg_extent own = {{runs.starts[run], y}, {hg_runs_end(&runs, y, run), y + 1}};
            const uint32_t root = hg_union_find_root(links, run);
            boxes[root] = root == run ? own : hg_extent_union(boxes[root], own);
            found.place = found.thin_length > 0 ? found.place : own.low;
            if (runs.values[run] != HG_NONE)
                found.thin_length +=
                    thin_length_of(plate, (int)y, runs.starts[run], (int)own.high.x, (int)fmin(ceil(least_width), 1e3));
        }

    for (uint32_t run = 0; run < runs.count; run++)
        if (runs.values[run] != HG_NONE && links[run] == run &&
            fmax(boxes[run].high.x - boxes[run].low.x, boxes[run].high.y - boxes[run].low.y) < least_width)
            found.place = found.islands++ ? found.place : boxes[run].low;
    return found;
}
