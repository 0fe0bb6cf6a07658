#include "lines/strokes/strokes.h"

#define HG_RECORD struct hg_strokes
const struct hg_layout hg_stroke_layout = HG_LAYOUT(
    "STRK", "strokes", "linkstrokes", HG_ARRAY("object", HG_U32, 1, objects, count),
    HG_ARRAY("point_offsets", HG_U32, 1, offsets, offset_count), HG_ARRAY("points", HG_F32, 3, points, point_count),
    HG_ARRAY("kinds", HG_U8, 1, kinds, point_count), HG_OPTIONAL("marks", HG_U8, 2, marks, point_count),
    HG_OPTIONAL("opacity", HG_F32, 1, opacities, point_count));
#undef HG_RECORD

/* Of 255. */
enum { LEAST_PEN_WEIGHT = 90 };

/* Gives the last point so far this opacity, and 1 to those before it that have none. */
static void fill_opacities(struct hg_stroke_list *list, float last)
{
    while (list->opacities.count < list->points.count && !list->arena->failed)
        HG_PUSH(list->arena, &list->opacities, list->opacities.count + 1 < list->points.count ? 1 : last);
}

void hg_stroke_list_add(struct hg_stroke_list *list, struct hg_stroke_point point, struct hg_point_look look)
{
    HG_PUSH(list->arena, &list->points, point);
    HG_PUSH(list->arena, &list->kinds, look.kinds);
    HG_PUSH(list->arena, &list->marks, look.mark);
    list->has_marks |= look.mark.kind != HG_UNMARKED || look.mark.weight != UINT8_MAX;
    if (look.opacity < 1)
        fill_opacities(list, look.opacity);
}

void hg_stroke_list_end(struct hg_stroke_list *list, uint32_t object)
{
    if (list->points.count - list->open_from < 2) {
        list->points.count = list->kinds.count = list->marks.count = list->open_from;
        list->opacities.count = HG_MIN(list->opacities.count, list->open_from);
        return;
    }
    HG_PUSH(list->arena, &list->objects, object);
    HG_PUSH(list->arena, &list->starts, (uint32_t)list->open_from);
    list->open_from = list->points.count;
}

struct hg_strokes hg_stroke_list_finish(struct hg_stroke_list *list)
{
    HG_PUSH(list->arena, &list->starts, (uint32_t)list->open_from);
    if (list->opacities.count)
        fill_opacities(list, 1);
    return (struct hg_strokes){list->objects.count,
                               list->objects.items,
                               list->starts.count,
                               list->starts.items,
                               list->open_from,
                               list->points.items,
                               list->kinds.items,
                               list->has_marks ? list->marks.items : NULL,
                               list->opacities.count ? list->opacities.items : NULL};
}

bool hg_strokes_have_creases(const struct hg_strokes *strokes)
{
    for (size_t i = 0; strokes->marks && i < strokes->count; i++)
        if (hg_marks_crease(strokes->marks[strokes->offsets[i]].kind))
            return true;
    return false;
}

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
    bool *done;
    struct hg_stroke_list strokes;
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

/* A weight changes little along one line, so an end that was cut short takes the mean. */
static uint8_t weight_at(const struct follower *follower, uint32_t end)
{
    const struct hg_line_mark mark = hg_mark_of(follower->edges, follower->segments->edges[end / 2]);
    const bool touches = follower->segments->touches[end / 2] & (end % 2 ? HG_TOUCHES_END : HG_TOUCHES_START);
    return touches ? mark.weights[end % 2] : (uint8_t)((mark.weights[0] + mark.weights[1]) / 2);
}

static void add_point(struct follower *follower, uint32_t end)
{
    struct hg_stroke_list *strokes = &follower->strokes;
    const struct hg_screen_point place = place_of(follower, end);
    const struct hg_stroke_point point = {(float)place.x, (float)place.y, (float)hg_clamp(place.nearness, -1e30, 1e30)};
    if (strokes->points.count > strokes->open_from) {
        const struct hg_stroke_point last = strokes->points.items[strokes->points.count - 1];
        if (last.x == point.x && last.y == point.y)
            return;
    }

    const unsigned hidden = follower->segments->touches[end / 2] & HG_HIDDEN;
    const struct hg_point_mark mark = {hg_mark_of(follower->edges, follower->segments->edges[end / 2]).kind,
                                       weight_at(follower, end)};
    hg_stroke_list_add(strokes, point,
                       (struct hg_point_look){(uint8_t)(origin_of(follower, end)->kinds | hidden), mark, 1});
}

/* An edge that is seen end on leaves one point, and no stroke. */
static void add_stroke(struct follower *follower, uint32_t first)
{
    for (uint32_t entry = first; entry != HG_NONE; entry = next_entry(follower, entry, first)) {
        follower->done[entry / 2] = true;
        add_point(follower, entry);
        add_point(follower, entry ^ 1);
    }
    if (follower->partners[first] != HG_NONE)
        add_point(follower, first);

    hg_stroke_list_end(&follower->strokes, origin_of(follower, first)->object);
}

struct hg_strokes hg_strokes_follow(const struct hg_segments *segments, const struct hg_important_edges *edges,
                                    const uint32_t *partners, struct hg_arena *arena)
{
    struct follower follower = {segments, edges, partners, HG_NEW(arena, bool, segments->count), {.arena = arena}};
    for (uint32_t end = 0; end < 2 * segments->count && !arena->failed; end++)
        if (!follower.done[end / 2] && partners[end] == HG_NONE)
            add_stroke(&follower, choose_start(&follower, end));
    for (uint32_t segment = 0; segment < segments->count && !arena->failed; segment++)
        if (!follower.done[segment])
            add_stroke(&follower, choose_start(&follower, 2 * segment));

    return hg_stroke_list_finish(&follower.strokes);
}

struct hg_strokes hg_strokes_cut_faint(const struct hg_strokes *strokes, struct hg_arena *arena)
{
    struct hg_stroke_list kept = {.arena = arena};
    if (!strokes->marks)
        return *strokes;

    for (size_t s = 0; s < strokes->count; s++) {
        for (uint32_t i = strokes->offsets[s]; i < strokes->offsets[s + 1]; i++) {
            const int weights[2] = {strokes->marks[i - (i > strokes->offsets[s])].weight, strokes->marks[i].weight};
            const bool is_drawn = weights[1] >= LEAST_PEN_WEIGHT;
            if (is_drawn != (weights[0] >= LEAST_PEN_WEIGHT)) {
                const struct hg_screen_point end = hg_screen_lerp(
                    hg_stroke_point_widen(strokes->points[i - 1]), hg_stroke_point_widen(strokes->points[i]),
                    (LEAST_PEN_WEIGHT - 0.5 - weights[0]) / (weights[1] - weights[0]));
                struct hg_point_look look = hg_strokes_look(strokes, i);
                look.mark.weight = LEAST_PEN_WEIGHT;
                hg_stroke_list_add(&kept, (struct hg_stroke_point){(float)end.x, (float)end.y, (float)end.nearness},
                                   look);
            }
            if (is_drawn)
                hg_stroke_list_add(&kept, strokes->points[i], hg_strokes_look(strokes, i));
            else
                hg_stroke_list_end(&kept, strokes->objects[s]);
        }
        hg_stroke_list_end(&kept, strokes->objects[s]);
    }
    return hg_stroke_list_finish(&kept);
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
    bool are_shares = true;
    for (size_t i = 0; strokes->opacities && i < strokes->point_count; i++)
        are_shares &= strokes->opacities[i] >= 0 && strokes->opacities[i] <= 1;
    const bool parted = strokes->offset_count == strokes->count + 1 &&
                        hg_offsets_valid(strokes->offsets, strokes->offset_count, strokes->point_count, 2);
    return hg_layout_check(layout, finite, "a point is not finite, or is far outside the picture", error) &&
           hg_layout_check(layout, are_shares, "an opacity is not from 0 to 1", error) &&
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

static void add_along(struct hg_stroke_list *list, const struct hg_strokes *strokes, uint32_t from, double share)
{
    const struct hg_screen_point point = hg_screen_lerp(hg_stroke_point_widen(strokes->points[from]),
                                                        hg_stroke_point_widen(strokes->points[from + 1]), share);
    hg_stroke_list_add(list, (struct hg_stroke_point){(float)point.x, (float)point.y, (float)point.nearness},
                       hg_strokes_look(strokes, from));
}

struct hg_strokes hg_strokes_cut_box(const struct hg_strokes *strokes, struct hg_extent box, struct hg_arena *arena)
{
    struct hg_stroke_list kept = {.arena = arena};
    for (size_t s = 0; s < strokes->count; s++) {
        for (uint32_t i = strokes->offsets[s]; i < strokes->offsets[s + 1]; i++) {
            const struct hg_stroke_point *point = &strokes->points[i];
            const struct hg_vec2 start = {point->x, point->y};
            const struct hg_vec2 end =
                i + 1 < strokes->offsets[s + 1] ? (struct hg_vec2){point[1].x, point[1].y} : start;
            struct hg_vec2 inside[2] = {start, end};
            if (!hg_same_point(start, hg_extent_nearest(box, start)))
                hg_stroke_list_add(&kept, *point, hg_strokes_look(strokes, i));
            if (hg_same_point(start, end) || !hg_extent_clip(box, inside))
                continue;
            if (!hg_same_point(start, inside[0]))
                add_along(&kept, strokes, i, hg_nearest_on_segment(inside[0], start, end));
            hg_stroke_list_end(&kept, strokes->objects[s]);
            if (!hg_same_point(end, inside[1]))
                add_along(&kept, strokes, i, hg_nearest_on_segment(inside[1], start, end));
        }
        hg_stroke_list_end(&kept, strokes->objects[s]);
    }
    return hg_stroke_list_finish(&kept);
}
