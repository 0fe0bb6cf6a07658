/* Lines on the screen, in a grid that tells quickly which of them a triangle may hide. It errs only toward "may". */
#ifndef HG_LINES_VISIBILITY_GRID_H
#define HG_LINES_VISIBILITY_GRID_H

#include "base/buckets.h"
#include "base/parallel.h"
#include "lines/visibility/boxes.h"
#include "lines/visibility/stretches.h"

/* A line is an entry in each cell that it passes through. These are what is kept of it there, each in an array. */
enum {
    HG_ENTRY_X,
    HG_ENTRY_Y = HG_ENTRY_X + 2,
    HG_ENTRY_NEARNESS = HG_ENTRY_Y + 2, /* of each end, or a little less */
    HG_ENTRY_VALUES = HG_ENTRY_NEARNESS + 2
};

struct hg_line_grid {
    double cells_per_pixel;
    double extent; /* no coordinate of a line is larger, either way */
    int columns, rows;
    struct hg_buckets cells;         /* the entries' lines */
    float *entries[HG_ENTRY_VALUES]; /* in the same order */
    float *furthest;                 /* the least nearness in each cell */
    uint32_t *last_entries;          /* of each line, and for each entry the one before it; or HG_NONE */
    uint32_t *earlier_entries;
    uint32_t *found; /* the latest answer */
    size_t line_count;
    size_t looks; /* at entries, so far */
};

/* Of the chosen lines. If memory runs out, the arena has failed. */
struct hg_line_grid hg_line_grid_make(const struct hg_screen_line *lines, size_t count, struct hg_bucket chosen,
                                      const struct hg_camera *camera, struct hg_arena *arena);

/* No search finds the line again. */
void hg_line_grid_retire(struct hg_line_grid *grid, uint32_t line);

/* The cells of a box, all included, and how near it comes. What lies outside the picture is in the border's cells. */
struct hg_grid_reach {
    int left, top, right, bottom;
    float nearest;
    bool reaches_behind; /* it may hide what is in front of its plane, as paper does */
};

HG_INLINE struct hg_grid_reach hg_grid_reach_of_box(const struct hg_line_grid *grid, const struct hg_screen_box *box)
{
    const hg_place last = {(float)(grid->columns - 1), (float)(grid->rows - 1), (float)(grid->columns - 1),
                           (float)(grid->rows - 1)};
    const hg_place sides =
        (hg_place){box->low[0], box->low[1], box->high[0], box->high[1]} * (float)grid->cells_per_pixel;
    const hg_place kept = hg_box_of_places(hg_box_of_places(sides, (hg_place){0, 0, 0, 0}).high, last).low;
    return (struct hg_grid_reach){(int)kept[0], (int)kept[1], (int)kept[2], (int)kept[3], box->high[2], false};
}

HG_INLINE struct hg_grid_reach hg_grid_reach(const struct hg_line_grid *grid,
                                             const struct hg_screen_point *const corners[3])
{
#define OF_ALL(choose, member) (float)choose(corners[0]->member, choose(corners[1]->member, corners[2]->member))
    const struct hg_screen_box box = {{OF_ALL(HG_MIN, x), OF_ALL(HG_MIN, y)},
                                      {OF_ALL(HG_MAX, x), OF_ALL(HG_MAX, y), OF_ALL(HG_MAX, nearness)}};
#undef OF_ALL
    return hg_grid_reach_of_box(grid, &box);
}

/* Most faces lie within a few cells each way and near no line. A look at each row and no branch turn those away. */
HG_INLINE bool hg_line_grid_is_clear(const struct hg_line_grid *grid, struct hg_grid_reach reach)
{
    enum { MOST_ROWS = 4 };
    hg_integers is_behind = HG_EVERY_LANE(hg_integers, 0);
    for (int k = 0; k < MOST_ROWS; k++) {
        const size_t row = (size_t)HG_MIN(reach.top + k, reach.bottom);
        is_behind |= HG_LANES_AT(grid->furthest + row * (size_t)grid->columns + reach.left) <= reach.nearest;
    }
    is_behind &= HG_LANE_NUMBERS <= reach.right - reach.left;
    return !hg_any_lane(&is_behind) & (reach.right - reach.left < HG_LANES) & (reach.bottom - reach.top < MOST_ROWS);
}

/* The entries in the cells of a box. */
size_t hg_line_grid_count(const struct hg_line_grid *grid, const struct hg_screen_box *box);

/*
 * These leave in `found` the entries of the lines that a triangle, or something in a box, may hide a part of, and
 * return how many. A line may have several.
 */
size_t hg_line_grid_find(struct hg_line_grid *grid, const struct hg_screen_point *const corners[3],
                         struct hg_grid_reach reach);
size_t hg_line_grid_find_in_box(struct hg_line_grid *grid, const struct hg_screen_box *box);

#endif
