#include "shade/gl_hull.h"

/* In pixels. Under a wide outline, cells are as large as its radius, so that a strip is not listed too often. */
enum { LEAST_CELL_SIDE = 8 };

static const struct hg_gl_program hull_program = {.fragment = HG_GL_PIECES("bokashi", "meshshade", "samples", "hull")};

/* The shader counts nearness from that of the target: a long lens leaves all of it in a float's last digits. */
static double base_nearness(const struct hg_camera *camera)
{
    return hg_camera_project(camera, camera->view.target).nearness;
}

static struct hg_hull_record describe_strip(const struct hg_camera *camera, const struct hg_hull_strip *strip,
                                            struct hg_rectangle tile)
{
    const struct hg_screen_point *ends = strip->ends;
    const double base = base_nearness(camera);
    const vec3s ink = glms_vec3_divs((vec3s){{strip->colour[0], strip->colour[1], strip->colour[2]}}, UINT8_MAX);
    return (struct hg_hull_record){.from = {{(float)(ends[0].x - tile.left), (float)(ends[0].y - tile.top)}},
                                   .to = {{(float)(ends[1].x - tile.left), (float)(ends[1].y - tile.top)}},
                                   .nearness = {{(float)(ends[0].nearness - base), (float)(ends[1].nearness - base)}},
                                   .nearness_step = (float)hg_hull_nearness_step(camera, strip),
                                   .radius = (float)strip->radius,
                                   .ink = ink,
                                   .object = (float)strip->object};
}

/* Adds a strip to each of the cells that it may reach. */
static void add_to_cells(const struct hg_buckets *buckets, struct hg_gl_cells cells, const struct hg_hull_record *strip,
                         uint32_t number)
{
    const struct hg_vec2 from = hg_scale2((struct hg_vec2){strip->from.x, strip->from.y}, 1.0 / cells.side);
    const struct hg_vec2 to = hg_scale2((struct hg_vec2){strip->to.x, strip->to.y}, 1.0 / cells.side);
    const double reach = (double)strip->radius / cells.side;
    const int rows = (int)buckets->count / cells.columns;
    const int right = hg_cell(fmax(from.x, to.x) + reach, cells.columns);
    const int bottom = hg_cell(fmax(from.y, to.y) + reach, rows);
    for (int y = hg_cell(fmin(from.y, to.y) - reach, rows); y <= bottom; y++)
        for (int x = hg_cell(fmin(from.x, to.x) - reach, cells.columns); x <= right; x++) {
            const struct hg_vec2 middle = {x + 0.5, y + 0.5};
            const struct hg_vec2 nearest = hg_lerp2(from, to, hg_nearest_on_segment(middle, from, to));
            if (hg_distance2(middle, nearest) < reach + sqrt(0.5))
                hg_buckets_add(buckets, (size_t)y * (size_t)cells.columns + (size_t)x, number);
        }
}

static bool reaches(const struct hg_hull_strip *strip, struct hg_rectangle tile)
{
    const struct hg_screen_point *ends = strip->ends;
    return fmax(ends[0].x, ends[1].x) + strip->radius >= tile.left &&
           fmin(ends[0].x, ends[1].x) - strip->radius <= tile.right &&
           fmax(ends[0].y, ends[1].y) + strip->radius >= tile.top &&
           fmin(ends[0].y, ends[1].y) - strip->radius <= tile.bottom;
}

struct hg_gl_cells hg_gl_hull_sort(const struct hg_hull_view *view, struct hg_rectangle tile,
                                   struct hg_gl_samples *samples)
{
    struct hg_arena *arena = &samples->memory;
    struct hg_gl_cells cells = {.side = LEAST_CELL_SIDE};
    HG_LIST(struct hg_hull_record) strips = {0};
    for (size_t i = 0; i < view->strip_count; i++)
        if (reaches(&view->strips[i], tile)) {
            HG_PUSH(arena, &strips, describe_strip(view->camera, &view->strips[i], tile));
            cells.side = HG_MAX(cells.side, (int)view->strips[i].radius);
        }
    if (strips.count == 0)
        return cells;

    cells.columns = (tile.right - tile.left + cells.side - 1) / cells.side;
    const int rows = (tile.bottom - tile.top + cells.side - 1) / cells.side;
    struct hg_buckets buckets = hg_buckets_start((size_t)cells.columns * (size_t)rows, arena);
    while (hg_buckets_pass(&buckets, arena))
        for (uint32_t i = 0; i < strips.count; i++)
            add_to_cells(&buckets, cells, &strips.items[i], i);
    uint32_t *starts = HG_NEW_RAW(arena, uint32_t, buckets.count + 1);
    if (arena->failed)
        return cells;

    for (size_t i = 0; i <= buckets.count; i++)
        starts[i] = (uint32_t)buckets.starts[i];
    HG_GL_PUT_RECORDS(samples->gl, "hull_strips", strips.items, strips.count);
    hg_gl_put_array(samples->gl, "cell_starts", HG_GL_UINT, starts, buckets.count + 1);
    hg_gl_put_array(samples->gl, "cell_strips", HG_GL_UINT, buckets.items, buckets.starts[buckets.count]);
    cells.starts = starts;
    return cells;
}

/* A steep face's nearness is soon far from the model's, so its slope starts as near the face as the tile comes. */
static struct hg_sight_record describe_sight(const struct hg_hull_view *view, uint32_t face, struct hg_rectangle tile)
{
    const struct hg_plane plane = hg_mesh_plane(&view->scene->mesh, face);
    const struct hg_slope slope = hg_camera_slope(view->camera, plane);
    const struct hg_screen_point corner = hg_camera_project(view->camera, plane.point);
    const int x = hg_cell(corner.x - tile.left, tile.right - tile.left);
    const int y = hg_cell(corner.y - tile.top, tile.bottom - tile.top);
    const double nearness = hg_slope_at(slope, tile.left + x, tile.top + y) - base_nearness(view->camera);
    return (struct hg_sight_record){.slope = {{(float)slope.per_x, (float)slope.per_y, (float)nearness}},
                                    .object = (float)hg_scene_object_of(view->scene, face),
                                    .origin = {{(float)x, (float)y}}};
}

void hg_gl_hull_ink(const struct hg_hull_view *view, struct hg_gl_cells cells, struct hg_gl_samples *samples)
{
    /* The shader reads the first for the background too. */
    const size_t count = HG_MAX(samples->faces.count, 1);
    struct hg_sight_record *sights = HG_NEW(&samples->memory, struct hg_sight_record, count);
    for (size_t i = 0; sights && i < samples->faces.count; i++)
        sights[i] = describe_sight(view, samples->faces.items[i], samples->tile);
    HG_GL_PUT_RECORDS(samples->gl, "hull_sights", sights, count);

    hg_gl_samples_start(samples, HG_GL_BLOTS);
    hg_gl_use(samples->gl, &hull_program);
    HG_GL_SET_INTEGERS(samples->gl, "cell_grid", samples->tile.left, samples->tile.top, cells.side, cells.columns);
    hg_gl_samples_draw(samples);
}
