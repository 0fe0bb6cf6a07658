#include "scene/shot.h"

#include "scene/fit.h"
#include "scene/floor.h"
#include "scene/subject.h"
#include "scene/upright.h"
#include "scene/visible_detail.h"

#include <string.h>

/* How much more the other side of a model must show, to be chosen. */
static const double least_gain = 1.04;

#define HG_SETTINGS struct hg_lens_settings
const struct hg_option hg_lens_options[] = {
    {HG_OPTION("eye", vector, eye, NULL),
     .help = "where the camera stands; without it, the view is fitted to the model"},
    {HG_OPTION("target", vector, target, NULL), .help = "the point in the middle of the picture"},
    {HG_OPTION("up", vector, up, NULL), .help = "the direction that is up in the picture, usually 0,1,0"},
    {HG_OPTION("fov", number, fov, NULL), .least = 0.01, .most = 179,
     .help = "vertical field of view in degrees, usually 24"},
    {HG_OPTION("ortho", number, ortho, NULL), .least = 1e-20, .most = 1e30,
     .help = "a parallel view of this height, in model units"},
    {HG_OPTION("oblique", pair, oblique, NULL), .least = -360, .most = 360,
     .help = "a parallel view in which depth runs off at A degrees, B times as long; 45,0.5 is a cabinet drawing"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_shot_settings
const struct hg_option hg_shot_options[] = {
    {HG_OPTION("size", size, size, "1920x1080"), .least = 1, .most = HG_MAX_PICTURE_SIDE,
     .help = "the picture, in pixels"},
    {HG_OPTION("camera", text, camera, "auto"),
     .help = "one of the scene's cameras by name; fit, for none of them; or auto, for its path or its first one"},
    {HG_OPTION("view", choice, named_view, "auto"),
     .choices = HG_CHOICES("auto", "front", "back", "side", "right", "left", "top", "bottom", "isometric"),
     .help = "a fitted, parallel view, as in a technical drawing; side is right"},
    {HG_OPTION("parallel", flag, parallel, NULL), .help = "a parallel view that finds its own height"},
    {HG_OPTION("azimuth", number, azimuth, NULL), .help = "fitted view: degrees around the model, from its front"},
    {HG_OPTION("elevation", number, elevation, NULL), .least = -90, .most = 90,
     .help = "fitted view: degrees above level"},
    {HG_OPTION("fill", number, fill, "0.82"), .least = 0.001, .most = 100,
     .help = "fitted view: the share of the picture that the model takes"},
    {HG_OPTION("fit", choice, fit, "auto"), .choices = HG_CHOICES("auto", "subject", "all"),
     .help = "fitted view: of the subject without its huge ground, or of all; auto is all with --fill or --target"},
    {HG_OPTION("model-up", vector, model_up, NULL),
     .help = "fitted view: the axis that the model stands on; without it, its format and its shape decide"},
    {HG_OPTION("model-front", vector, model_front, NULL),
     .help = "fitted view: the way that the model faces; usually +z, or -y if z is up"},
    {HG_OPTION("near", number, near, NULL), .least = 1e-20, .most = 1e30,
     .help = "cut away what is nearer than this; usually 1/10000 of the way to the target"},
    {0},
};

const struct hg_option hg_frame_options[] = {
    {HG_OPTION("turntable", integer, turntable, NULL), .least = 1, .most = HG_MAX_FRAMES,
     .help = "this many frames, once around the up axis"},
    {HG_OPTION("frames", range, frames, NULL), .most = HG_MAX_FRAMES,
     .help = "only frames A to B, both included, counting from 0"},
    {0},
};
#undef HG_SETTINGS

/* What a reader has guessed, in the place of the settings themselves. */
#define HG_SETTINGS struct hg_shot_settings
static const struct hg_option guess_options[] = {
    {HG_OPTION(HG_LIKELY_UP_KEY, vector, model_up, NULL)},
    {HG_OPTION(HG_LIKELY_FRONT_KEY, vector, model_front, NULL)},
    {HG_OPTION(HG_LIKELY_CAMERA_KEY, text, camera, NULL)},
    {HG_OPTION(HG_LIKELY_ELEVATION_KEY, number, elevation, NULL), .least = -90, .most = 90},
    {0},
};
#undef HG_SETTINGS

const struct hg_view hg_default_view = {.eye = {0, 0, 1}, .up = {0, 1, 0}, .fov = 24};

static double height_at_target(const struct hg_view *view)
{
    return 2 * hg_distance(view->eye, view->target) * tan(view->fov * HG_DEGREE / 2);
}

void hg_lens_apply(const struct hg_lens_settings *lens, struct hg_view *view)
{
    if (hg_given(lens->eye.x))
        view->eye = lens->eye;
    if (hg_given(lens->target.x))
        view->target = lens->target;
    if (hg_given(lens->up.x))
        view->up = lens->up;
    else if (hg_length(hg_cross(hg_normalize(hg_sub(view->target, view->eye)), hg_normalize(view->up))) < 1e-9)
        view->up = hg_scale(hg_bearing_direction((struct hg_bearing){0, 0}, view->up), -1); /* as on a plan */

    if (hg_given(lens->fov))
        *view = (struct hg_view){view->eye, view->target, view->up, .fov = lens->fov};
    if (hg_given(lens->ortho))
        view->ortho = lens->ortho;
    if (hg_given(lens->oblique[0])) {
        view->ortho = view->ortho > 0 ? view->ortho : height_at_target(view);
        view->shear[0] = lens->oblique[1] * cos(lens->oblique[0] * HG_DEGREE);
        view->shear[1] = lens->oblique[1] * sin(lens->oblique[0] * HG_DEGREE);
    }
}

static bool set_up(const struct hg_shot_settings *settings, struct hg_view view, struct hg_camera *camera,
                   struct hg_error *error)
{
    if (settings->parallel && view.ortho == 0)
        view.ortho = height_at_target(&view);
    view.near = hg_given(settings->near) ? settings->near : hg_usual_near(&view);
    *camera =
        (struct hg_camera){.view = view, .width = (uint32_t)settings->size[0], .height = (uint32_t)settings->size[1]};
    return hg_camera_set_up(camera, error);
}

/* From a corner of a cube, the three axes look equally long. */
static const struct hg_bearing named_bearings[] = {
    [HG_VIEW_FRONT] = {0, 0},    [HG_VIEW_BACK] = {180, 0},
    [HG_VIEW_SIDE] = {90, 0},    [HG_VIEW_RIGHT] = {90, 0},
    [HG_VIEW_LEFT] = {-90, 0},   [HG_VIEW_TOP] = {0, 90},
    [HG_VIEW_BOTTOM] = {0, -90}, [HG_VIEW_ISOMETRIC] = {45, 35.264389682754654}};

/* Stands the eye in the direction that the options name, or that shows the mesh best. */
static void aim(const struct hg_mesh *mesh, bool is_paper, const struct hg_shot_settings *settings,
                const struct hg_lens_settings *lens, struct hg_view *view)
{
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    view->up = hg_given(lens->up.x) ? lens->up : settings->model_up;

    /* Square on: an oblique view, which gets its depth from the shear, and flat paper, as in a diagram. */
    const struct hg_vec3 usual_front = hg_bearing_direction((struct hg_bearing){0, 0}, view->up);
    const struct hg_vec3 size = hg_sub(bounds.high, bounds.low);
    const bool is_flat = is_paper && size.z <= HG_FLAT_ENOUGH * fmax(size.x, size.y) && fabs(usual_front.z) > 0.9;
    struct hg_bearing bearing =
        hg_given(lens->oblique[0]) || is_flat ? (struct hg_bearing){0, 0} : hg_choose_bearing(mesh, view->up);
    if (settings->named_view != HG_VIEW_AUTO)
        bearing = named_bearings[settings->named_view];
    bearing.azimuth = hg_given(settings->azimuth) ? settings->azimuth : bearing.azimuth;
    if (hg_given(settings->model_front.x))
        bearing.azimuth += atan2(hg_dot(hg_cross(usual_front, settings->model_front), hg_normalize(view->up)),
                                 hg_dot(usual_front, settings->model_front)) /
                           HG_DEGREE;
    bearing.elevation =
        hg_given(settings->elevation) ? hg_clamp(settings->elevation, -89.9999, 89.9999) : bearing.elevation;
    view->eye = hg_add_scaled(view->target, hg_bearing_direction(bearing, view->up),
                              mesh->vertex_count ? hg_distance(bounds.low, bounds.high) : 1);

    /* A plan has the model's front at its foot, and a view from below has it at its head. */
    if (fabs(bearing.elevation) == 90)
        view->up =
            hg_scale(hg_bearing_direction((struct hg_bearing){bearing.azimuth, 0}, view->up), -bearing.elevation / 90);
}

/* The view where the scene has no camera. Unless the options give an eye, it is fitted to the mesh. */
static bool fit_view(const struct hg_context *context, const struct hg_mesh *mesh,
                     const struct hg_shot_settings *settings, const struct hg_lens_settings *lens, struct hg_view *view,
                     struct hg_error *error)
{
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    const bool has_eye = hg_given(lens->eye.x);
    const double size = hg_distance(bounds.low, bounds.high);
    if (!has_eye && mesh->vertex_count && size < 1 / HG_MAX_COORDINATE)
        return hg_fail(error, "the model is %g across, and a view needs 1e-30; scale it up", size);

    *view = hg_default_view;
    view->target = hg_given(lens->target.x) ? lens->target : hg_box_centre(&bounds);
    if (!has_eye)
        aim(mesh, context->scene->paper.corner_count > 0, settings, lens, view);
    hg_lens_apply(lens, view);

    struct hg_camera camera;
    struct hg_floor_settings floor = {0};
    if (!set_up(settings, *view, &camera, error) || !hg_settings_for_scene(context, hg_floor_options, &floor, error))
        return false;
    if (!has_eye) {
        /* A scene's own light may be so low that its shadows have no end. */
        const struct hg_mesh shown =
            floor.is_laid && !context->scene->light_count ? hg_floor_add_shadow(mesh, &camera, context->memory) : *mesh;
        hg_fit_camera(&shown, (struct hg_fit){settings->fill, settings->turntable > 0, hg_given(lens->target.x)},
                      &camera);
    }

    *view = camera.view;
    view->ortho = hg_given(lens->ortho) ? lens->ortho : view->ortho;
    return true;
}

/* The mesh, with the places that it will move to as further vertices. */
static struct hg_mesh with_sweep(const struct hg_scene *scene, struct hg_arena *arena)
{
    struct hg_mesh mesh = scene->mesh;
    if (scene->sweep.count == 0)
        return mesh;

    mesh.vertex_count += scene->sweep.count;
    struct hg_vec3 *points = HG_NEW_RAW(arena, struct hg_vec3, mesh.vertex_count);
    for (size_t i = 0; points && i < mesh.vertex_count; i++)
        points[i] =
            i < scene->mesh.vertex_count ? mesh.positions[i] : scene->sweep.points[i - scene->mesh.vertex_count];
    mesh.positions = points;
    return mesh;
}

/* Leaves the mesh with only the vertices that are not of its ground, and no faces. */
static void drop_ground(const struct hg_scene *scene, struct hg_mesh *mesh, struct hg_arena *arena)
{
    const struct hg_subject subject = hg_find_subject(scene, mesh, arena);
    HG_LIST(struct hg_vec3) points = {0};
    if (!subject.is_ground || !mesh->positions)
        return;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (!subject.is_ground[i])
            HG_PUSH(arena, &points, mesh->positions[i]);
    *mesh = (struct hg_mesh){.vertex_count = points.count, .positions = points.items};
}

static bool fits_subject(const struct hg_context *context, const struct hg_shot_settings *settings,
                         const struct hg_lens_settings *lens)
{
    const bool is_framed = hg_given(lens->eye.x) || hg_given(lens->target.x) || hg_given(lens->ortho) ||
                           hg_settings_have(context->command_line, "fill") || hg_scene_sets(context->scene, "fill");
    return settings->fit == HG_FIT_SUBJECT || (settings->fit == HG_FIT_AUTO && !is_framed);
}

static bool has_direction(const struct hg_shot_settings *settings, const struct hg_lens_settings *lens)
{
    return hg_given(lens->eye.x) || hg_given(lens->oblique[0]) || hg_given(settings->azimuth) ||
           hg_given(settings->elevation) || hg_given(settings->model_front.x);
}

static void hint_at(struct hg_vec3 up, const struct hg_lens_settings *lens, const struct hg_error *log)
{
    /* An eye takes no notice of --model-up. It has y up already, and cannot have z if it looks along that. */
    const struct hg_vec3 target = hg_given(lens->target.x) ? lens->target : (struct hg_vec3){0};
    const bool has_eye = hg_given(lens->eye.x);
    if (!has_eye || (up.z != 0 && fabs(hg_normalize(hg_sub(lens->eye, target)).z) < 0.95))
        hg_note(log, "the model seems to stand on %s; if it lies on its side, add %s %g,%g,%g", up.z != 0 ? "z" : "y",
                has_eye ? "--up" : "--model-up", up.x, up.y, up.z);
}

/* A guess is followed where no direction is given, even against the model's own file. Where one is, it is only told. */
static bool stand_up(const struct hg_context *context, const struct hg_lens_settings *lens,
                     struct hg_shot_settings *settings, struct hg_error *error)
{
    struct hg_shot_settings guess = {0};
    if (!hg_given(settings->model_up.x))
        settings->model_up = hg_default_view.up;
    if (!hg_settings_for_scene(context, guess_options, &guess, error))
        return false;

    const bool turns = hg_given(guess.model_up.x);
    const bool turns_around = hg_given(guess.model_front.x);
    if (hg_settings_have(context->command_line, "model-up") || hg_given(lens->up.x) || (!turns && !turns_around))
        return true;
    if (has_direction(settings, lens)) {
        if (turns)
            hint_at(guess.model_up, lens, error);
        return true;
    }

    const struct hg_vec3 up = settings->model_up = turns ? guess.model_up : settings->model_up;
    const struct hg_vec3 front = settings->model_front = guess.model_front;
    hg_note(error, "chose --model-up %g,%g,%g%s from the model's shape", up.x, up.y, up.z,
            turns_around ? hg_arena_format(context->memory, " --model-front %g,%g,%g", front.x, front.y, front.z) : "");
    return true;
}

/*
 * Takes the mirrored three-quarter view if it shows more, as when a staff hides a face. That is for textured models, as
 * the faces of a scan or a machined part do not gather where the interest is.
 */
static void choose_side(const struct hg_mesh *mesh, struct hg_shot_settings *settings, struct hg_arena *arena)
{
    const struct hg_vec3 up = settings->model_up;
    const struct hg_bearing usual = hg_choose_bearing(mesh, up);
    const struct hg_bearing other = {-usual.azimuth, usual.elevation};
    struct hg_arena scratch = {0};
    const double ratio = hg_visible_detail(mesh, hg_bearing_direction(other, up), up, &scratch) /
                         hg_visible_detail(mesh, hg_bearing_direction(usual, up), up, &scratch);
    if (ratio > least_gain)
        settings->azimuth = other.azimuth;
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

static bool add_fitted_key(const struct hg_context *context, const struct hg_lens_settings *lens, struct hg_shot *shot,
                           struct hg_error *error)
{
    struct hg_scene_camera fitted = {.name = "fit"};
    const bool is_free =
        context->scene->texture_count > 0 && !hg_given(shot->settings.model_up.x) && !hg_given(lens->up.x);
    const struct hg_scene rest = hg_scene_at_rest(context->scene); /* a lone object keeps its side in every pose */
    struct hg_mesh mesh = with_sweep(context->scene, context->memory);
    if (!context->memory->failed && fits_subject(context, &shot->settings, lens))
        drop_ground(context->scene, &mesh, context->memory);
    if (!hg_arena_ok(context->memory, error) || !stand_up(context, lens, &shot->settings, error))
        return false;
    struct hg_shot_settings guess = {0};
    if (!hg_settings_for_scene(context, guess_options, &guess, error))
        return false;
    const bool asks_for_height =
        hg_given(shot->settings.elevation) || shot->settings.named_view != HG_VIEW_AUTO || hg_given(lens->oblique[0]);
    if (is_free && !has_direction(&shot->settings, lens) && shot->settings.named_view == HG_VIEW_AUTO &&
        shot->settings.model_up.y == 1)
        choose_side(context->scene->object_count > 1 ? &mesh : &rest.mesh, &shot->settings, context->memory);
    shot->settings.elevation = asks_for_height ? shot->settings.elevation : guess.elevation;
    if (!fit_view(context, &mesh, &shot->settings, lens, &fitted.view, error))
        return false;
    HG_PUSH(context->memory, &shot->keys, fitted);
    return true;
}

static int compare_keys(const void *left, const void *right)
{
    return HG_COMPARE(((const struct hg_scene_camera *)left)->frame, ((const struct hg_scene_camera *)right)->frame);
}

static bool find_named_camera(const struct hg_context *context, struct hg_shot *shot, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_bytes names = {0};
    for (size_t i = 0; i < scene->camera_count; i++) {
        if (strcmp(scene->cameras[i].name, shot->settings.camera) == 0) {
            HG_PUSH(context->memory, &shot->keys, scene->cameras[i]);
            return true;
        }
        hg_bytes_format(context->memory, &names, ", %s", scene->cameras[i].name);
    }
    return hg_fail(error, "the scene has no camera '%s'; choose from auto, fit%s", shot->settings.camera,
                   hg_bytes_string(context->memory, &names));
}

/* Lists the scene's cameras that the shot uses. There are none if the view is to be fitted. */
static bool choose_keys(const struct hg_context *context, const struct hg_lens_settings *lens, struct hg_shot *shot,
                        struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_shot_settings *settings = &shot->settings;
    const bool asks_for_view = settings->named_view != HG_VIEW_AUTO &&
                               hg_settings_have(context->command_line, "view") &&
                               !hg_settings_have(context->command_line, "camera");
    if (strcmp(settings->camera, "fit") == 0 || asks_for_view)
        return true;
    if (strcmp(settings->camera, "auto") != 0)
        return find_named_camera(context, shot, error);
    if (hg_given(lens->eye.x) || hg_given(settings->azimuth) || hg_given(settings->elevation) ||
        settings->named_view != HG_VIEW_AUTO)
        return true;

    struct hg_shot_settings guess = {0};
    if (!hg_settings_for_scene(context, guess_options, &guess, error))
        return false;
    if (guess.camera && scene->camera_count == 1 && !hg_given(lens->target.x)) {
        hg_note(
            error,
            "fitted the view, as the file's camera is only the one that Blender starts with; --camera '%s' uses that",
            scene->cameras->name);
        return true;
    }

    for (size_t i = 0; i < scene->camera_count; i++)
        if (scene->cameras[i].frame != HG_NONE)
            HG_PUSH(context->memory, &shot->keys, scene->cameras[i]);
    if (!shot->keys.count && scene->camera_count)
        HG_PUSH(context->memory, &shot->keys, scene->cameras[0]);

    hg_sort(shot->keys.items, shot->keys.count, sizeof *shot->keys.items, compare_keys);
    for (size_t i = 1; i < shot->keys.count; i++) {
        const struct hg_scene_camera *key = &shot->keys.items[i];
        if (key->frame == key[-1].frame)
            return hg_fail(error, "cameras '%s' and '%s' are both keys for frame %u; change one", key[-1].name,
                           key->name, key->frame);
        if ((key->view.ortho > 0) != (key[-1].view.ortho > 0))
            return hg_fail(error, "keys '%s' and '%s' mix perspective and parallel views; use one kind", key[-1].name,
                           key->name);
    }
    return true;
}

bool hg_shot_plan(const struct hg_context *context, struct hg_shot *shot, struct hg_error *error)
{
    struct hg_lens_settings lens = {0};
    *shot = (struct hg_shot){.settings.frames = {0, HG_MAX_FRAMES}};
    if (!hg_settings_for_scene(context, hg_lens_options, &lens, error) ||
        !hg_settings_for_scene(context, hg_shot_options, &shot->settings, error) ||
        !hg_settings_for_scene(context, hg_frame_options, &shot->settings, error) ||
        !choose_keys(context, &lens, shot, error))
        return false;

    shot->settings.parallel |= !shot->keys.count && shot->settings.named_view != HG_VIEW_AUTO && !hg_given(lens.fov);
    for (size_t i = 0; i < shot->keys.count; i++)
        hg_lens_apply(&lens, &shot->keys.items[i].view);
    if (!shot->keys.count && !add_fitted_key(context, &lens, shot, error))
        return false;
    shot->key_frames = HG_NEW(context->memory, uint32_t, shot->keys.count);
    if (!hg_arena_ok(context->memory, error))
        return false;
    for (size_t i = 0; i < shot->keys.count; i++)
        shot->key_frames[i] = shot->keys.items[i].frame;

    const uint32_t path_length = shot->keys.count > 1 ? shot->keys.items[shot->keys.count - 1].frame + 1 : 1;
    shot->frame_count = shot->settings.turntable ? (uint32_t)shot->settings.turntable : path_length;
    shot->first = (uint32_t)shot->settings.frames[0];
    shot->last = (uint32_t)shot->settings.frames[1];
    return true;
}

static void add_weighted(struct hg_view *sum, const struct hg_view *view, double weight)
{
    sum->eye = hg_add_scaled(sum->eye, view->eye, weight);
    sum->target = hg_add_scaled(sum->target, view->target, weight);
    sum->up = hg_add_scaled(sum->up, hg_normalize(view->up), weight);
    sum->shear[0] += view->shear[0] * weight;
    sum->shear[1] += view->shear[1] * weight;
}

static struct hg_view follow_path(const struct hg_shot *shot, uint32_t frame)
{
    const struct hg_key_blend blend = hg_blend_keys(shot->key_frames, shot->keys.count, frame);
    const struct hg_view *from = &shot->keys.items[blend.keys[1]].view;
    const struct hg_view *to = &shot->keys.items[blend.keys[2]].view;
    if (from == to)
        return *from;

    /* The lens moves by equal ratios: a curve could swing it through zero. */
    struct hg_view view = {.fov = from->fov * pow(to->fov / from->fov, blend.share)};
    if (from->ortho > 0)
        view.ortho = from->ortho * pow(to->ortho / from->ortho, blend.share);
    for (size_t k = 0; k < HG_COUNT(blend.keys); k++)
        add_weighted(&view, &shot->keys.items[blend.keys[k]].view, blend.weights[k]);
    return view;
}

struct hg_view hg_view_turned(struct hg_view view, double frames, int turntable)
{
    if (turntable && frames != 0)
        view.eye = hg_add(view.target, hg_rotate(hg_sub(view.eye, view.target), hg_normalize(view.up),
                                                 2 * HG_PI * frames / turntable));
    return view;
}

bool hg_shot_camera(const struct hg_shot *shot, uint32_t frame, struct hg_camera *camera, struct hg_error *error)
{
    const struct hg_view view = hg_view_turned(follow_path(shot, frame), frame, shot->settings.turntable);
    return set_up(&shot->settings, view, camera, error);
}
