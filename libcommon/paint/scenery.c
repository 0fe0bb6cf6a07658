#include "paint/scenery.h"

#include "base/noise.h"
#include "paint/backdrop.h"
#include "paint/oklab.h"
#include "scene/subject.h"

#include <string.h>

/* The feet are this lowest share of the subject's height. */
static const double foot_share = 0.07;

/* In thousandths of the height: how low the horizon may lie, and how far it is above the hindmost foot. */
enum { LOWEST_HORIZON = 740, HORIZON_RISE = 55 };

/* A warm or green subject is set against blue water, a dark one against snow, and a cool or pale one against a warm
 * sky. */
static enum hg_scenery_kind suit(vec3s subject)
{
    const vec3s seen = hg_oklab_from_srgb(subject);
    if (seen.x < 0.45F)
        return HG_SNOW;
    return seen.y + 0.6F * seen.z > 0.04F || (seen.y < -0.03F && seen.z > 0) ? HG_SHORE : HG_OPEN_SKY;
}

bool hg_is_composition(const struct hg_scene *scene)
{
    bool is_placed = false;
    bool has_several = false;
    for (size_t i = 0; i < scene->object_count; i++) {
        const char *name = scene->objects[i].name;
        const size_t length = strcspn(name, "/");
        is_placed |= name[length] == '/';
        has_several |= length != strcspn(scene->objects->name, "/") || strncmp(name, scene->objects->name, length) != 0;
    }
    bool is_set_up = scene->light_count > 0 || scene->camera_count > 0;
    for (size_t i = 0; i < scene->setting_count; i++)
        is_set_up |= scene->settings[i].object != HG_NONE;
    return is_placed && has_several && is_set_up;
}

struct hg_scenery hg_scenery_choose(const struct hg_context *context, const struct hg_backdrop_settings *settings,
                                    vec3s subject)
{
    const size_t whole = context->scene->object_count;
    const bool *has_depths = hg_settings_any_given(context, HG_CHOICES("sky-depth", "horizon-level", "horizon-depth"));
    const bool *has_inks = hg_settings_any_given(context, HG_CHOICES("sky", "horizon", "mist", "background", "paper"));
    if (context->memory->failed || settings->scenery == HG_SUNSET ||
        (settings->scenery == HG_SCENERY_AUTO &&
         (has_depths[whole] || has_inks[whole] || hg_is_composition(context->scene))))
        return (struct hg_scenery){.kind = HG_SUNSET};

    struct hg_arena scratch = {0};
    const struct hg_scene rest = hg_scene_at_rest(context->scene);
    const struct hg_scenery scenery = {
        .kind = settings->scenery == HG_SCENERY_AUTO ? (int)suit(subject) : settings->scenery,
        .has_own_depths = has_depths[whole],
        .is_grounded = !hg_find_subject(&rest, &rest.mesh, &scratch).is_ground,
        .seed = whole ? hg_hash_text(0, context->scene->objects->name) : 0,
    };
    context->memory->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return scenery;
}

static int in_thousandths(double pixels, uint32_t side)
{
    return (int)hg_clamp(round(1000 * pixels / side), -1e4, 1e4);
}

/* A circle on the floor, round the axis that a turntable has. It holds the feet wherever they move. */
struct footprint {
    struct hg_vec3 centre;
    double radius;
};

static struct footprint find_footprint(const struct hg_scene *scene, struct hg_vec3 target, struct hg_vec3 up)
{
    const struct hg_vec3 *points = scene->sweep.count ? scene->sweep.points : scene->mesh.positions;
    const size_t count = scene->sweep.count ? scene->sweep.count : scene->mesh.vertex_count;
    struct hg_interval heights = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        const double height = hg_dot(up, hg_sub(points[i], target));
        heights = (struct hg_interval){HG_MIN(heights.from, height), HG_MAX(heights.to, height)};
    }

    struct footprint print = {hg_add_scaled(target, up, heights.from), 0};
    for (size_t i = 0; i < count; i++) {
        const struct hg_vec3 offset = hg_sub(points[i], print.centre);
        if (hg_dot(up, offset) <= foot_share * (heights.to - heights.from))
            print.radius = fmax(print.radius, hg_length(hg_cross(up, offset)));
    }
    return print;
}

struct hg_scenery hg_scenery_place(struct hg_scenery chosen, const struct hg_scene *scene,
                                   const struct hg_camera *camera)
{
    chosen.horizon = LOWEST_HORIZON;
    if (!chosen.is_grounded || !scene->mesh.vertex_count)
        return chosen;

    const struct hg_vec3 up = hg_normalize(camera->view.up);
    const struct footprint print = find_footprint(scene, camera->view.target, up);
    const struct hg_vec3 seen = hg_camera_to_eye(camera, print.centre);
    chosen.is_grounded = camera->parallel || seen.z - print.radius > camera->view.near;
    if (!chosen.is_grounded)
        return chosen;

    const struct hg_screen_point feet = hg_camera_to_screen(camera, seen);
    const struct hg_screen_point hindmost =
        hg_camera_project(camera, hg_add_scaled(print.centre, hg_cross(up, camera->right), print.radius));
    chosen.feet[0] = in_thousandths(feet.x, camera->width);
    chosen.feet[1] = in_thousandths(feet.y, camera->height);
    chosen.spread[0] = in_thousandths(print.radius * hg_camera_scale_at(camera, feet.nearness), camera->width);
    chosen.spread[1] = in_thousandths(feet.y - hindmost.y, camera->height);
    chosen.is_grounded = chosen.spread[1] >= 0;
    if (chosen.is_grounded)
        chosen.horizon = HG_MIN(chosen.feet[1] - chosen.spread[1] - HORIZON_RISE, LOWEST_HORIZON);
    return chosen;
}

struct hg_scenery_sky hg_scenery_sky(const struct hg_scenery *scenery, const struct hg_palette *palette)
{
    const vec3s paper = palette->substrate;
    const vec3s blue = palette->sky;
    const vec3s warm = palette->horizon;
    const double level = scenery->horizon / 1000.0;
    switch (scenery->kind) {
    case HG_PLAIN:
        return (struct hg_scenery_sky){glms_vec3_lerp(paper, warm, 0.5F),
                                       glms_vec3_lerp(paper, warm, 0.5F),
                                       glms_vec3_lerp(paper, warm, 0.5F),
                                       1,
                                       1,
                                       1};
    case HG_OPEN_SKY:
        return (struct hg_scenery_sky){
            glms_vec3_lerp(paper, warm, 0.72F), blue, hg_deepen(warm, paper, 1.5F), 0.2, level, 0.3};
    case HG_SHORE:
        return (struct hg_scenery_sky){
            glms_vec3_lerp(paper, warm, 0.12F), blue, glms_vec3_lerp(paper, warm, 0.8F), 0.24, level - 0.19, 0.26};
    case HG_NIGHT:
        return (struct hg_scenery_sky){hg_dilute(blue, paper, 0.81F),
                                       hg_deepen(blue, paper, 1.3F),
                                       hg_dilute(blue, paper, 0.3F),
                                       0.35,
                                       level,
                                       0.4};
    case HG_RAIN:
        return (struct hg_scenery_sky){glms_vec3_lerp(paper, palette->key, 0.24F),
                                       palette->key,
                                       glms_vec3_lerp(paper, palette->key, 0.1F),
                                       0.3,
                                       level,
                                       0.4};
    case HG_SNOW:
        return (struct hg_scenery_sky){hg_dilute(blue, paper, 0.27F),
                                       hg_dilute(blue, paper, 0.86F),
                                       hg_dilute(blue, paper, 0.14F),
                                       0.34,
                                       level,
                                       0.35};
    default:
        return (struct hg_scenery_sky){palette->wash, blue, warm, .depth = 0};
    }
}
