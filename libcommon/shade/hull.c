#include "shade/hull.h"

#include "paint/formulas.h"
#include "paint/ink.h"
#include "raster/projection.h"

#include <string.h>

/* In thousandths of the picture's shorter side, for the shaders that have an outline unless they are told not to. */
static const double toon_width = 4.5;
static const double matte_width = 2.2;

struct hg_hull_settings {
    double width;
    struct hg_ink ink;
};

#define HG_SETTINGS struct hg_hull_settings
const struct hg_option hg_hull_options[] = {
    {HG_OPTION("outline", number, width, NULL), .most = 500, .per_object = true,
     .help = "the width of the hull around an object, in thousandths of the picture's shorter side; without it, "
             "only toon and matte have one"},
    {HG_OPTION("outline-ink", ink, ink, "black"), .per_object = true, .help = "its colour"},
    {0},
};
#undef HG_SETTINGS

bool hg_hull_prepare(const struct hg_context *context, const enum hg_shader *shaders, struct hg_hull *hull,
                     struct hg_error *error)
{
    struct hg_hull_settings *settings = hg_settings_for_objects(context, hg_hull_options, sizeof *settings, error);
    *hull = (struct hg_hull){context->scene, settings, false};
    for (size_t i = 0; settings && i < context->scene->object_count; i++) {
        if (!hg_given(settings[i].width))
            settings[i].width = shaders[i] == HG_SHADER_TOON    ? toon_width
                                : shaders[i] == HG_SHADER_MATTE ? matte_width
                                                                : 0;
        if (settings[i].ink.kind == HG_INK_NONE)
            settings[i].width = 0;
        hull->is_drawn |= settings[i].width > 0;
    }
    return settings && (!hull->is_drawn || hg_scene_need_graph(context->scene, error));
}

static bool is_on_silhouette(const struct hg_scene *scene, const bool *is_back, size_t index)
{
    const uint32_t *faces = scene->graph.edges[index].faces;
    const unsigned flags = scene->graph.flags[index];
    return faces[1] == HG_NONE || flags & HG_EDGE_NON_MANIFOLD ||
           (is_back[faces[0]] == is_back[faces[1]]) == ((flags & HG_EDGE_OPPOSED) != 0);
}

struct hg_hull_view hg_hull_look(const struct hg_hull *hull, const struct hg_camera *camera, struct hg_arena *arena)
{
    const struct hg_scene *scene = hull->scene;
    bool *is_back = HG_NEW_RAW(arena, bool, scene->mesh.triangle_count);
    for (size_t t = 0; is_back && t < scene->mesh.triangle_count; t++) {
        const struct hg_plane plane = hg_mesh_plane(&scene->mesh, t);
        is_back[t] = hg_dot(plane.normal, hg_camera_ray(camera, plane.point)) > 0;
    }

    HG_LIST(struct hg_hull_strip) strips = {0};
    for (size_t i = 0; is_back && i < scene->graph.count; i++) {
        if (!is_on_silhouette(scene, is_back, i))
            continue;
        const struct hg_edge *edge = &scene->graph.edges[i];
        const uint32_t object = hg_scene_object_of(scene, edge->faces[0]);
        const vec3s ink = hg_ink_colour(hull->settings[object].ink, glms_vec3_zero(), glms_vec3_one());
        struct hg_hull_strip strip = {.radius = hull->settings[object].width * hg_camera_unit(camera),
                                      .object = object,
                                      .colour = {hg_to_byte(ink.x), hg_to_byte(ink.y), hg_to_byte(ink.z)}};
        const struct hg_vec3 ends[2] = {scene->mesh.positions[edge->ends[0]], scene->mesh.positions[edge->ends[1]]};
        bool whole[2];
        if (strip.radius > 0 && hg_project_line(camera, ends, strip.radius + 1, strip.ends, whole))
            HG_PUSH(arena, &strips, strip);
    }

    struct hg_buckets rows = hg_buckets_start(camera->height, arena);
    while (hg_buckets_pass(&rows, arena))
        for (uint32_t i = 0; i < strips.count; i++) {
            const struct hg_hull_strip *strip = &strips.items[i];
            const int last = hg_cell(fmax(strip->ends[0].y, strip->ends[1].y) + strip->radius, (int)camera->height);
            for (int y = hg_cell(fmin(strip->ends[0].y, strip->ends[1].y) - strip->radius, (int)camera->height);
                 y <= last; y++)
                hg_buckets_add(&rows, (size_t)y, i);
        }
    return (struct hg_hull_view){scene, camera, strips.items, strips.count, rows};
}

/* A face that a strip has come near. Some are remembered by their numbers, since the next row meets them too. */
enum { SIGHTS = 2048 };
struct hg_hull_sight {
    uint32_t face_after; /* its number + 1 */
    uint32_t object;
    struct hg_slope slope;
};

struct hg_hull_row hg_hull_row_make(const struct hg_camera *camera, struct hg_arena *arena)
{
    return (struct hg_hull_row){.pixels = HG_NEW(arena, struct hg_blot, camera->width),
                                .fragments = HG_NEW_RAW(arena, struct hg_blot, (size_t)HG_SAMPLES * camera->width),
                                .inked = HG_NEW_RAW(arena, uint16_t, camera->width),
                                .sights = HG_NEW(arena, struct hg_hull_sight, SIGHTS)};
}

/* A strip in one row. */
struct touch {
    const struct hg_hull_view *view;
    const struct hg_hull_strip *strip;
    struct hg_hull_sight *sights;
    double y;
    double nearness_step;
    double surely_hidden; /* by a face of its own that is nearer than this */
};

static const struct hg_hull_sight *sight_of(const struct touch *touch, uint32_t face)
{
    const struct hg_scene *scene = touch->view->scene;
    struct hg_hull_sight *sight = &touch->sights[face % SIGHTS];
    if (sight->face_after != face + 1)
        *sight = (struct hg_hull_sight){face + 1, hg_scene_object_of(scene, face),
                                        hg_camera_slope(touch->view->camera, hg_mesh_plane(&scene->mesh, face))};
    return sight;
}

HG_INLINE void blot(const struct touch *touch, int x, uint32_t face, struct hg_blot *blot)
{
    const struct hg_hull_strip *strip = touch->strip;
    if (blot->cover == UINT8_MAX)
        return;

    const struct hg_vec2 pixel = {x + 0.5, touch->y};
    const struct hg_hull_sight *sight = face == HG_NONE ? NULL : sight_of(touch, face);
    const double nearness = sight ? hg_slope_at(sight->slope, pixel.x, pixel.y) : 0;
    const bool is_own = sight && sight->object == strip->object;
    if (is_own && nearness > touch->surely_hidden)
        return;

    const struct hg_vec2 ends[2] = {{strip->ends[0].x, strip->ends[0].y}, {strip->ends[1].x, strip->ends[1].y}};
    const struct hg_screen_point edge =
        hg_screen_lerp(strip->ends[0], strip->ends[1], hg_nearest_on_segment(pixel, ends[0], ends[1]));
    const double distance = hg_distance2(pixel, (struct hg_vec2){edge.x, edge.y});
    const uint8_t cover = hg_to_byte((float)hull_cover(strip->radius, distance));
    if (cover <= blot->cover)
        return;
    if (!sight || !hull_is_hidden(is_own, nearness, hg_slope_at(sight->slope, edge.x, edge.y) - edge.nearness,
                                  edge.nearness, touch->nearness_step, strip->radius))
        *blot = (struct hg_blot){cover, {strip->colour[0], strip->colour[1], strip->colour[2]}};
}

/* The pixels of a row that a strip may reach. */
static struct hg_scan_span reach_in_row(const struct hg_hull_strip *strip, int y, int width)
{
    const struct hg_screen_point *ends = strip->ends;
    struct hg_interval near = {0, 1};
    hg_interval_clip(&near, ends[0].y - y + strip->radius, ends[1].y - y + strip->radius);
    hg_interval_clip(&near, y + 1 + strip->radius - ends[0].y, y + 1 + strip->radius - ends[1].y);
    const double a = hg_screen_lerp(ends[0], ends[1], near.from).x;
    const double b = hg_screen_lerp(ends[0], ends[1], fmax(near.to, near.from)).x;
    return (struct hg_scan_span){hg_cell(fmin(a, b) - strip->radius, width),
                                 hg_cell(fmax(a, b) + strip->radius, width) + 1};
}

/* `faces` has only this row's fragments. */
static void ink_strip(const struct touch *touch, const struct hg_face_buffer *faces, int y, struct hg_hull_row *row)
{
    const struct hg_runs *runs = &faces->runs;
    const struct hg_scan_span reach = reach_in_row(touch->strip, y, (int)runs->width);
    size_t fragment = 0;
    for (size_t left = faces->fragment_count + 1; left > 1; left -= left / 2)
        fragment += faces->places[fragment + left / 2 - 1].x < reach.from ? left / 2 : 0;

    size_t run = hg_runs_find(runs, reach.from, y);
    for (int x = reach.from; x < reach.to; x++) {
        const size_t first = fragment;
        run += hg_runs_end(runs, (uint32_t)y, run) <= (uint32_t)x;
        for (; fragment < faces->fragment_count && faces->places[fragment].x == x; fragment++)
            blot(touch, x, faces->fragment_faces[fragment], &row->fragments[fragment]);
        if (fragment > first)
            continue;

        const bool was_bare = !row->pixels[x].cover;
        blot(touch, x, runs->values[run], &row->pixels[x]);
        if (was_bare && row->pixels[x].cover)
            row->inked[row->inked_count++] = (uint16_t)x;
    }
}

void hg_hull_ink_row(const struct hg_hull_view *view, const struct hg_face_buffer *faces, int y,
                     struct hg_hull_row *row)
{
    const struct hg_bucket strips = hg_buckets_get(&view->rows, (size_t)y);
    const size_t first = hg_faces_first_fragment(faces, 0, y);
    struct hg_face_buffer own = *faces;
    own.fragment_count = hg_faces_first_fragment(faces, 0, y + 1) - first;
    if (own.fragment_count) {
        own.places += first;
        own.fragment_faces += first;
    }
    memset(row->fragments, 0, own.fragment_count * sizeof *row->fragments);
    while (row->inked_count)
        row->pixels[row->inked[--row->inked_count]].cover = 0;

    for (size_t i = 0; i < strips.count; i++) {
        const struct hg_hull_strip *strip = &view->strips[strips.items[i]];
        const double nearest = HG_MAX(strip->ends[0].nearness, strip->ends[1].nearness);
        const double nearness_step = hg_hull_nearness_step(view->camera, strip);
        ink_strip(&(struct touch){view, strip, row->sights, y + 0.5, nearness_step,
                                  hull_nearness(nearest, nearness_step, strip->radius)},
                  &own, y, row);
    }
}
