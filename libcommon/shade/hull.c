#include "shade/hull.h"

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

struct hg_hull_strip {
    struct hg_screen_point ends[2];
    double radius; /* in pixels */
    uint32_t object;
    uint8_t colour[3];
};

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
    return (struct hg_hull_view){scene, camera, strips.items, rows};
}

/* A strip at one pixel. */
struct touch {
    const struct hg_hull_view *view;
    const struct hg_hull_strip *strip;
    struct hg_vec2 pixel;
    struct hg_screen_point nearest; /* on the strip's edge */
    uint8_t cover;
};

/*
 * The strip lies behind its edge by its radius, so that its own object hides the inner half. A floor would hide the
 * outer half where the object stands on it, so another object must also be in front of the edge itself.
 */
static bool hides(const struct touch *touch, uint32_t face)
{
    const struct hg_hull_view *view = touch->view;
    if (face == HG_NONE)
        return false;

    const struct hg_screen_point edge = touch->nearest;
    const struct hg_slope slope = hg_camera_slope(view->camera, hg_mesh_plane(&view->scene->mesh, face));
    const double step = hg_camera_depth_step(view->camera, edge.nearness);
    const double at_pixel = hg_slope_at(slope, touch->pixel.x, touch->pixel.y) - edge.nearness;
    const double at_edge = hg_slope_at(slope, edge.x, edge.y) - edge.nearness;
    if (hg_scene_object_of(view->scene, face) != touch->strip->object)
        return at_pixel > 0 && at_edge > step;

    /* A face of its own that runs back from the edge, as from the rim of a cup, is still on the inner side. */
    return at_pixel > -step * (touch->strip->radius + 1) || fabs(at_edge) < step / 16;
}

static void blot(const struct touch *touch, uint32_t face, struct hg_blot *blot)
{
    const uint8_t *colour = touch->strip->colour;
    if (touch->cover > blot->cover && !hides(touch, face))
        *blot = (struct hg_blot){touch->cover, {colour[0], colour[1], colour[2]}};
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

void hg_hull_ink_row(const struct hg_hull_view *view, const struct hg_face_buffer *faces, int y,
                     const struct hg_hull_row *row)
{
    const struct hg_bucket strips = hg_buckets_get(&view->rows, (size_t)y);
    const size_t first = hg_faces_first_fragment(faces, 0, y);
    const size_t end = hg_faces_first_fragment(faces, 0, y + 1);
    memset(row->pixels, 0, view->camera->width * sizeof *row->pixels);
    memset(row->fragments, 0, (end - first) * sizeof *row->fragments);

    for (size_t i = 0; i < strips.count; i++) {
        struct touch touch = {view, .strip = &view->strips[strips.items[i]]};
        const struct hg_screen_point *ends = touch.strip->ends;
        const struct hg_scan_span reach = reach_in_row(touch.strip, y, (int)view->camera->width);
        size_t fragment = hg_faces_first_fragment(faces, reach.from, y);
        for (int x = reach.from; x < reach.to; x++) {
            const bool is_shared = fragment < end && faces->places[fragment].x == x;
            if (!is_shared && row->pixels[x].cover == UINT8_MAX)
                continue;

            touch.pixel = (struct hg_vec2){x + 0.5, y + 0.5};
            touch.nearest = hg_screen_lerp(ends[0], ends[1],
                                           hg_nearest_on_segment(touch.pixel, (struct hg_vec2){ends[0].x, ends[0].y},
                                                                 (struct hg_vec2){ends[1].x, ends[1].y}));
            const double distance = hg_distance2(touch.pixel, (struct hg_vec2){touch.nearest.x, touch.nearest.y});
            touch.cover = hg_to_byte((float)fmin(touch.strip->radius + 0.5 - distance, 2 * touch.strip->radius));
            if (!is_shared && touch.cover)
                blot(&touch, hg_runs_at(&faces->runs, x, y), &row->pixels[x]);
            for (; fragment < end && faces->places[fragment].x == x; fragment++)
                blot(&touch, faces->fragment_faces[fragment], &row->fragments[fragment - first]);
        }
    }
}
