#include "lines/visibility/occlusion.h"

#include "lines/visibility/grid.h"
#include "mesh/precision.h"
#include "raster/projection.h"

/* All in pixels. */
static const double outline_slack = 1e-7;  /* faces are this much larger, so that no line shows between two of them */
static const double thinnest_face = 1e-5;  /* a thinner one is edge on, and hides nothing */
static const double shortest_piece = 0.02; /* a shorter stretch or gap comes from the slack in depth */

/* The edge of a flat may dip this far below its faces, where it has taken in a sliver from round the corner. */
static const double steps_behind = 2;

enum { FACES_AT_ONCE = 256 };

/* In place of the last face that a line was cut against, once it is all hidden. */
#define ALL_HIDDEN (HG_NONE - 1)

struct hidden_stretch {
    uint32_t line;
    struct hg_interval interval;
};

struct occluder_search {
    const struct hg_mesh *mesh;
    double precision;
    const struct hg_camera *camera;
    const struct hg_stacking *stacking;
    const struct hg_screen_line *lines;
    size_t line_count;
    struct hg_line_grid grid;
    uint32_t *last_stamps; /* of the face that each line was last cut against: a line is in many cells */
    uint32_t *last_hidden; /* each line's latest stretch, or HG_NONE */

    HG_LIST(struct hidden_stretch) hidden;
    struct hg_arena memory;
};

/* How much nearer than one end of a line a face must be to hide it. */
HG_INLINE double lead_needed(const struct occluder_search *search, uint32_t face, const struct hg_screen_line *line,
                             int end)
{
    const double nearness = line->ends[end].nearness;
    const double slack = hg_occlusion_slack(search->camera, nearness);
    return search->stacking->is_ordered ? hg_stacking_lead(search->stacking, face, line->faces, nearness, slack)
                                        : slack;
}

/* hg_interval_clip, in a form that needs no branch: here its cases are as good as random. */
HG_INLINE void clip(struct hg_interval *interval, double at_0, double at_1)
{
    const double zero = at_0 / (at_0 - at_1);
    const double from = at_0 < 0 ? zero : 0;
    const double to = at_1 < 0 ? zero : 1;
    interval->from = HG_MAX(from, interval->from);
    interval->to = HG_MIN(to, interval->to);
}

/* The part of a line that is inside a triangle and behind it. Each condition is linear along the line. */
HG_INLINE struct hg_interval covered_part(const struct occluder_search *search, uint32_t face,
                                          const struct hg_screen_point *const corners[3],
                                          const struct hg_screen_line *line)
{
    const struct hg_screen_point *ends = line->ends;
    const double area = hg_screen_spanned(*corners[0], *corners[1], *corners[2]);
    const double sign = copysign(1, area);
    double lead[2] = {0, 0}; /* of the face's nearness over the line's, at each end, times the area */
    struct hg_interval covered = {0, 1};
    bool is_edge_on = false;

    for (int k = 0; k < 3; k++) {
        const struct hg_screen_point a = *corners[(k + 1) % 3];
        const struct hg_screen_point b = *corners[(k + 2) % 3];
        const double length = fabs(b.x - a.x) + fabs(b.y - a.y);
        const double weights[2] = {sign * hg_screen_spanned(a, b, ends[0]), sign * hg_screen_spanned(a, b, ends[1])};
        is_edge_on |= sign * area <= thinnest_face * length;
        clip(&covered, weights[0] + outline_slack * length, weights[1] + outline_slack * length);
        for (int i = 0; i < 2; i++)
            lead[i] += weights[i] * (corners[k]->nearness - ends[i].nearness);
    }

    clip(&covered, lead[0] - sign * area * lead_needed(search, face, line, 0),
         lead[1] - sign * area * lead_needed(search, face, line, 1));
    covered.to -= is_edge_on;
    return covered;
}

/* Whether a stretch of a line is behind a face only by rounding, and by less than a pixel. */
static bool lies_on_face(const struct occluder_search *search, uint32_t face, const struct hg_screen_line *line,
                         struct hg_interval stretch)
{
    const struct hg_plane plane = hg_mesh_plane(search->mesh, face);
    const double slack = steps_behind * hg_precision_along(search->precision, plane.normal);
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

struct occluder {
    uint32_t face;
    uint32_t stamp; /* differs for each piece of a clipped face */
    const struct hg_screen_point *corners[3];
};

/* Most faces that hide a line are wholly in front of it, by more than a pixel's width. */
static bool may_touch(const struct occluder_search *search, const struct occluder *occluder,
                      const struct hg_screen_line *line)
{
    const struct hg_screen_point *const *corners = occluder->corners;
    const double furthest = HG_MIN(corners[0]->nearness, HG_MIN(corners[1]->nearness, corners[2]->nearness));
    const double nearest = HG_MAX(line->ends[0].nearness, line->ends[1].nearness);
    return search->precision > 0 && furthest < nearest + 2 * hg_camera_depth_step(search->camera, nearest);
}

/* A stretch that overlaps the line's last one joins it, so that a line behind many faces is soon all hidden. */
HG_INLINE void hide(struct occluder_search *search, uint32_t line, struct hg_interval covered)
{
    uint32_t *last = &search->last_hidden[line];
    struct hg_interval *known = *last == HG_NONE ? NULL : &search->hidden.items[*last].interval;
    if (known && covered.from <= known->to && covered.to >= known->from) {
        covered = *known = (struct hg_interval){HG_MIN(known->from, covered.from), HG_MAX(known->to, covered.to)};
    } else if (HG_RESERVE(&search->memory, &search->hidden, 1)) {
        *last = (uint32_t)search->hidden.count;
        search->hidden.items[search->hidden.count++] = (struct hidden_stretch){line, covered};
    }
    if (covered.from == 0 && covered.to == 1)
        search->last_stamps[line] = ALL_HIDDEN;
}

HG_VECTORISED static void cut_lines(struct occluder_search *search, const struct occluder *occluder,
                                    struct hg_grid_reach reach)
{
    const struct hg_bucket found = hg_line_grid_find(&search->grid, occluder->corners, reach);
    for (size_t i = 0; i < found.count; i++) {
        const uint32_t number = found.items[i];
        const struct hg_screen_line *line = &search->lines[number];
        uint32_t *stamp = &search->last_stamps[number];
        if ((*stamp == occluder->stamp) | (*stamp == ALL_HIDDEN) | (line->faces[0] == occluder->face) |
            (line->faces[1] == occluder->face))
            continue;

        *stamp = occluder->stamp;
        const struct hg_interval covered = covered_part(search, occluder->face, occluder->corners, line);
        if (covered.from >= covered.to ||
            (may_touch(search, occluder, line) && lies_on_face(search, occluder->face, line, covered)))
            continue;
        hide(search, number, covered);
    }
}

/* Paper hides from a little behind, too. */
HG_INLINE struct hg_grid_reach reach_of(const struct occluder_search *search, uint32_t face, struct hg_grid_place a,
                                        struct hg_grid_place b, struct hg_grid_place c)
{
    struct hg_grid_reach reach = hg_grid_reach(a, b, c);
    reach.reaches_behind = search->stacking->is_ordered && hg_stacking_is_paper(search->stacking, face);
    if (reach.reaches_behind)
        reach.nearest += (float)(2 * hg_stacking_band(search->stacking, face, reach.nearest));
    return reach;
}

static void cut_by_clipped_face(struct occluder_search *search, const struct hg_projection *projection, uint32_t face)
{
    const struct hg_line_grid *grid = &search->grid;
    struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS];
    const int count = hg_project_triangle(projection, face, corners);
    for (int k = 2; k < count; k++) {
        const struct occluder piece = {
            face, HG_MAX_CLIPPED_CORNERS * face + (uint32_t)k, {&corners[0], &corners[k - 1], &corners[k]}};
        cut_lines(search, &piece,
                  reach_of(search, face, hg_grid_place(grid, corners[0]), hg_grid_place(grid, corners[k - 1]),
                           hg_grid_place(grid, corners[k])));
    }
}

/* Whether a face is near a line is as good as random, so those that are go in a list without a branch. */
static void cut_by_faces(struct occluder_search *search, const struct hg_projection *projection,
                         const struct hg_grid_place *places, uint32_t first, uint32_t end)
{
    const struct hg_triangle *triangles = search->mesh->triangles;
    const struct hg_line_grid grid = search->grid;
    uint32_t near[FACES_AT_ONCE];
    size_t count = 0;
    for (uint32_t face = first; face < end; face++) {
        const uint32_t *c = triangles[face].corners;
        near[count] = face;
        if (hg_triangle_needs_clipping(projection, face))
            cut_by_clipped_face(search, projection, face);
        else
            count += !hg_line_grid_is_clear(&grid, reach_of(search, face, places[c[0]], places[c[1]], places[c[2]]));
    }

    const struct hg_screen_point *points = projection->points;
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            __builtin_prefetch(&points[triangles[near[i]].corners[k]]);
    for (size_t i = 0; i < count; i++) {
        const uint32_t *c = triangles[near[i]].corners;
        const struct occluder whole = {
            near[i], HG_MAX_CLIPPED_CORNERS * near[i], {&points[c[0]], &points[c[1]], &points[c[2]]}};
        cut_lines(search, &whole, reach_of(search, near[i], places[c[0]], places[c[1]], places[c[2]]));
    }
}

static void cut_by_mesh(struct occluder_search *search)
{
    const struct hg_mesh *mesh = search->mesh;
    const struct hg_projection projection = hg_project_mesh(mesh, search->camera, &search->memory);
    struct hg_grid_place *places = HG_NEW_RAW(&search->memory, struct hg_grid_place, mesh->vertex_count);
    search->last_stamps = HG_NEW_RAW(&search->memory, uint32_t, search->line_count);
    search->last_hidden = HG_NEW_RAW(&search->memory, uint32_t, search->line_count);
    if (search->memory.failed)
        return;

    for (size_t i = 0; i < search->line_count; i++)
        search->last_stamps[i] = search->last_hidden[i] = HG_NONE;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        places[i] = hg_grid_place(&search->grid, projection.points[i]);
    for (uint32_t first = 0; first < mesh->triangle_count; first += FACES_AT_ONCE)
        cut_by_faces(search, &projection, places, first, (uint32_t)HG_MIN(first + FACES_AT_ONCE, mesh->triangle_count));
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

static void collect_visible(struct occluder_search *search, struct hg_stretch_list *visible, struct hg_arena *arena)
{
    struct hg_interval *intervals = HG_NEW_RAW(&search->memory, struct hg_interval, search->hidden.count);
    struct hg_buckets by_line = hg_buckets_start(search->line_count, &search->memory);
    while (hg_buckets_pass(&by_line, &search->memory))
        for (uint32_t i = 0; i < search->hidden.count; i++)
            hg_buckets_add(&by_line, search->hidden.items[i].line, i);

    for (uint32_t line = 0; line < search->line_count && !search->memory.failed; line++) {
        const struct hg_bucket own = hg_buckets_get(&by_line, line);
        if (search->last_stamps[line] == ALL_HIDDEN)
            continue;
        for (size_t i = 0; i < own.count; i++)
            intervals[i] = search->hidden.items[own.items[i]].interval;
        const double length = hg_screen_distance(search->lines[line].ends[0], search->lines[line].ends[1]);
        hg_add_gaps(line, intervals, own.count, shortest_piece / HG_MAX(length, 4 * shortest_piece), visible, arena);
    }
}

struct hg_stretch_list hg_find_visible(const struct hg_mesh *mesh, const struct hg_camera *camera,
                                       const struct hg_stacking *stacking, const struct hg_screen_line *lines,
                                       size_t count, double precision, struct hg_arena *arena)
{
    struct hg_stretch_list visible = {0};
    struct occluder_search search = {.mesh = mesh,
                                     .precision = precision,
                                     .camera = camera,
                                     .stacking = stacking,
                                     .lines = lines,
                                     .line_count = count};
    if (count == 0)
        return visible;

    search.grid = hg_line_grid_make(lines, count, camera, &search.memory);
    cut_by_mesh(&search);
    collect_visible(&search, &visible, arena);

    arena->failed |= search.memory.failed;
    hg_arena_free(&search.memory);
    return visible;
}
