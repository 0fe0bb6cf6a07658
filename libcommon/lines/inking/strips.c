#include "lines/inking/strips.h"

#include "lines/inking/weight.h"

/* Ribs stand at most this far apart, in thousandths of the picture, so that the width can vary between corners. */
static const double rib_spacing = 3.5;

/* Between two points. Only a line that runs far outside the picture would need more. */
enum { MAX_STEPS = 2048 };

/* Closer ribs than this share of that would only follow noise. */
static const double closest_share = 0.25;

/* Past a turn of 120 degrees, no mitre looks right. The strip ends there, and another starts. */
static const float u_turn_cosine = -0.5F;

struct builder {
    struct hg_strips *result;
    struct hg_arena *arena;
    HG_LIST(double) distances; /* of each point of the stroke in hand, from its start */
    HG_LIST(struct hg_rib) spine;
};

/* A stroke that can be asked for its point at any distance. */
struct path {
    struct hg_polyline line;
    const double *distances;
    double length;
    bool closed;
};

vec2s hg_mitre(vec2s incoming, vec2s outgoing, float limit)
{
    const vec2s mean = glms_vec2_normalize(glms_vec2_add(incoming, outgoing));
    const vec2s rib = {{-mean.y, mean.x}};
    const vec2s normal = {{-outgoing.y, outgoing.x}};
    return glms_vec2_scale(rib, 1 / fmaxf(glms_vec2_dot(rib, normal), 1 / limit));
}

bool hg_stroke_is_drawn(struct hg_polyline line, const struct hg_brush *brush, const struct hg_camera *camera)
{
    const double length = hg_polyline_length(line);
    return brush->settings.width > 0 && length > 0 &&
           (line.is_hidden || line.is_hatching || length >= brush->settings.min_length * hg_camera_unit(camera));
}

/* The last point at or before a distance, and how far that is toward the next. */
static size_t find_place(const struct path *path, double distance, double *t)
{
    if (path->closed && (distance < 0 || distance > path->length))
        distance += distance < 0 ? path->length : -path->length;

    size_t at = 0;
    for (size_t left = path->line.count - 1; left > 1; left -= left / 2)
        at += path->distances[at + left / 2] <= distance ? left / 2 : 0;
    *t = hg_clamp((distance - path->distances[at]) / (path->distances[at + 1] - path->distances[at]), 0, 1);
    return at;
}

static float weight_at(const struct path *path, double distance)
{
    double t = 0;
    const struct hg_point_mark *marks = path->line.marks ? path->line.marks + find_place(path, distance, &t) : NULL;
    return marks ? (float)((marks[0].weight + t * (marks[1].weight - marks[0].weight)) / UINT8_MAX) : 1;
}

static struct hg_screen_point point_at(const struct path *path, double distance)
{
    double t = 0;
    const size_t at = find_place(path, distance, &t);
    return hg_screen_lerp(hg_stroke_point_widen(path->line.points[at]),
                          hg_stroke_point_widen(path->line.points[at + 1]), t);
}

/* A weighted mean of the path around a distance. The ends of an open one stay where they are. */
static void add_to_spine(struct builder *builder, const struct path *path, double distance, double smoothing)
{
    const double reach = fmin(smoothing, path->closed ? path->length / 12 : fmin(distance, path->length - distance));
    const struct hg_screen_point middle = point_at(path, distance);
    struct hg_screen_point point = middle;
    if (reach > 0) {
        const struct hg_screen_point near =
            hg_screen_lerp(point_at(path, distance - reach / 2), point_at(path, distance + reach / 2), 0.5);
        const struct hg_screen_point far =
            hg_screen_lerp(point_at(path, distance - reach), point_at(path, distance + reach), 0.5);
        point = hg_screen_lerp(middle, hg_screen_lerp(near, far, 1.0 / 3), 2.0 / 3);
    }

    const struct hg_rib rib = {.centre = {{(float)point.x, (float)point.y}},
                               .along = (float)(distance / path->length),
                               .nearness = (float)middle.nearness,
                               .weight = weight_at(path, distance)};
    if (!builder->spine.count || !glms_vec2_eqv(builder->spine.items[builder->spine.count - 1].centre, rib.centre))
        HG_PUSH(builder->arena, &builder->spine, rib);
}

/* Puts a rib on each corner, and more between them. */
static void lay_spine(struct builder *builder, const struct path *path, double spacing, double smoothing)
{
    double reached = 0;
    builder->spine.count = 0;
    add_to_spine(builder, path, 0, smoothing);
    for (size_t i = 1; i < path->line.count; i++) {
        const double distance = path->distances[i];
        if (i + 1 < path->line.count && fmin(distance - reached, path->length - distance) < closest_share * spacing)
            continue;
        const int steps = (int)fmin(ceil((distance - reached) / spacing), MAX_STEPS);
        for (int step = 1; step <= steps; step++)
            add_to_spine(builder, path, reached + (distance - reached) * step / steps, smoothing);
        reached = distance;
    }
}

static vec2s direction_after(const struct hg_rib *rib)
{
    const vec2s step = glms_vec2_sub(rib[1].centre, rib[0].centre);
    return glms_vec2_divs(step, glms_vec2_norm(step));
}

static void add_rib(struct builder *builder, struct hg_rib rib, vec2s across, struct hg_strip *strip)
{
    rib.across = across;
    HG_PUSH(builder->arena, &builder->result->ribs, rib);
    strip->count++;
}

static void add_strips(struct builder *builder, struct hg_strip strip, float mitre_limit)
{
    const struct hg_rib *spine = builder->spine.items;
    const size_t last = builder->spine.count - 1;
    for (size_t start = 0; start < last;) {
        vec2s incoming = direction_after(&spine[start]);
        strip.first = (uint32_t)builder->result->ribs.count;
        strip.count = 0;
        add_rib(builder, spine[start], hg_mitre(incoming, incoming, 1), &strip);

        for (start++; start < last && glms_vec2_dot(incoming, direction_after(&spine[start])) > u_turn_cosine;
             start++) {
            const vec2s outgoing = direction_after(&spine[start]);
            add_rib(builder, spine[start], hg_mitre(incoming, outgoing, mitre_limit), &strip);
            incoming = outgoing;
        }
        add_rib(builder, spine[start], hg_mitre(incoming, incoming, 1), &strip);
        HG_PUSH(builder->arena, &builder->result->strips, strip);
    }
}

static void add_stroke(struct builder *builder, struct hg_polyline line, uint32_t object, const struct hg_brush *brush,
                       double unit)
{
    const struct hg_brush_settings *settings = &brush->settings;
    if (line.count < 2 || !HG_RESERVE(builder->arena, &builder->distances, line.count))
        return;
    double *distances = builder->distances.items;
    distances[0] = 0;
    for (size_t i = 1; i < line.count; i++)
        distances[i] =
            distances[i - 1] + hg_polyline_length((struct hg_polyline){.points = line.points + i - 1, .count = 2});

    const struct path path = {line, distances, distances[line.count - 1], hg_polyline_is_closed(line)};
    lay_spine(builder, &path, fmax(rib_spacing * unit, 0.5), line.is_hatching ? 0 : settings->smoothing * unit);
    if (!builder->arena->failed)
        add_strips(builder,
                   (struct hg_strip){.object = object,
                                     .stroke_length = (float)path.length,
                                     .is_hidden = line.is_hidden,
                                     .is_hatching = line.is_hatching,
                                     .opacity = (float)hg_line_opacity(line, brush)},
                   (float)settings->mitre_limit);
}

bool hg_strips_build(const struct hg_strokes *strokes, const struct hg_brush *brushes, const struct hg_camera *camera,
                     struct hg_arena *arena, struct hg_strips *strips, struct hg_error *error)
{
    struct builder builder = {.result = strips, .arena = arena};
    *strips = (struct hg_strips){0};
    for (size_t i = 0; i < strokes->count; i++) {
        const uint32_t number = hg_stroke_brush(strokes, i, brushes);
        const struct hg_brush *brush = &brushes[number];
        if (hg_stroke_is_drawn(hg_strokes_polyline(strokes, i), brush, camera))
            add_stroke(&builder, hg_strokes_polyline(strokes, i), number, brush, hg_camera_unit(camera));
    }
    return hg_arena_ok(arena, error) && hg_weigh_strips(strips, brushes, camera, error);
}

/* `turn` takes the tip round the rib's centre, as for the cap at an end. */
static void add_tip(const struct hg_rib *rib, float side, float turn, struct hg_loops *loops, struct hg_arena *arena)
{
    const vec2s radius = glms_vec2_scale(rib->across, side * rib->half_width);
    const vec2s tip = glms_vec2_add(rib->centre, turn == 0 ? radius : glms_vec2_rotate(radius, turn));
    HG_PUSH(arena, &loops->points, (struct hg_vec2){tip.x, tip.y});
}

void hg_strip_outline(const struct hg_strips *strips, const struct hg_strip *strip, struct hg_loops *loops,
                      struct hg_arena *arena)
{
    enum { CAP_STEPS = 5 };
    const struct hg_rib *ribs = strips->ribs.items + strip->first;
    for (int back = 0; back < 2; back++) {
        for (size_t i = 0; i < strip->count; i++)
            add_tip(&ribs[back ? strip->count - 1 - i : i], back ? -1 : 1, 0, loops, arena);
        for (int step = 1; step < CAP_STEPS; step++)
            add_tip(&ribs[back ? 0 : strip->count - 1], back ? -1 : 1, (float)(-HG_PI * step / CAP_STEPS), loops,
                    arena);
    }
}
