#include "lines/strokes.h"

#define HG_RECORD struct hg_strokes
const struct hg_layout hg_stroke_layout =
    HG_LAYOUT("STRK", "strokes", "linkstrokes", HG_ARRAY("object", HG_U32, 1, objects, count),
              HG_ARRAY("point_offsets", HG_U32, 1, offsets, offset_count),
              HG_ARRAY("points", HG_F32, 3, points, point_count), HG_ARRAY("kinds", HG_U8, 1, kinds, point_count));
#undef HG_RECORD

double hg_polyline_length(struct hg_polyline line)
{
    double length = 0;
    for (size_t i = 1; i < line.count; i++)
        length += hg_screen_distance(hg_stroke_point_widen(line.points[i - 1]), hg_stroke_point_widen(line.points[i]));
    return length;
}

bool hg_polyline_is_closed(struct hg_polyline line)
{
    const struct hg_stroke_point last = line.points[line.count - 1];
    return line.count > 3 && line.points[0].x == last.x && line.points[0].y == last.y;
}

struct follower {
    const struct hg_segments *segments;
    const struct hg_important_edges *edges;
    const uint32_t *partners;
    struct hg_arena *arena;
    bool *done;

    HG_LIST(uint32_t) objects, offsets;
    HG_LIST(struct hg_stroke_point) points;
    struct hg_bytes kinds;
};

static struct hg_screen_point place_of(const struct follower *follower, uint32_t end)
{
    return follower->segments->segments[end / 2].ends[end % 2];
}

static const struct hg_line_origin *origin_of(const struct follower *follower, uint32_t end)
{
    return &follower->edges->origins[follower->segments->edges[end / 2]];
}

/* The end by which the segment after this one is entered; HG_NONE at the end of the chain, or once around it. */
static uint32_t next_entry(const struct follower *follower, uint32_t entry, uint32_t first)
{
    const uint32_t next = follower->partners[entry ^ 1];
    return next == first ? HG_NONE : next;
}

/* Leaning a little, so that a level top has one highest point. */
static double height(struct hg_screen_point point)
{
    return -point.y - 0.2 * point.x;
}

/* Where the stroke through this chain begins, given one of its free ends or, on a loop, any end. */
static uint32_t choose_start(const struct follower *follower, uint32_t first)
{
    double forward = 0;
    uint32_t last = first;
    uint32_t top = first;
    for (uint32_t entry = first; entry != HG_NONE; entry = next_entry(follower, entry, first)) {
        const double length = hg_screen_distance(place_of(follower, entry), place_of(follower, entry ^ 1));
        forward += entry % 2 == 0 ? length : -length;
        top = height(place_of(follower, entry)) > height(place_of(follower, top)) ? entry : top;
        last = entry;
    }

    if (follower->partners[first] == HG_NONE)
        return forward >= 0 ? first : last ^ 1;
    return forward >= 0 ? top : follower->partners[top];
}

static void add_point(struct follower *follower, uint32_t end, size_t stroke_start)
{
    const struct hg_screen_point place = place_of(follower, end);
    const struct hg_stroke_point point = {(float)place.x, (float)place.y, (float)hg_clamp(place.nearness, -1e30, 1e30)};
    if (follower->points.count > stroke_start) {
        const struct hg_stroke_point last = follower->points.items[follower->points.count - 1];
        if (last.x == point.x && last.y == point.y)
            return;
    }
    HG_PUSH(follower->arena, &follower->points, point);
    HG_PUSH(follower->arena, &follower->kinds,
            (uint8_t)(origin_of(follower, end)->kinds | (follower->segments->touches[end / 2] & HG_HIDDEN)));
}

static void add_stroke(struct follower *follower, uint32_t first)
{
    const size_t start = follower->points.count;
    for (uint32_t entry = first; entry != HG_NONE; entry = next_entry(follower, entry, first)) {
        follower->done[entry / 2] = true;
        add_point(follower, entry, start);
        add_point(follower, entry ^ 1, start);
    }
    if (follower->partners[first] != HG_NONE)
        add_point(follower, first, start);

    if (follower->points.count - start < 2) { /* an edge that is seen end on */
        follower->points.count = follower->kinds.count = start;
        return;
    }
    HG_PUSH(follower->arena, &follower->objects, origin_of(follower, first)->object);
    HG_PUSH(follower->arena, &follower->offsets, (uint32_t)follower->points.count);
}

struct hg_strokes hg_strokes_follow(const struct hg_segments *segments, const struct hg_important_edges *edges,
                                    const uint32_t *partners, struct hg_arena *arena)
{
    struct follower follower = {.segments = segments,
                                .edges = edges,
                                .partners = partners,
                                .arena = arena,
                                .done = HG_NEW(arena, bool, segments->count)};
    HG_PUSH(arena, &follower.offsets, 0);

    for (uint32_t end = 0; end < 2 * segments->count && !arena->failed; end++)
        if (!follower.done[end / 2] && partners[end] == HG_NONE)
            add_stroke(&follower, choose_start(&follower, end));
    for (uint32_t segment = 0; segment < segments->count && !arena->failed; segment++)
        if (!follower.done[segment])
            add_stroke(&follower, choose_start(&follower, 2 * segment));

    return (struct hg_strokes){follower.objects.count, follower.objects.items, follower.offsets.count,
                               follower.offsets.items, follower.points.count,  follower.points.items,
                               follower.kinds.items};
}

bool hg_strokes_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_strokes *strokes,
                    struct hg_error *error)
{
    const struct hg_layout *layout = &hg_stroke_layout;
    if (!hg_frame_get(frame, layout, strokes, error))
        return false;

    bool finite = true;
    for (size_t i = 0; i < strokes->point_count; i++)
        finite &= hg_screen_point_is_valid(hg_stroke_point_widen(strokes->points[i]));
    const bool parted = strokes->offset_count == strokes->count + 1 &&
                        hg_offsets_valid(strokes->offsets, strokes->offset_count, strokes->point_count, 2);
    return hg_layout_check(layout, finite, "a point is not finite, or is far outside the picture", error) &&
           hg_layout_check(layout, parted, "its offsets do not give each stroke two or more of the points", error) &&
           hg_layout_check(layout, hg_all_below(strokes->objects, strokes->count, scene->object_count),
                           "an object is not in OBJS", error);
}

bool hg_strokes_get_over(bool has_colours, const struct hg_frame *frame, const struct hg_scene *scene,
                         struct hg_strokes *strokes, struct hg_error *error)
{
    const bool has_lines = hg_frame_has(frame, &hg_stroke_layout) || hg_frame_has(frame, &hg_important_layout);
    *strokes = (struct hg_strokes){0};
    return (!has_lines && has_colours) || hg_strokes_get(frame, scene, strokes, error);
}
