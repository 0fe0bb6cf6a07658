/* A picture of numbers, run-length coded. It is searched in place, and never expanded. */
#ifndef HG_RASTER_RUNS_H
#define HG_RASTER_RUNS_H

#include "base/extent.h"
#include "scene/scene.h"

/* A run lasts until the next one in its row starts, or the row ends. Each row's first run starts at 0. */
struct hg_runs {
    uint32_t width, height;
    size_t row_count;     /* height + 1 */
    const uint32_t *rows; /* row y has the runs from rows[y] up to rows[y + 1] */
    size_t count;
    const uint16_t *starts;
    const uint32_t *values; /* HG_NONE for the background */
};

/* The fields that store a record's `struct hg_runs runs`. */
#define HG_RUNS_MEMBERS(value_name)                                                       \
    HG_VALUE("width", HG_U32, 1, runs.width), HG_VALUE("height", HG_U32, 1, runs.height), \
        HG_ARRAY("row_offsets", HG_U32, 1, runs.rows, runs.row_count),                    \
        HG_ARRAY("run_start", HG_U16, 1, runs.starts, runs.count),                        \
        HG_ARRAY(value_name, HG_U32, 1, runs.values, runs.count)

/* Checks runs that came in a chunk. Each value is HG_NONE or below `limit`. */
bool hg_runs_check(const struct hg_runs *runs, size_t limit, const struct hg_layout *layout, struct hg_error *error);

/* The x at which a run of row y ends. */
static inline uint32_t hg_runs_end(const struct hg_runs *runs, uint32_t y, size_t run)
{
    return run + 1 < runs->rows[y + 1] ? runs->starts[run + 1] : runs->width;
}

/* The run that holds a pixel of the picture. */
static inline size_t hg_runs_find(const struct hg_runs *runs, int x, int y)
{
    size_t run = runs->rows[y];
    for (size_t left = runs->rows[y + 1] - run; left > 1; left -= left / 2)
        run += runs->starts[run + left / 2] <= x ? left / 2 : 0;
    return run;
}

/* The value at a pixel; HG_NONE outside the picture. */
static inline uint32_t hg_runs_at(const struct hg_runs *runs, int x, int y)
{
    return (uint32_t)x < runs->width && (uint32_t)y < runs->height ? runs->values[hg_runs_find(runs, x, y)] : HG_NONE;
}

/* Widens some bounds to the pixels that are not background. */
void hg_runs_include(const struct hg_runs *runs, struct hg_extent *bounds);

/* For a stage that asks about many pixels: finds a pixel's run without a search, in two bits a pixel. */
struct hg_run_index {
    const uint32_t *values;
    size_t stride;
    const struct hg_run_word {
        uint32_t starts; /* a bit for each of 32 pixels, where a run starts */
        uint32_t before; /* the number of the last run that starts before them */
    } * words;
};

/* If memory runs out, the arena has failed. */
struct hg_run_index hg_run_index_make(const struct hg_runs *runs, struct hg_arena *arena);

/* The value at a pixel, which must be in the picture. */
static inline uint32_t hg_run_index_at(const struct hg_run_index *index, uint32_t x, uint32_t y)
{
    const struct hg_run_word word = index->words[y * index->stride + x / 32];
    return index->values[word.before + (uint32_t)__builtin_popcount(word.starts << (31 - x % 32))];
}

/* Walks the squares of four pixels that do not all have one value. */
struct hg_cells {
    const struct hg_runs *runs;
    int x, y;            /* of the top left pixel */
    uint32_t values[4];  /* clockwise from that one */
    size_t upper, lower; /* the runs that hold the two on the right */
};

struct hg_cells hg_cells_start(const struct hg_runs *runs);

/* False after the last. */
bool hg_cells_next(struct hg_cells *cells);

/* Collects runs, row by row. It starts zeroed. */
struct hg_run_list {
    HG_LIST(uint32_t) rows, values;
    HG_LIST(uint16_t) starts;
};

/* Starts the next row, as background. */
void hg_run_list_row(struct hg_run_list *list, struct hg_arena *arena);

/* Gives the row this value from x on. x never goes back. */
void hg_run_list_set(struct hg_run_list *list, uint32_t x, uint32_t value, struct hg_arena *arena);

/* Adds a row that has `values[x]` for x in [from, to) and background elsewhere. */
void hg_run_list_encode(struct hg_run_list *list, const uint32_t *values, uint32_t from, uint32_t to, uint32_t width,
                        struct hg_arena *arena);

/* Adds the rows of another list. */
void hg_run_list_append(struct hg_run_list *list, const struct hg_run_list *more, struct hg_arena *arena);

struct hg_runs hg_run_list_finish(struct hg_run_list *list, uint32_t width, struct hg_arena *arena);

#endif
