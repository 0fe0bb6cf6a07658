#include "lines/occlusion.h"

#include "base/buckets.h"
#include "base/parallel.h"
#include "raster/projection.h"
#include "scene/rounding.h"

/* All in pixels. */
static const double outline_slack = 1e-7;  /* faces are this much larger, so that no line shows between two of them */
static const double thinnest_face = 1e-5;  /* a thinner one is edge on, and hides nothing */
static const double shortest_piece = 0.02; /* a shorter stretch or gap comes from the slack in depth */

/* The edge of a flat may dip this far below its faces, where it has taken in a sliver from round the corner. */
static const double roundings_behind = 2;

/* The grid has about this many cells for each line, within the limits of a cell's size. */
enum { CELLS_PER_LINE = 16, SMALLEST_CELL = 2, LARGEST_CELL = 128 };

/* Enough of a line to turn most faces away. */
struct summary {
    float left, top, right, bottom;
    float furthest;     /* its least nearness; infinite once it is all hidden */
    uint32_t last_face; /* that it was cut against: a line is in many cells */
};

struct cell_range {
    int left, top, right, bottom; /* all included */
};

struct hidden_stretch {
    uint32_t line;
    struct hg_interval interval;
};

struct search {
    const struct hg_mesh *mesh;
    double rounding;
    const struct hg_camera *camera;
    const struct hg_stacking *stacking;
    const struct hg_screen_line *lines;
    size_t line_count;
    struct summary *summaries;

    double cells_per_pixel;
    int columns, rows;
    struct hg_buckets cells; /* the lines that pass through each */
    float *furthest;         /* of those lines, for each cell */

    HG_LIST(struct hidden_stretch) hidden;
    struct hg_arena memory;
};

/* What lies outside the picture falls in the cells of its border. */
static int column_of(const struct search *search, double x)
{
    return hg_cell(x * search->cells_per_pixel, search->columns);
}

static int row_of(const struct search *search, double y)
{
    return hg_cell(y * search->cells_per_pixel, search->rows);
}

static float rounded_down(double value)
{
    return (float)(value - 1e-6 * fabs(value) - 1e-6);
}

static struct summary summarise(const struct hg_screen_point ends[2])
{
    return (struct summary){rounded_down(HG_MIN(ends[0].x, ends[1].x)),
                            rounded_down(HG_MIN(ends[0].y, ends[1].y)),
                            -rounded_down(-HG_MAX(ends[0].x, ends[1].x)),
                            -rounded_down(-HG_MAX(ends[0].y, ends[1].y)),
                            rounded_down(HG_MIN(ends[0].nearness, ends[1].nearness)),
                            HG_NONE};
}

static void enter_line(struct search *search, uint32_t line)
{
    const struct hg_screen_point *ends = search->lines[line].ends;
    const struct summary *summary = &search->summaries[line];
    const int top = row_of(search, summary->top);
    const int bottom = row_of(search, summary->bottom);
    for (int row = top; row <= bottom; row++) {
        struct hg_interval within = {0, 1};
        const double start = ends[0].y * search->cells_per_pixel - row;
        const double end = ends[1].y * search->cells_per_pixel - row;
        if (row > top)
            hg_interval_clip(&within, start + 1e-3, end + 1e-3);
        if (row < bottom)
            hg_interval_clip(&within, 1.001 - start, 1.001 - end);

        const double a = hg_screen_lerp(ends[0], ends[1], within.from).x;
        const double b = hg_screen_lerp(ends[0], ends[1], HG_MAX(within.to, within.from)).x;
        const int right = column_of(search, HG_MAX(a, b) + 1e-3);
        for (int column = column_of(search, HG_MIN(a, b) - 1e-3); column <= right; column++) {
            const size_t cell = (size_t)row * (size_t)search->columns + (size_t)column;
            hg_buckets_add(&search->cells, cell, line);
            search->furthest[cell] = HG_MIN(search->furthest[cell], summary->furthest);
        }
    }
}

static void build_grid(struct search *search)
{
    const double area = (double)search->camera->width * search->camera->height;
    search->cells_per_pixel =
        1 / hg_clamp(sqrt(area / (CELLS_PER_LINE * (double)search->line_count)), SMALLEST_CELL, LARGEST_CELL);
    search->columns = 1 + (int)(search->camera->width * search->cells_per_pixel);
    search->rows = 1 + (int)(search->camera->height * search->cells_per_pixel);

    const size_t cell_count = (size_t)search->columns * (size_t)search->rows;
    search->summaries = HG_NEW_RAW(&search->memory, struct summary, search->line_count);
    search->furthest = HG_NEW_RAW(&search->memory, float, cell_count);
    if (search->memory.failed)
        return;
    for (size_t i = 0; i < cell_count; i++)
        search->furthest[i] = INFINITY;
    for (size_t i = 0; i < search->line_count; i++)
        search->summaries[i] = summarise(search->lines[i].ends);

    search->cells = hg_buckets_start(cell_count, &search->memory);
    while (hg_buckets_pass(&search->cells, &search->memory))
        for (uint32_t i = 0; i < search->line_count; i++)
            enter_line(search, i);
}

/* Twice the area of the triangle a, b, p on the screen, with a sign. */
static double spanned(struct hg_screen_point a, struct hg_screen_point b, struct hg_screen_point p)
{
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

/* How much nearer than one end of a line a face must be to hide it. */
static double lead_needed(const struct search *search, uint32_t face, const struct hg_screen_line *line, int end)
{
    const double nearness = line->ends[end].nearness;
    const double slack = hg_occlusion_slack(search->camera, nearness);
    return search->stacking->is_ordered ? hg_stacking_lead(search->stacking, face, line->faces, nearness, slack)
                                        : slack;
}

/* The part of a line that is inside a triangle and behind it. Each condition is linear along the line. */
static struct hg_interval covered_part(const struct search *search, uint32_t face,
                                       const struct hg_screen_point *const corners[3],
                                       const struct hg_screen_line *line)
{
    const struct hg_screen_point *ends = line->ends;
    const double area = spanned(*corners[0], *corners[1], *corners[2]);
    const double sign = area < 0 ? -1 : 1;
    struct hg_interval covered = {0, 1};
    double lead[2] = {0, 0}; /* of the face's nearness over the line's, at each end, times the area */

    for (int k = 0; k < 3 && covered.from < covered.to; k++) {
        const struct hg_screen_point a = *corners[(k + 1) % 3];
        const struct hg_screen_point b = *corners[(k + 2) % 3];
        const double length = fabs(b.x - a.x) + fabs(b.y - a.y);
        if (sign * area <= thinnest_face * length)
            return (struct hg_interval){0, 0};

        const double weights[2] = {sign * spanned(a, b, ends[0]), sign * spanned(a, b, ends[1])};
        hg_interval_clip(&covered, weights[0] + outline_slack * length, weights[1] + outline_slack * length);
        for (int i = 0; i < 2; i++)
            lead[i] += weights[i] * (corners[k]->nearness - ends[i].nearness);
    }

    if (covered.from < covered.to)
        hg_interval_clip(&covered, lead[0] - sign * area * lead_needed(search, face, line, 0),
                         lead[1] - sign * area * lead_needed(search, face, line, 1));
    return covered;
}

/* Whether a stretch of a line is behind a face only by rounding, and by less than a pixel. */
static bool lies_on_face(const struct search *search, uint32_t face, const struct hg_screen_line *line,
                         struct hg_interval stretch)
{
    const struct hg_plane plane = hg_mesh_plane(search->mesh, face);
    const double slack = roundings_behind * hg_rounding_along(search->rounding, plane.normal);
    for (int end = 0; end < 2; end++) {
        const struct hg_screen_point point =
            hg_screen_lerp(line->ends[0], line->ends[1], end ? stretch.to : stretch.from);
        const double depth =
            fabs(hg_dot(plane.normal, hg_sub(hg_camera_unproject(search->camera, point), plane.point)));
        if (depth >= slack || depth * hg_camera_scale_at(search->camera, point.nearness) > hg_length(plane.normal))
            return false;
    }
    return true;
}

/* A corner of a face, in the few bytes that decide whether the face is near any line. */
struct rough_corner {
    float x, y, nearness;
    int16_t column, row;
};

struct occluder {
    uint32_t face;
    uint32_t stamp; /* differs for each piece of a clipped face */
    const struct hg_screen_point *corners[3];
    float left, top, right, bottom, nearest;
};

/* Most faces that hide a line are wholly in front of it, by more than a pixel's width. */
static bool may_touch(const struct search *search, const struct occluder *occluder, const struct hg_screen_line *line)
{
    const struct hg_screen_point *const *corners = occluder->corners;
    const double furthest = HG_MIN(corners[0]->nearness, HG_MIN(corners[1]->nearness, corners[2]->nearness));
    const double nearest = HG_MAX(line->ends[0].nearness, line->ends[1].nearness);
    return search->rounding > 0 && furthest < nearest + 2 * hg_camera_depth_step(search->camera, nearest);
}

/* Cells that follow each other in a row have their lines together. */
static void cut_cells(struct search *search, const struct occluder *occluder, size_t first, size_t end)
{
    for (size_t i = search->cells.starts[first]; i < search->cells.starts[end]; i++) {
        const uint32_t number = search->cells.items[i];
        struct summary *summary = &search->summaries[number];
        if ((summary->furthest > occluder->nearest) | (summary->left > occluder->right) |
            (summary->right < occluder->left) | (summary->top > occluder->bottom) | (summary->bottom < occluder->top) |
            (summary->last_face == occluder->stamp))
            continue;

        const struct hg_screen_line *line = &search->lines[number];
        summary->last_face = occluder->stamp;
        if (line->faces[0] == occluder->face || line->faces[1] == occluder->face)
            continue;

        const struct hg_interval covered = covered_part(search, occluder->face, occluder->corners, line);
        if (covered.from >= covered.to ||
            (may_touch(search, occluder, line) && lies_on_face(search, occluder->face, line, covered)))
            continue;
        HG_PUSH(&search->memory, &search->hidden, (struct hidden_stretch){number, covered});
        if (covered.from == 0 && covered.to == 1)
            summary->furthest = INFINITY;
    }
}

static struct rough_corner roughen(const struct search *search, struct hg_screen_point point)
{
    return (struct rough_corner){(float)point.x, (float)point.y, (float)point.nearness,
                                 (int16_t)column_of(search, point.x), (int16_t)row_of(search, point.y)};
}

#define LEAST(member) HG_MIN(a->member, HG_MIN(b->member, c->member))
#define MOST(member) HG_MAX(a->member, HG_MAX(b->member, c->member))

/* The occluder has its face and its corners, of which a, b and c are the rough forms. */
HG_INLINE void cut_lines(struct search *search, struct occluder occluder, const struct rough_corner *a,
                         const struct rough_corner *b, const struct rough_corner *c)
{
    const struct cell_range range = {LEAST(column), LEAST(row), MOST(column), MOST(row)};
    occluder.nearest = MOST(nearness);
    if (search->stacking->is_ordered &&
        hg_stacking_is_paper(search->stacking, occluder.face)) /* it hides from behind too */
        occluder.nearest += (float)(2 * hg_stacking_band(search->stacking, occluder.face, occluder.nearest));

    /* Most faces lie within two cells each way and near no line. Four looks and one branch turn those away. */
    const float *upper = search->furthest + (size_t)range.top * (size_t)search->columns;
    const float *lower = search->furthest + (size_t)range.bottom * (size_t)search->columns;
    const float furthest[2] = {HG_MIN(upper[range.left], upper[range.right]),
                               HG_MIN(lower[range.left], lower[range.right])};
    if ((HG_MIN(furthest[0], furthest[1]) > occluder.nearest) & (range.right - range.left < 2) &
        (range.bottom - range.top < 2))
        return;

    occluder.left = LEAST(x);
    occluder.top = LEAST(y);
    occluder.right = MOST(x);
    occluder.bottom = MOST(y);
    for (int row = range.top; row <= range.bottom; row++) {
        const size_t first = (size_t)row * (size_t)search->columns;
        cut_cells(search, &occluder, first + (size_t)range.left, first + (size_t)range.right + 1);
    }
}

static void cut_by_clipped_face(struct search *search, const struct hg_projection *projection, uint32_t face)
{
    struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS];
    const int count = hg_project_triangle(projection, face, corners);
    for (int k = 2; k < count; k++) {
        const struct rough_corner rough[3] = {roughen(search, corners[0]), roughen(search, corners[k - 1]),
                                              roughen(search, corners[k])};
        const struct occluder piece = {.face = face,
                                       .stamp = HG_MAX_CLIPPED_CORNERS * face + (uint32_t)k,
                                       .corners = {&corners[0], &corners[k - 1], &corners[k]}};
        cut_lines(search, piece, &rough[0], &rough[1], &rough[2]);
    }
}

static void cut_by_mesh(struct search *search, const struct hg_mesh *mesh)
{
    const struct hg_projection projection = hg_project_mesh(mesh, search->camera, &search->memory);
    struct rough_corner *rough = HG_NEW_RAW(&search->memory, struct rough_corner, mesh->vertex_count);
    if (search->memory.failed)
        return;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        rough[i] = roughen(search, projection.points[i]);

    const struct hg_screen_point *points = projection.points;
    for (uint32_t face = 0; face < mesh->triangle_count; face++) {
        const uint32_t *c = mesh->triangles[face].corners;
        const struct occluder whole = {.face = face,
                                       .stamp = HG_MAX_CLIPPED_CORNERS * face,
                                       .corners = {&points[c[0]], &points[c[1]], &points[c[2]]}};
        if (hg_triangle_needs_clipping(&projection, face))
            cut_by_clipped_face(search, &projection, face);
        else
            cut_lines(search, whole, &rough[c[0]], &rough[c[1]], &rough[c[2]]);
    }
}

static int compare_starts(const void *left, const void *right)
{
    return HG_COMPARE(((const struct hg_interval *)left)->from, ((const struct hg_interval *)right)->from);
}

void hg_add_gaps(uint32_t line, struct hg_interval *hidden, size_t count, double shortest,
                 struct hg_stretch_list *visible, struct hg_arena *arena)
{
    hg_sort(hidden, count, sizeof *hidden, compare_starts);
    double start = 0;
    for (size_t i = 0; i < count;) {
        struct hg_interval merged = hidden[i++];
        for (; i < count && hidden[i].from < merged.to + shortest; i++)
            merged.to = HG_MAX(merged.to, hidden[i].to);
        if (merged.to - merged.from < shortest)
            continue;

        if (merged.from - start >= shortest)
            HG_PUSH(arena, visible, (struct hg_visible_stretch){line, {start, merged.from}});
        start = merged.to;
    }
    if (1 - start >= shortest)
        HG_PUSH(arena, visible, (struct hg_visible_stretch){line, {start, 1}});
}

static void collect_visible(struct search *search, struct hg_stretch_list *visible, struct hg_arena *arena)
{
    struct hg_interval *intervals = HG_NEW_RAW(&search->memory, struct hg_interval, search->hidden.count);
    struct hg_buckets by_line = hg_buckets_start(search->line_count, &search->memory);
    while (hg_buckets_pass(&by_line, &search->memory))
        for (uint32_t i = 0; i < search->hidden.count; i++)
            hg_buckets_add(&by_line, search->hidden.items[i].line, i);

    for (uint32_t line = 0; line < search->line_count && !search->memory.failed; line++) {
        const struct hg_bucket own = hg_buckets_get(&by_line, line);
        if (isinf(search->summaries[line].furthest))
            continue;
        for (size_t i = 0; i < own.count; i++)
            intervals[i] = search->hidden.items[own.items[i]].interval;
        const double length = hg_screen_distance(search->lines[line].ends[0], search->lines[line].ends[1]);
        hg_add_gaps(line, intervals, own.count, shortest_piece / HG_MAX(length, 4 * shortest_piece), visible, arena);
    }
}

struct hg_stretch_list hg_find_visible(const struct hg_mesh *mesh, const struct hg_camera *camera,
                                       const struct hg_stacking *stacking, const struct hg_screen_line *lines,
                                       size_t count, double rounding, struct hg_arena *arena)
{
    struct hg_stretch_list visible = {0};
    struct search search = {.mesh = mesh,
                            .rounding = rounding,
                            .camera = camera,
                            .stacking = stacking,
                            .lines = lines,
                            .line_count = count};
    if (count == 0)
        return visible;

    build_grid(&search);
    cut_by_mesh(&search, mesh);
    collect_visible(&search, &visible, arena);

    arena->failed |= search.memory.failed;
    hg_arena_free(&search.memory);
    return visible;
}
