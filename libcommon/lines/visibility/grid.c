#include "lines/visibility/grid.h"

#include "lines/finding/lines.h"

#include <string.h>

/* The grid has about this many cells for each line, within the limits of a cell's size in pixels. */
enum { CELLS_PER_LINE = 4, SMALLEST_CELL = 2, LARGEST_CELL = 128 };

/* A long line is met again in each cell that it passes, so cells are at least this share of the mean line. */
static const double least_cell_share = 0.25;

/* A triangle that spans more cells each way is followed row by row. */
enum { FEW_CELLS = 3 };

/* Of the largest term in a sum of floats: several times what rounding can change it by. */
static const double float_slack = 1e-6;

/* In pixels. A line that runs along the outline of a face counts as behind it, however floats round them. */
static const float grid_reach = 0.01F;

static float a_little_further(double nearness)
{
    return (float)(nearness - float_slack * fabs(nearness) - float_slack);
}

HG_INLINE void enter_cell(struct hg_line_grid *grid, int column, int row, uint32_t line)
{
    hg_buckets_add(&grid->cells, (size_t)row * (size_t)grid->columns + (size_t)column, line);
}

/* In just the cells that it passes through. */
static void enter_long_line(struct hg_line_grid *grid, const struct hg_screen_point ends[2], struct hg_grid_reach reach,
                            uint32_t line)
{
    const double per_pixel = grid->cells_per_pixel;
    for (int row = reach.top; row <= reach.bottom; row++) {
        struct hg_interval within = {0, 1};
        const double start = ends[0].y * per_pixel - row;
        const double end = ends[1].y * per_pixel - row;
        if (row > reach.top)
            hg_interval_clip(&within, start + 1e-3, end + 1e-3);
        if (row < reach.bottom)
            hg_interval_clip(&within, 1.001 - start, 1.001 - end);

        const double a = hg_screen_lerp(ends[0], ends[1], within.from).x;
        const double b = hg_screen_lerp(ends[0], ends[1], HG_MAX(within.to, within.from)).x;
        const int right = hg_cell((HG_MAX(a, b) + grid_reach) * per_pixel, grid->columns);
        for (int column = hg_cell((HG_MIN(a, b) - grid_reach) * per_pixel, grid->columns); column <= right; column++)
            enter_cell(grid, column, row, line);
    }
}

HG_VECTORISED static void enter_lines(struct hg_line_grid *grid, const struct hg_screen_line *lines,
                                      struct hg_bucket chosen, struct hg_arena *arena)
{
    struct hg_grid_reach *reaches = HG_NEW_RAW(arena, struct hg_grid_reach, chosen.count);
    for (size_t i = 0; reaches && i < chosen.count; i++) {
        const struct hg_screen_point *ends = lines[chosen.items[i]].ends;
        const struct hg_screen_box box = hg_box_of_places(hg_place_of(ends[0]), hg_place_of(ends[1]));
        reaches[i] = hg_grid_reach_of_box(grid, &(struct hg_screen_box){box.low - grid_reach, box.high + grid_reach});
    }

    grid->cells = hg_buckets_start((size_t)grid->columns * (size_t)grid->rows, arena);
    while (reaches && hg_buckets_pass(&grid->cells, arena))
        for (size_t i = 0; i < chosen.count; i++) {
            const struct hg_grid_reach reach = reaches[i];
            const uint32_t line = chosen.items[i];
            const int steps = reach.right - reach.left + reach.bottom - reach.top;
            if (steps > 1) {
                enter_long_line(grid, lines[line].ends, reach, line);
                continue;
            }
            enter_cell(grid, reach.left, reach.top, line);
            if (steps == 1)
                enter_cell(grid, reach.right, reach.bottom, line);
        }
}

/* The line through two points, as a value that is above 0 on its right. */
HG_INLINE struct hg_slope side_of(struct hg_screen_point a, struct hg_screen_point b, double scale)
{
    const double per_x = (a.y - b.y) * scale;
    const double per_y = (b.x - a.x) * scale;
    return (struct hg_slope){per_x, per_y, -(per_x * a.x + per_y * a.y)};
}

static void fill_entries(struct hg_line_grid *grid, const struct hg_screen_line *lines, size_t line_count,
                         struct hg_arena *arena)
{
    const size_t count = grid->cells.starts[grid->cells.count];
    grid->found = HG_NEW_RAW(arena, uint32_t, count + HG_LANES);
    grid->last_entries = HG_NEW_RAW(arena, uint32_t, line_count);
    grid->earlier_entries = HG_NEW_RAW(arena, uint32_t, count);
    for (int k = 0; k < HG_ENTRY_VALUES; k++)
        grid->entries[k] = HG_NEW(arena, float, count + HG_LANES);
    if (arena->failed)
        return;

    memset(grid->last_entries, 0xff, line_count * sizeof *grid->last_entries);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t line = grid->cells.items[i];
        for (int end = 0; end < 2; end++) {
            grid->entries[HG_ENTRY_X + end][i] = (float)lines[line].ends[end].x;
            grid->entries[HG_ENTRY_Y + end][i] = (float)lines[line].ends[end].y;
            grid->entries[HG_ENTRY_NEARNESS + end][i] = a_little_further(lines[line].ends[end].nearness);
        }
        grid->earlier_entries[i] = grid->last_entries[line];
        grid->last_entries[line] = i;
    }
}

static void find_furthest(struct hg_line_grid *grid, struct hg_arena *arena)
{
    grid->furthest = HG_NEW_RAW(arena, float, grid->cells.count + HG_LANES);
    if (arena->failed)
        return;
    for (size_t cell = 0; cell < grid->cells.count + HG_LANES; cell++)
        grid->furthest[cell] = INFINITY;

    float *const *nearness = grid->entries + HG_ENTRY_NEARNESS;
    for (size_t cell = 0; cell < grid->cells.count; cell++)
        for (size_t i = grid->cells.starts[cell]; i < grid->cells.starts[cell + 1]; i++)
            grid->furthest[cell] = HG_MIN(grid->furthest[cell], HG_MIN(nearness[0][i], nearness[1][i]));
}

struct hg_line_grid hg_line_grid_make(const struct hg_screen_line *lines, size_t count, struct hg_bucket chosen,
                                      const struct hg_camera *camera, struct hg_arena *arena)
{
    double length = 0;
    for (size_t i = 0; i < chosen.count; i++) {
        const struct hg_screen_point *ends = lines[chosen.items[i]].ends;
        length += fabs(ends[1].x - ends[0].x) + fabs(ends[1].y - ends[0].y);
    }
    const double share = 1 / (double)HG_MAX(chosen.count, 1);
    const double cell =
        fmax(sqrt(share * camera->width * camera->height / CELLS_PER_LINE), least_cell_share * share * length);
    const double per_pixel = 1 / hg_clamp(cell, SMALLEST_CELL, LARGEST_CELL);
    struct hg_line_grid grid = {per_pixel, HG_MAX(camera->width, camera->height) + hg_line_margin(camera),
                                1 + (int)(camera->width * per_pixel), 1 + (int)(camera->height * per_pixel),
                                .line_count = chosen.count};

    enter_lines(&grid, lines, chosen, arena);
    if (arena->failed)
        return grid;
    fill_entries(&grid, lines, count, arena);
    find_furthest(&grid, arena);
    return grid;
}

void hg_line_grid_retire(struct hg_line_grid *grid, uint32_t line)
{
    for (uint32_t i = grid->last_entries[line]; i != HG_NONE; i = grid->earlier_entries[i])
        grid->entries[HG_ENTRY_NEARNESS][i] = grid->entries[HG_ENTRY_NEARNESS + 1][i] = INFINITY;
}

/* A triangle in floats, made a little larger to allow for those. */
struct rough_triangle {
    float x[3], y[3];
    float slack;       /* of a corner's distance from a line */
    float sides[3][3]; /* the terms of each, which are above 0 inside */
    float nearest;
    float plane[3]; /* the terms of its nearness, or a little more */
};

/* Of a large triangle, whose nearest corner says little about the rest. */
HG_INLINE void add_plane(struct rough_triangle *rough, const struct hg_screen_point *const corners[3], double extent)
{
    const double area = hg_screen_spanned(*corners[0], *corners[1], *corners[2]);
    if (fabs(area) < 1)
        return;

    struct hg_slope plane = {0};
    for (int k = 0; k < 3; k++) {
        const struct hg_slope part = side_of(*corners[(k + 1) % 3], *corners[(k + 2) % 3], corners[k]->nearness / area);
        plane = (struct hg_slope){plane.per_x + part.per_x, plane.per_y + part.per_y, plane.at_origin + part.at_origin};
    }
    const double largest = (fabs(plane.per_x) + fabs(plane.per_y)) * extent + fabs(plane.at_origin);
    rough->plane[0] = (float)plane.per_x;
    rough->plane[1] = (float)plane.per_y;
    rough->plane[2] = (float)(plane.at_origin + float_slack * largest);
}

HG_INLINE struct rough_triangle roughen(const struct hg_line_grid *grid, const struct hg_screen_point *const corners[3],
                                        struct hg_grid_reach reach)
{
    struct rough_triangle rough = {.nearest = reach.nearest, .plane = {0, 0, reach.nearest}};
    double extent = grid->extent;
    for (int k = 0; k < 3; k++)
        extent = HG_MAX(extent, fabs(corners[k]->x) + fabs(corners[k]->y));
    rough.slack = (float)(float_slack * extent);
    if (!reach.reaches_behind && reach.right - reach.left + reach.bottom - reach.top > 2)
        add_plane(&rough, corners, extent);

    const double sign = copysign(1, hg_screen_spanned(*corners[0], *corners[1], *corners[2]));
    for (int k = 0; k < 3; k++) {
        const struct hg_slope side = side_of(*corners[k], *corners[(k + 1) % 3], sign);
        rough.x[k] = (float)corners[k]->x;
        rough.y[k] = (float)corners[k]->y;
        rough.sides[k][0] = (float)side.per_x;
        rough.sides[k][1] = (float)side.per_y;
        rough.sides[k][2] = (float)(side.at_origin + rough.slack * (fabs(side.per_x) + fabs(side.per_y)));
    }
    return rough;
}

/* A line and a triangle are apart just if the line, or one of the sides, has all of the other on one side. */
HG_INLINE void sift(const struct hg_line_grid *grid, const struct rough_triangle *rough, size_t first,
                    hg_integers *may_meet)
{
#define ENTRY(value) HG_LANES_AT(grid->entries[value] + first)
    hg_integers all_left = HG_EVERY_LANE(hg_integers, -1);
    hg_integers all_right = all_left;
    hg_integers before_corners = all_left;
    hg_integers before_plane = all_left;
    for (int end = 0; end < 2; end++) {
        const hg_floats nearness = ENTRY(HG_ENTRY_NEARNESS + end);
        before_corners &= nearness > rough->nearest;
        before_plane &= nearness > rough->plane[0] * ENTRY(HG_ENTRY_X + end) +
                                       rough->plane[1] * ENTRY(HG_ENTRY_Y + end) + rough->plane[2];
    }

    const hg_floats dx = ENTRY(HG_ENTRY_X + 1) - ENTRY(HG_ENTRY_X);
    const hg_floats dy = ENTRY(HG_ENTRY_Y + 1) - ENTRY(HG_ENTRY_Y);
    const hg_floats length = HG_SIZES(dx) + HG_SIZES(dy);
    hg_integers apart = before_corners | before_plane;
    for (int k = 0; k < 3; k++) {
        const float *side = rough->sides[k];
        const hg_floats to_x = rough->x[k] - ENTRY(HG_ENTRY_X);
        const hg_floats to_y = rough->y[k] - ENTRY(HG_ENTRY_Y);
        const hg_floats aside = dx * to_y - dy * to_x;
        const hg_floats slack = rough->slack * (length + HG_SIZES(to_x) + HG_SIZES(to_y));
        all_left &= aside < -slack;
        all_right &= aside > slack;
        apart |= (side[0] * ENTRY(HG_ENTRY_X) + side[1] * ENTRY(HG_ENTRY_Y) < -side[2]) &
                 (side[0] * ENTRY(HG_ENTRY_X + 1) + side[1] * ENTRY(HG_ENTRY_Y + 1) < -side[2]);
    }
    *may_meet &= ~(apart | all_left | all_right);
#undef ENTRY
}

/* The first and the last column in which a triangle touches a row. The border's rows go on beyond the picture. */
HG_INLINE void narrow_to_row(const struct hg_line_grid *grid, const struct hg_screen_point *const corners[3], int row,
                             int columns[2])
{
    struct hg_interval across = {INFINITY, -INFINITY};
    for (int k = 0; k < 3; k++) {
        const struct hg_screen_point *a = corners[k];
        const struct hg_screen_point *b = corners[(k + 1) % 3];
        const double start = a->y * grid->cells_per_pixel - row;
        const double end = b->y * grid->cells_per_pixel - row;
        struct hg_interval within = {0, 1};
        if (row > 0)
            hg_interval_clip(&within, start + 1e-3, end + 1e-3);
        if (row + 1 < grid->rows)
            hg_interval_clip(&within, 1.001 - start, 1.001 - end);
        for (int i = 0; i < 2 && within.from <= within.to; i++) {
            const double x = (a->x + (b->x - a->x) * (i ? within.to : within.from)) * grid->cells_per_pixel;
            across = (struct hg_interval){HG_MIN(across.from, x), HG_MAX(across.to, x)};
        }
    }
    if (across.from <= across.to) {
        columns[0] = HG_MAX(columns[0], hg_cell(across.from - 1e-3, grid->columns));
        columns[1] = HG_MIN(columns[1], hg_cell(across.to + 1e-3, grid->columns));
    }
}

/* Cells that follow each other in a row have their entries together. */
HG_VECTORISED static size_t find_lines(struct hg_line_grid *grid, const struct hg_screen_point *const corners[3],
                                       struct hg_grid_reach reach)
{
    const struct rough_triangle rough = roughen(grid, corners, reach);
    const bool is_wide = HG_MIN(reach.right - reach.left, reach.bottom - reach.top) >= FEW_CELLS;
    size_t count = 0;
    for (int row = reach.top; row <= reach.bottom; row++) {
        const size_t *starts = grid->cells.starts + (size_t)row * (size_t)grid->columns;
        int columns[2] = {reach.left, reach.right};
        if (is_wide)
            narrow_to_row(grid, corners, row, columns);
        const size_t end = starts[columns[1] + 1];
        grid->looks += end - HG_MIN(starts[columns[0]], end);
        for (size_t first = starts[columns[0]]; first < end; first += HG_LANES) {
            hg_integers may_meet = HG_LANE_NUMBERS < (int32_t)HG_MIN(end - first, HG_LANES);
            sift(grid, &rough, first, &may_meet);
            count += hg_list_lanes(hg_lane_bits(&may_meet), (uint32_t)first, grid->found + count);
        }
    }
    return count;
}

size_t hg_line_grid_find(struct hg_line_grid *grid, const struct hg_screen_point *const corners[3],
                         struct hg_grid_reach reach)
{
    return find_lines(grid, corners, reach);
}

size_t hg_line_grid_count(const struct hg_line_grid *grid, const struct hg_screen_box *box)
{
    const struct hg_grid_reach reach = hg_grid_reach_of_box(grid, box);
    size_t count = 0;
    for (int row = reach.top; row <= reach.bottom; row++) {
        const size_t *starts = grid->cells.starts + (size_t)row * (size_t)grid->columns;
        count += starts[reach.right + 1] - starts[reach.left];
    }
    return count;
}

HG_VECTORISED static size_t find_in_box(struct hg_line_grid *shared, const struct hg_screen_box *box)
{
    const struct hg_line_grid grid = *shared; /* which the stores cannot be taken to change */
    const struct hg_grid_reach reach = hg_grid_reach_of_box(&grid, box);
    const hg_place low = box->low - grid_reach;
    const hg_place high = box->high + (hg_place){grid_reach, grid_reach, 0, 0};
    size_t count = 0;
    for (int row = reach.top; row <= reach.bottom; row++) {
        const size_t *starts = grid.cells.starts + (size_t)row * (size_t)grid.columns;
        const size_t end = starts[reach.right + 1];
        shared->looks += end - starts[reach.left];
        for (size_t first = starts[reach.left]; first < end; first += HG_LANES) {
            /* The signs of differences cost less than comparisons. */
            hg_integers apart = (int32_t)HG_MIN(end - first, HG_LANES) - 1 - HG_LANE_NUMBERS;
            for (int axis = 0; axis < 3; axis++) {
                const hg_floats from = HG_LANES_AT(grid.entries[HG_ENTRY_X + 2 * axis] + first);
                const hg_floats to = HG_LANES_AT(grid.entries[HG_ENTRY_X + 2 * axis + 1] + first);
                apart |= (hg_integers)(high[axis] - from) & (hg_integers)(high[axis] - to);
                if (axis < 2)
                    apart |= (hg_integers)(from - low[axis]) & (hg_integers)(to - low[axis]);
            }
            const hg_integers may_meet = ~apart >> 31;
            count += hg_list_lanes(hg_lane_bits(&may_meet), (uint32_t)first, grid.found + count);
        }
    }
    return count;
}

size_t hg_line_grid_find_in_box(struct hg_line_grid *grid, const struct hg_screen_box *box)
{
    return find_in_box(grid, box);
}
