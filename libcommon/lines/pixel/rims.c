#include "lines/pixel/rims.h"

#include "base/buckets.h"
#include "raster/projection.h"

/* In pixels: the side of the squares that rims are sorted into. */
enum { CELL = 32 };

/* In pixels. A line passes between two neighbours at least every root of 2. */
static const double widest_gap = 1.5;

/* In thousandths of the picture: layers that end so near to a rim count as ending at it. */
static const double stack_width = 1.2;

/* Where along a rim its layers are counted. Its very middle often lies on a crease. */
static const double probe_share = 0.4817;

/* Where a rim passes between two pixels. */
struct rim_point {
    uint32_t side;
    double along;
    struct hg_vec2 place;
};

struct rim_points {
    struct rim_point *items;
    size_t count;
    size_t capacity;
};

/* Not a unit vector. */
static struct hg_vec2 outward_of(const struct hg_paper_walker *walker, uint32_t side)
{
    const struct hg_slope slope = walker->weights[side / 3].corners[side % 3];
    return (struct hg_vec2){-slope.per_x, -slope.per_y};
}

static void look_between(const struct hg_pixel_line_search *search, struct hg_face_sample from,
                         struct hg_face_sample to, struct rim_points *points)
{
    if (from.face == to.face || !hg_stacking_is_paper(&search->stacking, from.face))
        return;
    const struct hg_paper_walk walk = hg_paper_walk(&search->walker, from, to);
    if (walk.side == HG_NONE || !hg_paper_turns_away(&search->walker, walk.side))
        return;

    const struct hg_vec2 place = hg_lerp2(from.place, to.place, walk.reach);
    HG_PUSH(search->arena, points,
            (struct rim_point){walk.side, hg_cross2(outward_of(&search->walker, walk.side), place), place});
}

static int compare_points(const void *left, const void *right)
{
    const struct rim_point *a = left;
    const struct rim_point *b = right;
    return a->side != b->side ? HG_COMPARE(a->side, b->side) : HG_COMPARE(a->along, b->along);
}

/* In order of their sides, and along each. */
static struct rim_points find_points(const struct hg_pixel_line_search *search)
{
    struct rim_points points = {0};
    for (struct hg_cells cells = hg_cells_start(&search->faces.runs); hg_cells_next(&cells);) {
        const struct hg_face_sample first = hg_cell_sample(&cells, 0);
        for (int k = 1; k < 4; k += 2) {
            look_between(search, first, hg_cell_sample(&cells, k), &points);
            look_between(search, hg_cell_sample(&cells, k), first, &points);
        }
    }
    hg_sort(points.items, points.count, sizeof *points.items, compare_points);
    return points;
}

static struct hg_vec2 probe_of(const struct hg_rim *rim)
{
    return hg_lerp2(rim->ends[0], rim->ends[1], probe_share);
}

static bool holds(const struct hg_weights *weights, struct hg_vec2 place)
{
    for (int k = 0; k < 3; k++)
        if (hg_slope_at(weights->corners[k], place.x, place.y) <= 0)
            return false;
    return true;
}

/* Paper that is further off than the band is no part of the same stack. */
static void count_face(const struct hg_pixel_line_search *search, uint32_t face, struct hg_rim *rim)
{
    const struct hg_weights *weights = &search->walker.weights[face];
    const struct hg_vec2 probe = probe_of(rim);
    const struct hg_vec2 step = hg_scale2(rim->outward, stack_width * hg_camera_unit(search->camera));
    const int change = holds(weights, hg_sub2(probe, step)) - holds(weights, hg_add2(probe, step));
    if (!change)
        return;

    const struct hg_slope slope = hg_camera_slope(search->camera, hg_mesh_plane(&search->stacking.scene->mesh, face));
    const double nearness = hg_slope_at(rim->slope, probe.x, probe.y);
    if (fabs(hg_slope_at(slope, probe.x, probe.y) - nearness) < hg_stacking_band(&search->stacking, face, nearness))
        rim->layers += change;
}

struct rim_grid {
    int columns, rows;
    struct hg_buckets cells;
};

static struct rim_grid sort_rims(const struct hg_pixel_line_search *search, const struct hg_rims *rims)
{
    struct rim_grid grid = {(int)search->camera->width / CELL + 1, .rows = (int)search->camera->height / CELL + 1};
    grid.cells = hg_buckets_start((size_t)grid.columns * (size_t)grid.rows, search->arena);
    while (hg_buckets_pass(&grid.cells, search->arena))
        for (uint32_t i = 0; i < rims->count; i++) {
            const struct hg_vec2 probe = hg_scale2(probe_of(&rims->items[i]), 1.0 / CELL);
            const int cell = hg_cell(probe.y, grid.rows) * grid.columns + hg_cell(probe.x, grid.columns);
            hg_buckets_add(&grid.cells, (size_t)cell, i);
        }
    return grid;
}

static void count_layers(const struct hg_pixel_line_search *search, struct hg_rims *rims)
{
    const struct hg_mesh *mesh = &search->stacking.scene->mesh;
    const struct hg_projection projection = hg_project_mesh(mesh, search->camera, search->arena);
    const struct rim_grid grid = sort_rims(search, rims);
    for (uint32_t face = 0; face < mesh->triangle_count && !search->arena->failed; face++) {
        struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS];
        const int count =
            hg_stacking_is_paper(&search->stacking, face) ? hg_project_triangle(&projection, face, corners) : 0;
        struct hg_extent box = HG_EMPTY_EXTENT;
        for (int k = 0; k < count; k++)
            hg_extent_include(&box, (struct hg_vec2){corners[k].x / CELL, corners[k].y / CELL});
        box = hg_extent_grow(box, stack_width * hg_camera_unit(search->camera) / CELL);

        for (int y = hg_cell(box.low.y, grid.rows); count && y <= hg_cell(box.high.y, grid.rows); y++)
            for (int x = hg_cell(box.low.x, grid.columns); x <= hg_cell(box.high.x, grid.columns); x++) {
                const struct hg_bucket near = hg_buckets_get(&grid.cells, (size_t)y * (size_t)grid.columns + (size_t)x);
                for (size_t i = 0; i < near.count; i++)
                    count_face(search, face, &rims->items[near.items[i]]);
            }
    }
}

struct hg_rims hg_rims_find(const struct hg_pixel_line_search *search)
{
    const struct rim_points points = find_points(search);
    struct hg_rims rims = {0};
    for (size_t first = 0, end = 0; first < points.count; first = end) {
        const uint32_t side = points.items[first].side;
        for (end = first + 1; end < points.count && points.items[end].side == side;) {
            if (hg_distance2(points.items[end - 1].place, points.items[end].place) > widest_gap)
                break;
            end++;
        }
        const struct hg_plane plane = hg_mesh_plane(&search->stacking.scene->mesh, side / 3);
        HG_PUSH(search->arena, &rims,
                (struct hg_rim){side,
                                {points.items[first].place, points.items[end - 1].place},
                                hg_normalize2(outward_of(&search->walker, side)),
                                .slope = hg_camera_slope(search->camera, plane)});
    }
    if (rims.count)
        count_layers(search, &rims);
    return rims;
}
