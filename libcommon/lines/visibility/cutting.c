#include "lines/visibility/cutting.h"

#include "base/radix_sort.h"
#include "lines/visibility/grid.h"
#include "lines/visibility/packet.h"
#include "mesh/precision.h"

/* The edge of a flat may dip this far below its faces, where it has taken in a sliver from round the corner. */
static const double steps_behind = 2;

/* Allows for the slant of a face to the axes, and for a wide lens, which stretches the corners of the picture. */
static const double rounding_margin = 16;

/* A meshlet with more entries of the grid in its box is taken face by face, which follows their shapes. */
enum { MOST_PACKET_ENTRIES = 640 };

/* The grid is made anew without the lines that are all hidden, once looking at it has cost so many times its size. */
enum { LOOKS_PER_REMAKING = 48 };

enum { LINES_AT_ONCE = 32 };

struct line_margins {
    double slacks[2];                /* hg_occlusion_slack at each end */
    double touching;                 /* it cannot lie on a face that is wholly nearer than this */
    struct hg_screen_reach rounding; /* or further from it than this */
};

struct occluder_search {
    const struct hg_mesh *mesh;
    double precision;
    const struct hg_camera *camera;
    const struct hg_stacking *stacking;
    struct hg_projection projection;
    const struct hg_screen_meshlet *meshlets;
    size_t meshlet_count;
    struct hg_progress *progress;

    struct hg_arena memory;
    const struct hg_screen_line *lines;
    struct line_margins *margins;
    uint32_t *last_stamps; /* of what each line was last cut against: a line is in many cells */
    uint32_t stamp;
    struct hg_cover cover;

    struct hg_arena grid_memory;
    struct hg_line_grid grid;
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

/* Most faces that hide a line are far further from it than rounding could put them, which the screen is enough to tell.
 */
HG_INLINE bool may_touch(const struct occluder_search *search, const struct hg_packet *packet, int lane,
                         struct hg_visible_stretch covered)
{
    const struct line_margins *margins = &search->margins[covered.line];
    const struct hg_screen_point *ends = search->lines[covered.line].ends;
    const double furthest =
        HG_MIN(packet->nearness[0][lane], HG_MIN(packet->nearness[1][lane], packet->nearness[2][lane]));
    const struct hg_screen_point middle =
        hg_screen_lerp(ends[0], ends[1], (covered.interval.from + covered.interval.to) / 2);
    return (furthest < margins->touching) & hg_packet_is_near(packet, lane, middle, margins->rounding);
}

HG_INLINE void hide(struct occluder_search *search, const struct hg_packet *packet, int lane, uint32_t face,
                    struct hg_visible_stretch covered)
{
    if (may_touch(search, packet, lane, covered) &&
        lies_on_face(search, face, &search->lines[covered.line], covered.interval))
        return;
    hg_cover_add(&search->cover, covered.line, covered.interval);
    if (search->cover.lines[covered.line].is_whole)
        hg_line_grid_retire(&search->grid, covered.line);
}

/* Turns the entries that the grid has found into their lines, each once. Returns how many that is. */
HG_INLINE size_t keep_fresh(struct occluder_search *search, size_t found)
{
    uint32_t *numbers = search->grid.found;
    const uint32_t stamp = ++search->stamp;
    size_t count = 0;
    for (size_t i = 0; i < found; i++) {
        const uint32_t number = search->grid.cells.items[numbers[i]];
        numbers[count] = number;
        count += search->last_stamps[number] != stamp;
        search->last_stamps[number] = stamp;
    }
    return count;
}

HG_VECTORISED static void cut_by_triangle(struct occluder_search *search, uint32_t face,
                                          const struct hg_screen_point *const corners[3])
{
    struct hg_grid_reach reach = hg_grid_reach(&search->grid, corners);
    reach.reaches_behind = search->stacking->is_ordered && hg_stacking_is_paper(search->stacking, face);
    if (reach.reaches_behind)
        reach.nearest += (float)(2 * hg_stacking_band(search->stacking, face, reach.nearest));
    if (hg_line_grid_is_clear(&search->grid, reach))
        return;

    const size_t count = keep_fresh(search, hg_line_grid_find(&search->grid, corners, reach));
    struct hg_packet packet;
    for (int k = 0; k < 3; k++)
        hg_packet_put(&packet, 0, k, *corners[k]);
    hg_packet_set_up(&packet, 0);
    for (const uint32_t *number = search->grid.found; number < search->grid.found + count; number++) {
        const struct hg_screen_line *line = &search->lines[*number];
        if ((line->faces[0] == face) | (line->faces[1] == face))
            continue;
        const double needed[2] = {lead_needed(search, face, line, 0), lead_needed(search, face, line, 1)};
        const struct hg_interval covered = hg_packet_cover(&packet, 0, line->ends, needed);
        if (covered.from < covered.to)
            hide(search, &packet, 0, face, (struct hg_visible_stretch){*number, covered});
    }
}

static void cut_face_by_face(struct occluder_search *search, const struct hg_meshlet *meshlet)
{
    for (const uint32_t *face = meshlet->faces; face < meshlet->faces + meshlet->count; face++) {
        struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS];
        const int count = hg_project_triangle(&search->projection, *face, corners);
        for (int k = 2; k < count; k++)
            cut_by_triangle(search, *face,
                            (const struct hg_screen_point *[]){&corners[0], &corners[k - 1], &corners[k]});
    }
}

static const int64_t lane_bits[HG_LANES] = {1, 2, 4, 8, 16, 32, 64, 128};

/* What a packet hides of a line. */
struct packet_meeting {
    double from[HG_LANES], to[HG_LANES];
    uint32_t line;
    unsigned lanes; /* a bit for each that hides something */
};

HG_INLINE void meet(const struct occluder_search *search, const struct hg_meshlet *meshlet,
                    const struct hg_packet *packet, uint32_t number, struct packet_meeting *restrict meeting)
{
    const struct hg_screen_line line = search->lines[number];
    const struct line_margins margins = search->margins[number];
    int64_t bits = 0;
#pragma GCC unroll 1
    for (int lane = 0; lane < HG_LANES; lane++) {
        const struct hg_interval covered = hg_packet_cover(packet, lane, line.ends, margins.slacks);
        meeting->from[lane] = covered.from;
        meeting->to[lane] = covered.to;
        bits |= covered.from < covered.to ? lane_bits[lane] : 0;
    }
    const hg_integers is_own = (HG_INTEGERS_AT(meshlet->faces) == (int32_t)line.faces[0]) |
                               (HG_INTEGERS_AT(meshlet->faces) == (int32_t)line.faces[1]);
    meeting->line = number;
    meeting->lanes = (unsigned)bits & ~hg_lane_bits(&is_own) & ((1U << meshlet->count) - 1);
}

/* Whether a face hides any of a line is as good as random, so many lines are cut before any result is looked at. */
HG_VECTORISED static void cut_by_packet(struct occluder_search *search, const struct hg_meshlet *meshlet,
                                        const struct hg_screen_box *box)
{
    const size_t count = keep_fresh(search, hg_line_grid_find_in_box(&search->grid, box));
    if (count == 0)
        return;

    struct hg_packet packet;
    for (int k = 0; k < 3; k++)
        for (int lane = 0; lane < HG_LANES; lane++)
            hg_packet_put(&packet, lane, k, search->projection.points[meshlet->corners[k][lane]]);
#pragma GCC unroll 1
    for (int lane = 0; lane < HG_LANES; lane++)
        hg_packet_set_up(&packet, lane);

    for (size_t first = 0; first < count; first += LINES_AT_ONCE) {
        struct packet_meeting meetings[LINES_AT_ONCE];
        size_t met = 0;
        for (size_t i = first; i < HG_MIN(first + LINES_AT_ONCE, count); i++) {
            meet(search, meshlet, &packet, search->grid.found[i], &meetings[met]);
            met += meetings[met].lanes != 0;
        }
        for (const struct packet_meeting *own = meetings; own < meetings + met; own++)
            for (unsigned lanes = own->lanes; lanes && !search->cover.lines[own->line].is_whole; lanes &= lanes - 1) {
                const int lane = __builtin_ctz(lanes);
                hide(search, &packet, lane, meshlet->faces[lane],
                     (struct hg_visible_stretch){own->line, {own->from[lane], own->to[lane]}});
            }
    }
}

/* Lists those that come near a line, with keys that put the nearest first. */
HG_VECTORISED static size_t find_suspects(const struct occluder_search *search, uint64_t *restrict suspects)
{
    const struct hg_line_grid grid = search->grid;
    size_t count = 0;
    for (uint32_t i = 0; i < search->meshlet_count; i++) {
        const struct hg_screen_meshlet *own = &search->meshlets[i];
        suspects[count] = hg_keyed(hg_float_key(-own->box.high[2]), i);
        count += own->needs_care | !hg_line_grid_is_clear(&grid, hg_grid_reach_of_box(&grid, &own->box));
    }
    return count;
}

static void make_grid(struct occluder_search *search)
{
    hg_arena_free(&search->grid_memory);
    uint32_t *open = HG_NEW_RAW(&search->grid_memory, uint32_t, search->cover.count);
    size_t count = 0;
    for (uint32_t i = 0; open && i < search->cover.count; i++) {
        open[count] = i;
        count += !search->cover.lines[i].is_whole;
    }
    if (open)
        search->grid = hg_line_grid_make(search->lines, search->cover.count, (struct hg_bucket){open, count},
                                         search->camera, &search->grid_memory);
    search->memory.failed |= search->grid_memory.failed;
}

static bool is_grid_stale(const struct occluder_search *search)
{
    const struct hg_line_grid *grid = &search->grid;
    return grid->looks > LOOKS_PER_REMAKING * grid->cells.starts[grid->cells.count] &&
           4 * (search->cover.count - search->cover.whole_count) < 3 * grid->line_count;
}

/* From front to back, so that a line behind many layers is done with after the first. */
static void cut_by_meshlets(struct occluder_search *search)
{
    uint64_t *order = HG_NEW_RAW(&search->memory, uint64_t, 2 * search->meshlet_count);
    if (search->memory.failed)
        return;
    const size_t count = find_suspects(search, order);
    hg_sort_keyed(order, order + count, count);

    for (size_t i = 0; i < count && !search->memory.failed && search->cover.whole_count < search->cover.count; i++) {
        const struct hg_screen_meshlet *own = &search->meshlets[(uint32_t)order[i]];
        const struct hg_meshlet *soon = search->meshlets[(uint32_t)order[HG_MIN(i + 2, count - 1)]].meshlet;
        __builtin_prefetch(soon->corners);
        __builtin_prefetch(soon->faces);
        if (own->needs_care || hg_line_grid_count(&search->grid, &own->box) > MOST_PACKET_ENTRIES)
            cut_face_by_face(search, own->meshlet);
        else
            cut_by_packet(search, own->meshlet, &own->box);
        if (is_grid_stale(search))
            make_grid(search);
        if (search->progress)
            hg_progress_tick(search->progress);
    }
}

static struct line_margins margins_of(const struct occluder_search *search, const struct hg_screen_point ends[2])
{
    const struct hg_camera *camera = search->camera;
    const double nearest = HG_MAX(ends[0].nearness, ends[1].nearness);
    const double step = hg_camera_depth_step(camera, nearest);
    const double pixels = rounding_margin * steps_behind * search->precision * hg_camera_scale_at(camera, nearest);
    return (struct line_margins){
        {hg_occlusion_slack(camera, ends[0].nearness), hg_occlusion_slack(camera, ends[1].nearness)},
        search->precision > 0 ? nearest + 2 * step : -INFINITY,
        {pixels, pixels * step}};
}

struct hg_stretch_list hg_cut_lines(const struct hg_screen_occluders *seen, const struct hg_screen_line *lines,
                                    size_t count, struct hg_progress *progress, struct hg_arena *arena)
{
    const struct hg_occluders *occluders = seen->occluders;
    struct occluder_search search = {.mesh = occluders->mesh,
                                     .precision = occluders->precision,
                                     .camera = seen->camera,
                                     .stacking = occluders->stacking,
                                     .projection = seen->projection,
                                     .meshlets = seen->meshlets,
                                     .meshlet_count = occluders->meshlets.count,
                                     .progress = progress,
                                     .lines = lines};
    search.margins = HG_NEW_RAW(&search.memory, struct line_margins, count);
    search.last_stamps = HG_NEW(&search.memory, uint32_t, count);
    search.cover = hg_cover_start(lines, count, &search.memory);

    struct hg_stretch_list visible = {0};
    if (!search.memory.failed) {
        for (size_t i = 0; i < count; i++)
            search.margins[i] = margins_of(&search, lines[i].ends);
        make_grid(&search);
        cut_by_meshlets(&search);
        visible = hg_cover_gaps(&search.cover, arena);
    }
    arena->failed |= search.memory.failed;
    hg_arena_free(&search.grid_memory);
    hg_arena_free(&search.memory);
    return visible;
}
