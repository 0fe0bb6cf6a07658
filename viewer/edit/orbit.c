#include "viewer/edit/orbit.h"

#include "scene/fit.h"
#include "scene/shot.h"

#include <stdlib.h>
#include <string.h>

static const double degrees_a_height = 240;
static const double steepest = 89.5; /* degrees */
static const double fitted_share = 0.82;

/* A zoom stops where the eye would be this many roundings of its coordinates from the target. */
static const double least_distance = 1e-9;

const struct hg_section hg_own_camera = {"camera", "hangaview"};

static double height_at_target(struct hg_view view)
{
    return view.ortho > 0 ? view.ortho : 2 * hg_distance(view.eye, view.target) * tan(view.fov * HG_DEGREE / 2);
}

static struct hg_vec3 right_of(struct hg_view view)
{
    return hg_normalize(hg_cross(hg_sub(view.target, view.eye), view.up));
}

/* A way across the picture, at the depth of the target. */
static struct hg_vec3 in_space(struct hg_view view, struct hg_vec2 way)
{
    const struct hg_vec3 down = hg_normalize(hg_cross(hg_sub(view.target, view.eye), right_of(view)));
    return hg_scale(hg_add_scaled(hg_scale(right_of(view), way.x), down, way.y), height_at_target(view));
}

struct hg_view hg_view_orbit(struct hg_view view, struct hg_vec2 drag)
{
    const struct hg_vec3 up = hg_normalize(view.up);
    const struct hg_vec3 away = hg_sub(view.eye, view.target);
    const double elevation = asin(hg_clamp(hg_dot(hg_normalize(away), up), -1, 1)) / HG_DEGREE;
    const double rise = hg_clamp(elevation + drag.y * degrees_a_height, -steepest, steepest) - elevation;
    const struct hg_vec3 raised = hg_rotate(away, right_of(view), -rise * HG_DEGREE);
    view.eye = hg_add(view.target, hg_rotate(raised, up, -drag.x * degrees_a_height * HG_DEGREE));
    return view;
}

struct hg_view hg_view_pan(struct hg_view view, struct hg_vec2 drag)
{
    const struct hg_vec3 way = in_space(view, drag);
    view.eye = hg_sub(view.eye, way);
    view.target = hg_sub(view.target, way);
    return view;
}

struct hg_view hg_view_zoom(struct hg_view view, double factor, struct hg_vec2 place)
{
    const double height = height_at_target(view) / factor;
    if (height < least_distance * hg_length(view.target) || height < 1e-18 || height > 1e25)
        return view;

    view = hg_view_pan(view, hg_scale2(place, 1 / factor - 1));
    if (view.ortho > 0)
        view.ortho /= factor;
    else
        view.eye = hg_lerp(view.target, view.eye, 1 / factor);
    return view;
}

struct hg_view hg_view_flip(struct hg_view view)
{
    view.eye = hg_lerp(view.target, view.eye, -1);
    return view;
}

static bool set_up(struct hg_view view, double near, const int size[2], struct hg_camera *camera)
{
    struct hg_error ignored = {0};
    view.near = near > 0 ? near : hg_usual_near(&view);
    *camera = (struct hg_camera){.view = view, .width = (uint32_t)size[0], .height = (uint32_t)size[1]};
    return hg_camera_set_up(camera, &ignored);
}

struct hg_view hg_view_fit(struct hg_view view, const struct hg_mesh *mesh, const int size[2])
{
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    struct hg_view centred = view;
    struct hg_camera camera;
    centred.target = hg_box_centre(&bounds);
    centred.eye = hg_add_scaled(centred.target, hg_normalize(hg_sub(view.eye, view.target)),
                                hg_distance(bounds.low, bounds.high));
    if (!mesh->vertex_count || !set_up(centred, 0, size, &camera))
        return view;
    hg_fit_camera(mesh, (struct hg_fit){.fill = fitted_share}, &camera);
    return camera.view;
}

int hg_turntable_of(const struct hg_scene *scene)
{
    struct hg_shot_settings shot = {0};
    return hg_settings_for_scene(&(struct hg_context){.scene = scene}, hg_frame_options, &shot, &(struct hg_error){0})
               ? shot.turntable
               : 0;
}

struct hg_view hg_view_turntable(struct hg_view view, const struct hg_scene *scene, double frames)
{
    return hg_view_turned(view, frames, hg_turntable_of(scene));
}

bool hg_views_equal(const struct hg_view *a, const struct hg_view *b)
{
    return hg_compare_points(a->eye, b->eye) == 0 && hg_compare_points(a->target, b->target) == 0 &&
           hg_compare_points(a->up, b->up) == 0 && a->fov == b->fov && a->ortho == b->ortho &&
           a->shear[0] == b->shear[0] && a->shear[1] == b->shear[1];
}

bool hg_view_camera(struct hg_view view, const struct hg_document *document, const int size[2],
                    struct hg_camera *camera)
{
    const char *near = hg_document_get(document, HG_SCENE_SECTION, "near");
    struct hg_shot_settings shot = {0};
    struct hg_error ignored = {0};
    if (near)
        (void)hg_option_apply(hg_option_find(hg_shot_options, "near"), near, &shot, &ignored);
    return set_up(view, shot.near, size, camera);
}

/* The fewest digits that read back as the same number. */
static const char *exactly(double number, struct hg_arena *arena)
{
    char text[32];
    for (int digits = 15; digits <= 17; digits++)
        if (snprintf(text, sizeof text, "%.*g", digits, number) > 0 && strtod(text, NULL) == number)
            break;
    return hg_arena_format(arena, "%s", text);
}

static void store_vector(struct hg_document *document, const char *key, struct hg_vec3 vector)
{
    struct hg_arena *arena = &document->memory;
    hg_document_set(document, hg_own_camera, key,
                    hg_arena_format(arena, "%s, %s, %s", exactly(vector.x, arena), exactly(vector.y, arena),
                                    exactly(vector.z, arena)));
}

void hg_view_store(struct hg_view view, struct hg_document *document)
{
    struct hg_arena *arena = &document->memory;
    const double depth = hypot(view.shear[0], view.shear[1]);
    hg_document_set(document, HG_SCENE_SECTION, "camera", hg_own_camera.name);
    store_vector(document, "eye", view.eye);
    store_vector(document, "target", view.target);
    store_vector(document, "up", view.up);
    hg_document_set(document, hg_own_camera, "fov", view.ortho > 0 ? NULL : exactly(view.fov, arena));
    hg_document_set(document, hg_own_camera, "ortho", view.ortho > 0 ? exactly(view.ortho, arena) : NULL);
    hg_document_set(document, hg_own_camera, "oblique",
                    depth > 0
                        ? hg_arena_format(arena, "%.15g, %.15g", atan2(view.shear[1], view.shear[0]) / HG_DEGREE, depth)
                        : NULL);
}

static bool is_own_choice(const struct hg_scene_line *line)
{
    return strcmp(line->key, "camera") == 0 && strcmp(line->value, hg_own_camera.name) == 0;
}

const char *hg_document_framing(const struct hg_document *document, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    for (size_t i = 0; i < document->draft.count; i++) {
        const struct hg_scene_line *line = document->draft.lines[i];
        if (!line->key || is_own_choice(line) || strcmp(line->key, "size") == 0 || strcmp(line->key, "near") == 0)
            continue;
        if (strcmp(line->section.kind, "camera") == 0
                ? strcmp(line->section.name, hg_own_camera.name) != 0
                : hg_tables_find(HG_TABLES(hg_shot_options, hg_frame_options), line->key) != NULL)
            hg_bytes_format(arena, &text, "%s=%s\n", line->key, line->value);
    }
    return hg_bytes_string(arena, &text);
}

void hg_view_forget(struct hg_document *document)
{
    const char *camera = hg_document_get(document, HG_SCENE_SECTION, "camera");
    if (camera && strcmp(camera, hg_own_camera.name) == 0)
        hg_document_set(document, HG_SCENE_SECTION, "camera", NULL);
    hg_document_remove(document, hg_own_camera);
}
