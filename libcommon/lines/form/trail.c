#include "lines/form/trail.h"

#include "base/srgb.h"

enum { MOST_PASSED = 24 };

static const double weight_tolerance = 0.05;

void hg_trail_start(struct hg_trail *trail, uint32_t object, enum hg_mark_kind kind, double lift)
{
    trail->object = object;
    trail->kind = kind;
    trail->lift = lift;
    trail->is_down = false;
    trail->next_node++;
}

void hg_trail_to(struct hg_trail *trail, struct hg_trail_point point)
{
    if (trail->lift > 0) {
        const struct hg_vec3 ray = hg_camera_ray(trail->camera, point.position);
        const double share = trail->lift / hg_length(ray);
        point.position = hg_add_scaled(point.position, ray, trail->camera->parallel ? -share : -fmin(share, 0.1));
    }

    const struct hg_trail_point last = trail->last;
    const struct hg_line_mark mark = {(uint8_t)trail->kind, {hg_to_byte(last.weight), hg_to_byte(point.weight)}};
    if (trail->is_down && (mark.weights[0] || mark.weights[1]) && hg_in_range(last.position) &&
        hg_in_range(point.position)) {
        const uint32_t node = trail->next_node++;
        HG_PUSH(trail->arena, &trail->list->lines, (struct hg_line){{last.position, point.position}});
        HG_PUSH(trail->arena, &trail->list->origins,
                (struct hg_line_origin){{node, node + 1}, {last.face, point.face}, trail->object, HG_MARKED});
        hg_line_list_mark(trail->list, mark, trail->arena);
    } else if (trail->is_down) {
        trail->next_node++;
    }
    trail->last = point;
    trail->is_down = true;
}

static bool is_straight(const struct hg_trail_point *first, const struct hg_trail_point *last, double tolerance)
{
    const struct hg_vec3 chord = hg_sub(last->position, first->position);
    const double squared = hg_dot(chord, chord);
    for (const struct hg_trail_point *point = first + 1; point < last; point++) {
        const struct hg_vec3 offset = hg_sub(point->position, first->position);
        const double share = hg_clamp(hg_dot(offset, chord) / squared, 0, 1);
        const struct hg_vec3 aside = hg_add_scaled(offset, chord, -share);
        if (hg_dot(aside, aside) > tolerance * tolerance || (point->weight == 0 && first->weight + last->weight > 0) ||
            fabs(first->weight + share * (last->weight - first->weight) - point->weight) > weight_tolerance)
            return false;
    }
    return true;
}

void hg_trail_through(struct hg_trail *trail, const struct hg_trail_point *points, size_t count, double tolerance)
{
    for (size_t at = 0; at < count;) {
        hg_trail_to(trail, points[at]);
        size_t next = at + 1;
        while (next + 1 < count && next - at < MOST_PASSED && is_straight(points + at, points + next + 1, tolerance))
            next++;
        at = next;
    }
}

bool hg_trail_resume(struct hg_trail *trail, const struct hg_frame *frame, const struct hg_scene *scene,
                     enum hg_mark_kind kind, struct hg_error *error)
{
    struct hg_important_edges earlier = {0};
    if (hg_frame_has(frame, &hg_marks_layout) && !hg_lines_get(frame, &hg_marks_layout, scene, &earlier, error))
        return false;

    for (size_t i = 0; i < earlier.count; i++) {
        const struct hg_line_origin *origin = &earlier.origins[i];
        if (hg_mark_of(&earlier, i).kind == kind)
            continue;
        HG_PUSH(trail->arena, &trail->list->lines, earlier.lines[i]);
        HG_PUSH(trail->arena, &trail->list->origins, *origin);
        hg_line_list_mark(trail->list, hg_mark_of(&earlier, i), trail->arena);
        trail->next_node = HG_MAX(trail->next_node, HG_MAX(origin->nodes[0], origin->nodes[1]));
    }
    return hg_arena_ok(trail->arena, error);
}

bool hg_trail_store(const struct hg_trail *trail, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_important_edges lines = hg_line_list_finish(trail->list, trail->arena);
    return hg_arena_ok(trail->arena, error) && hg_frame_put(frame, &hg_marks_layout, &lines, error);
}
