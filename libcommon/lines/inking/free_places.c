#include "lines/inking/free_places.h"

enum { CELLS_ACROSS = 80, MOST_CELLS = 400 };

static const float on_surface = 0.12F, on_edge = 0.03F, on_line = 6, on_lettering = 100;

/* Beside those, for a place that is as far from its corner as the window is high. */
static const double distance_cost = 0.1;

/* In cells: from the window's rim, and from the subject. */
enum { INSET = 3, CLEARANCE = 1 };

static struct hg_clutter_cell *cell_at(const struct hg_clutter *clutter, double x, double y)
{
    return &clutter->cells[hg_cell((y - clutter->window.low.y) / clutter->cell, clutter->rows) * clutter->columns +
                           hg_cell((x - clutter->window.low.x) / clutter->cell, clutter->columns)];
}

static void look_at_cell(const struct hg_clutter *clutter, const struct hg_runs *faces, const struct hg_image *colours,
                         int number)
{
    enum { SAMPLES = 4 };
    const int column = number % clutter->columns;
    const int row = number / clutter->columns;
    struct hg_interval lightness = {colours ? 1 : 0, 0};
    struct hg_clutter_cell *cell = &clutter->cells[number];
    int covered = 0;
    for (int i = 0; i < SAMPLES * SAMPLES; i++) {
        const int steps[2] = {i % SAMPLES, i / SAMPLES};
        const double x = clutter->window.low.x + (column + (steps[0] + 0.5) / SAMPLES) * clutter->cell;
        const double y = clutter->window.low.y + (row + (steps[1] + 0.5) / SAMPLES) * clutter->cell;
        covered += faces && hg_runs_at(faces, (int)x, (int)y) != HG_NONE;
        if (!colours)
            continue;
        const uint8_t *pixel = colours->pixels + (size_t)hg_cell(y, (int)colours->height) * hg_image_row_size(colours) +
                               (size_t)hg_cell(x, (int)colours->width) * colours->channels;
        const double own =
            colours->channels == 4 && !pixel[3] ? 1 : (pixel[0] + 2 * pixel[1] + pixel[2]) / (4.0 * UINT8_MAX);
        lightness = (struct hg_interval){fmin(lightness.from, own), fmax(lightness.to, own)};
        cell->darkness += (float)(1 - own) / (SAMPLES * SAMPLES);
    }
    cell->busy = covered == 0 ? 0 : covered < SAMPLES * SAMPLES ? on_line : on_surface;
    if (lightness.to - lightness.from > 0.12)
        cell->busy += lightness.to - lightness.from > 0.3 ? 8 * on_edge : on_edge;
}

struct hg_clutter hg_clutter_find(struct hg_extent window, const struct hg_runs *faces,
                                  const struct hg_strokes *strokes, const struct hg_image *colours,
                                  struct hg_arena *arena)
{
    const struct hg_vec2 size = hg_sub2(window.high, window.low);
    struct hg_clutter clutter = {
        window, .cell = fmax(fmax(fmin(size.x, size.y) / CELLS_ACROSS, fmax(size.x, size.y) / MOST_CELLS), 1e-3)};
    clutter.columns = (int)fmax(round(size.x / clutter.cell), 1);
    clutter.rows = (int)fmax(round(size.y / clutter.cell), 1);
    clutter.cells = HG_NEW(arena, struct hg_clutter_cell, (size_t)clutter.columns * (size_t)clutter.rows);
    for (int i = 0; clutter.cells && i < clutter.columns * clutter.rows; i++)
        look_at_cell(&clutter, faces, colours, i);

    for (size_t s = 0; clutter.cells && strokes && s < strokes->count; s++) {
        const struct hg_polyline line = hg_strokes_polyline(strokes, s);
        for (size_t i = 0; i + 1 < line.count; i++) {
            struct hg_vec2 ends[2] = {{line.points[i].x, line.points[i].y},
                                      {line.points[i + 1].x, line.points[i + 1].y}};
            const int steps =
                hg_extent_clip(window, ends) ? 1 + (int)(hg_distance2(ends[0], ends[1]) / clutter.cell) : -1;
            for (int step = 0; step <= steps; step++) {
                const struct hg_vec2 point = hg_lerp2(ends[0], ends[1], (double)step / steps);
                cell_at(&clutter, point.x, point.y)->busy = on_line;
            }
        }
    }
    return clutter;
}

static struct hg_clutter_cell mean_of(const struct hg_clutter *clutter, struct hg_rectangle cells)
{
    struct hg_clutter_cell sum = {0, 0};
    cells = hg_rectangle_within(cells, (struct hg_rectangle){0, 0, clutter->columns, clutter->rows});
    const float count = (float)((cells.right - cells.left) * (cells.bottom - cells.top));
    for (int y = cells.top; y < cells.bottom; y++)
        for (int x = cells.left; x < cells.right; x++) {
            const struct hg_clutter_cell *cell = &clutter->cells[y * clutter->columns + x];
            sum.busy += cell->busy / count;
            sum.darkness += cell->darkness / count;
        }
    return sum;
}

struct hg_free_place hg_clutter_search(const struct hg_clutter *clutter, struct hg_place_wish wish)
{
    const int width = (int)fmin(ceil(wish.size.x / clutter->cell), MOST_CELLS);
    const int height = (int)fmin(ceil(wish.size.y / clutter->cell), MOST_CELLS);
    const int last[2] = {HG_MAX(clutter->columns - INSET - width, INSET),
                         HG_MAX(clutter->rows - INSET - height, INSET)};
    struct hg_free_place best = {.cost = INFINITY};
    for (int y = INSET; y <= last[1]; y++)
        for (int x = INSET; x <= last[0]; x++) {
            const int from_side =
                wish.is_high ? HG_MIN(x - INSET + 1, last[0] - x) : HG_MIN(x - INSET, last[0] - x + 1);
            const struct hg_vec2 corner =
                hg_add2(clutter->window.low, hg_scale2((struct hg_vec2){x, y}, clutter->cell));
            const struct hg_vec2 middle = hg_add2(corner, hg_scale2(wish.size, 0.5));
            const double from_title =
                wish.beside ? 3 * hg_distance2(middle, hg_extent_nearest(*wish.beside, middle)) / clutter->cell
                            : INFINITY;
            const double away = distance_cost *
                                fmin(2 * from_side + (wish.is_high ? y - INSET : last[1] - y), from_title) /
                                CELLS_ACROSS;
            if (away >= best.cost)
                continue;
            const struct hg_clutter_cell under =
                mean_of(clutter, (struct hg_rectangle){x - CLEARANCE, y - CLEARANCE, x + width + CLEARANCE,
                                                       y + height + CLEARANCE});
            const double cost = away + under.busy;
            best = cost < best.cost
                       ? (struct hg_free_place){{corner, hg_add2(corner, wish.size)}, under.busy, under.darkness, cost}
                       : best;
        }
    return best;
}

void hg_clutter_take(const struct hg_clutter *clutter, struct hg_extent box)
{
    const struct hg_vec2 cells = hg_scale2(hg_sub2(box.high, box.low), 1 / clutter->cell);
    for (int y = 0; y < fmin(cells.y, MOST_CELLS); y++)
        for (int x = 0; x < fmin(cells.x, MOST_CELLS); x++)
            cell_at(clutter, box.low.x + (x + 0.5) * clutter->cell, box.low.y + (y + 0.5) * clutter->cell)->busy =
                on_lettering;
}
