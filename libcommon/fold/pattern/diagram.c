#include "fold/pattern/diagram.h"

#include "base/buckets.h"

#include <string.h>

void hg_diagram_draw(struct hg_diagram *diagram, struct hg_vec2 from, struct hg_vec2 to, enum hg_assignment assignment)
{
    const uint32_t first = (uint32_t)diagram->points.count;
    HG_PUSH(diagram->arena, &diagram->points, (struct hg_vec2){from.x, 0 - from.y});
    HG_PUSH(diagram->arena, &diagram->points, (struct hg_vec2){to.x, 0 - to.y});
    HG_PUSH(diagram->arena, &diagram->lines, (struct hg_fold_line){{first, first + 1}, .assignment = assignment});
}

/* Returns how many corners are left. */
static size_t remove_spurs(uint32_t *corners, size_t count)
{
    size_t end = 0;
    for (size_t i = 0; i < count; i++) {
        if (end >= 2 && corners[end - 2] == corners[i])
            end--;
        else if (end == 0 || corners[end - 1] != corners[i])
            corners[end++] = corners[i];
    }

    /* The same, where the list's end meets its start. */
    size_t start = 0;
    while (end - start >= 3) {
        if (corners[end - 1] == corners[start] || corners[end - 2] == corners[start])
            end--;
        else if (corners[end - 1] == corners[start + 1])
            start++;
        else
            break;
    }
    memmove(corners, corners + start, (end - start) * sizeof *corners);
    return end - start;
}

bool hg_diagram_close_face(struct hg_diagram *diagram)
{
    if (diagram->offsets.count == 0)
        HG_PUSH(diagram->arena, &diagram->offsets, 0);
    if (diagram->arena->failed || diagram->corners.count == 0)
        return false;

    const size_t first = diagram->offsets.items[diagram->face_count];
    const size_t count = remove_spurs(diagram->corners.items + first, diagram->corners.count - first);
    diagram->corners.count = count < 3 ? first : first + count;
    if (count < 3)
        return false;
    HG_PUSH(diagram->arena, &diagram->offsets, (uint32_t)diagram->corners.count);
    diagram->face_count = diagram->offsets.count - 1;
    return !diagram->arena->failed;
}

double hg_diagram_area(const struct hg_diagram *diagram, uint32_t face)
{
    const struct hg_vec2 *points = diagram->points.items;
    const uint32_t *corners = diagram->corners.items;
    const struct hg_vec2 origin = points[corners[diagram->offsets.items[face]]];
    double area = 0;
    for (uint32_t c = diagram->offsets.items[face] + 2; c < diagram->offsets.items[face + 1]; c++)
        area += hg_cross2(hg_sub2(points[corners[c - 1]], origin), hg_sub2(points[corners[c]], origin));
    return area;
}

void hg_diagram_reverse(struct hg_diagram *diagram, const bool *marked)
{
    uint32_t *corners = diagram->corners.items;
    for (size_t face = 0; face < diagram->face_count; face++) {
        uint32_t last = diagram->offsets.items[face + 1] - 1;
        for (uint32_t first = diagram->offsets.items[face] + 1; marked[face] && first < last; first++, last--) {
            const uint32_t vertex = corners[first];
            corners[first] = corners[last];
            corners[last] = vertex;
        }
    }
    for (size_t i = 0; i < diagram->orders.count; i++)
        diagram->orders.items[i].side *= marked[diagram->orders.items[i].other] ? -1 : 1;
}

void hg_diagram_wind(struct hg_diagram *diagram)
{
    bool *clockwise = HG_NEW_RAW(diagram->arena, bool, diagram->face_count);
    if (!clockwise)
        return;
    for (uint32_t face = 0; face < diagram->face_count; face++)
        clockwise[face] = hg_diagram_area(diagram, face) < 0;
    hg_diagram_reverse(diagram, clockwise);
}

int hg_assignment_rank(enum hg_assignment assignment)
{
    static const uint8_t ranks[] = {[HG_JOIN] = 0,   [HG_FLAT] = 1,   [HG_UNASSIGNED] = 2, [HG_MOUNTAIN] = 3,
                                    [HG_VALLEY] = 3, [HG_BORDER] = 4, [HG_CUT] = 5};
    return ranks[assignment];
}

/* Sides and lines are numbered together, the sides first. */
static struct hg_fold_line ends_of(const struct hg_diagram *diagram, const struct hg_side *sides, uint32_t item)
{
    const uint32_t *corners = diagram->corners.items;
    struct hg_fold_line line =
        item < diagram->corners.count
            ? (struct hg_fold_line){{corners[item], corners[sides[item].next]}, .assignment = HG_JOIN}
            : diagram->lines.items[item - diagram->corners.count];
    return (struct hg_fold_line){{HG_MIN(line.ends[0], line.ends[1]), HG_MAX(line.ends[0], line.ends[1])},
                                 .assignment = line.assignment};
}

/* Matches what leaves one vertex. `first_to` holds the first side to each other vertex, plus 1, and is left zeroed. */
static bool match_sides(const struct hg_diagram *diagram, struct hg_bucket items, uint32_t *first_to,
                        struct hg_side *sides, struct hg_error *error)
{
    for (size_t i = 0; i < items.count; i++) {
        const uint32_t item = items.items[i];
        const struct hg_fold_line line = ends_of(diagram, sides, item);
        const uint32_t first = first_to[line.ends[1]] - 1;
        const bool is_side = item < diagram->corners.count;
        if (first == HG_NONE) {
            first_to[line.ends[1]] = is_side ? item + 1 : 0;
        } else if (is_side) {
            if (sides[first].twin != HG_NONE)
                return hg_fail(error, "faces %u, %u and %u, counted from 0, share one edge, as no sheet of paper can",
                               sides[first].face, sides[sides[first].twin].face, sides[item].face);
            sides[first].twin = item;
            sides[item].twin = first;
        } else if (sides[first].line == HG_NONE ||
                   hg_assignment_rank(line.assignment) >=
                       hg_assignment_rank(diagram->lines.items[sides[first].line].assignment)) {
            sides[first].line = item - (uint32_t)diagram->corners.count;
            if (sides[first].twin != HG_NONE)
                sides[sides[first].twin].line = sides[first].line;
        }
    }
    for (size_t i = 0; i < items.count; i++)
        first_to[ends_of(diagram, sides, items.items[i]).ends[1]] = 0;
    return true;
}

struct hg_side *hg_diagram_sides(const struct hg_diagram *diagram, struct hg_arena *arena, struct hg_error *error)
{
    const size_t vertex_count = hg_diagram_vertex_count(diagram);
    struct hg_side *sides = HG_NEW(arena, struct hg_side, diagram->corners.count);
    uint32_t *first_to = HG_NEW(arena, uint32_t, vertex_count);
    if (!hg_arena_ok(arena, error) || !hg_arena_ok(diagram->arena, error))
        return NULL;
    for (uint32_t face = 0; face < diagram->face_count; face++)
        for (uint32_t c = diagram->offsets.items[face]; c < diagram->offsets.items[face + 1]; c++)
            sides[c] = (struct hg_side){face, hg_diagram_next(diagram, face, c), HG_NONE, HG_NONE};

    struct hg_buckets by_low = hg_buckets_start(vertex_count, arena);
    while (hg_buckets_pass(&by_low, arena))
        for (uint32_t item = 0; item < diagram->corners.count + diagram->lines.count; item++)
            hg_buckets_add(&by_low, ends_of(diagram, sides, item).ends[0], item);

    bool ok = hg_arena_ok(arena, error);
    for (size_t vertex = 0; ok && vertex < vertex_count; vertex++)
        ok = match_sides(diagram, hg_buckets_get(&by_low, vertex), first_to, sides, error);
    return ok ? sides : NULL;
}

struct hg_box hg_points_bounds(const struct hg_vec2 *points, size_t count)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        hg_box_include(&box, (struct hg_vec3){points[i].x, points[i].y, 0});
    return box;
}
