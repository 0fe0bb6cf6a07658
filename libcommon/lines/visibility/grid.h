/* Lines on the screen, in a grid that tells quickly which of them a triangle may hide. It errs only toward "may". */
#ifndef HG_LINES_VISIBILITY_GRID_H
#define HG_LINES_VISIBILITY_GRID_H

#include "base/buckets.h"
#include "base/parallel.h"
#include "lines/visibility/occlusion.h"

/* A line is an entry in each cell that it passes through. These are what is kept of it there, each in an array. */
enum {
    HG_ENTRY_X,
    HG_ENTRY_Y = HG_ENTRY_X + 2,
    HG_ENTRY_SIDE = HG_ENTRY_Y + 2,
    HG_ENTRY_NEARNESS = HG_ENTRY_SIDE + 3, /* of each end, or a little less */
    HG_ENTRY_VALUES = HG_ENTRY_NEARNESS + 2
};

struct hg_line_grid {
    double cells_per_pixel;
    double extent; /* no coordinate of a line is larger, either way */
    int columns, rows;
    struct hg_buckets cells;         /* the entries' lines */
    float *entries[HG_ENTRY_VALUES]; /* in the same order */
    float *furthest;                 /* the least nearness in each cell */
    uint32_t *found;                 /* the latest answer */
};

/* There must be a line. If memory runs out, the arena has failed. */
struct hg_line_grid hg_line_grid_make(const struct hg_screen_line *lines, size_t count, const struct hg_camera *camera,
                                      struct hg_arena *arena);

/* A corner of a face, in the few bytes that decide whether the face is near any line. */
struct hg_grid_place {
    float nearness;
    int16_t column, row;
};

/* What lies outside the picture falls in the cells of its border. */
HG_INLINE struct hg_grid_place hg_grid_place(const struct hg_line_grid *grid, struct hg_screen_point point)
{
    return (struct hg_grid_place){(float)point.nearness,
                                  (int16_t)hg_cell(point.x * grid->cells_per_pixel, grid->columns),
                                  (int16_t)hg_cell(point.y * grid->cells_per_pixel, grid->rows)};
}

/* The cells of a triangle's box, all included, and how near it comes. */
struct hg_grid_reach {
    int left, top, right, bottom;
    float nearest;
    bool reaches_behind; /* it may hide what is in front of its plane, as paper does */
};

HG_INLINE struct hg_grid_reach hg_grid_reach(struct hg_grid_place a, struct hg_grid_place b, struct hg_grid_place c)
{
#define OF_ALL(choose, member) choose(a.member, choose(b.member, c.member))
    return (struct hg_grid_reach){OF_ALL(HG_MIN, column), OF_ALL(HG_MIN, row),      OF_ALL(HG_MAX, column),
                                  OF_ALL(HG_MAX, row),    OF_ALL(HG_MAX, nearness), false};
#undef OF_ALL
}

/* Most faces lie within two cells each way and near no line. Four looks and no branch turn those away. */
HG_INLINE bool hg_line_grid_is_clear(const struct hg_line_grid *grid, struct hg_grid_reach reach)
{
    const float *upper = grid->furthest + (size_t)reach.top * (size_t)grid->columns;
    const float *lower = grid->furthest + (size_t)reach.bottom * (size_t)grid->columns;
    const float furthest[2] = {HG_MIN(upper[reach.left], upper[reach.right]),
                               HG_MIN(lower[reach.left], lower[reach.right])};
    return (HG_MIN(furthest[0], furthest[1]) > reach.nearest) & (reach.right - reach.left < 2) &
           (reach.bottom - reach.top < 2);
}

/* The lines that a triangle may hide a part of. One may be there several times. The list lasts until the next call. */
struct hg_bucket hg_line_grid_find(const struct hg_line_grid *grid, const struct hg_screen_point *const corners[3],
                                   struct hg_grid_reach reach);

#endif
