#include "viewer/edit/grips.h"

#include "base/quaternion.h"
#include "scene/siting.h"
#include "scene/upright.h"

#include <string.h>

/* In pixels of the screen. */
static const double least_ring = 36, knob_gap = 18;

/* Of the picture's height: the widest ring, and the furthest that a knob is from the foot. */
static const double widest_ring = 0.3, longest_arm = 0.6;

/* The cosine of the steepest slope that a piece is put on. */
static const double steepest = 0.35;

/* In depths of the target: a level that is met further off is taken as missed. */
static const double furthest = 12;

/* The sine of the flattest view in which a drag can go back and forth. */
static const double flattest = 0.02;

struct ray {
    struct hg_vec3 start, way; /* from the near plane; `way` goes one unit deeper */
};

static struct hg_vec3 point_at_target(const struct hg_camera *camera, struct hg_vec2 place)
{
    const double nearness = hg_camera_project(camera, camera->view.target).nearness;
    return hg_camera_unproject(camera, (struct hg_screen_point){place.x, place.y, nearness});
}

static struct ray ray_through(const struct hg_camera *camera, struct hg_vec2 place)
{
    const struct hg_vec3 point = point_at_target(camera, place);
    const struct hg_vec3 along = hg_camera_ray(camera, point);
    const struct hg_vec3 way = hg_scale(along, 1 / hg_dot(along, camera->forward));
    return (struct ray){hg_add_scaled(point, way, camera->view.near - camera->focus), way};
}

/* NaN if it does not meet it in view. */
static double reach_of_level(const struct hg_camera *camera, struct ray ray, struct hg_vec3 point, struct hg_vec3 up)
{
    const double descent = hg_dot(ray.way, up);
    const double reach = hg_dot(hg_sub(point, ray.start), up) / descent;
    return fabs(descent) > flattest && reach > 0 && reach < furthest * camera->focus ? reach : NAN;
}

/* The nearest face that is level enough, of the objects that have a name in `supports`. */
static uint32_t first_ground(const struct hg_scene *scene, const char *const *supports, struct ray ray, double *reach)
{
    const struct hg_vec3 up = hg_up_in(scene->settings, scene->setting_count);
    uint32_t nearest = HG_NONE;
    *reach = INFINITY;
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++) {
        if (!supports[hg_scene_object_of(scene, t)])
            continue;
        const struct hg_plane plane = hg_mesh_plane(&scene->mesh, t);
        const double along = hg_dot(hg_sub(plane.point, ray.start), plane.normal) / hg_dot(ray.way, plane.normal);
        bool is_met =
            along > 0 && along < *reach && fabs(hg_dot(plane.normal, up)) > steepest * hg_length(plane.normal);
        const struct hg_vec3 point = hg_add_scaled(ray.start, ray.way, along);
        for (int k = 0; k < 3 && is_met; k++) {
            const struct hg_vec3 from = hg_mesh_corner(&scene->mesh, t, k);
            const struct hg_vec3 side = hg_sub(hg_mesh_corner(&scene->mesh, t, (k + 1) % 3), from);
            is_met = hg_dot(hg_cross(side, hg_sub(point, from)), plane.normal) >= 0;
        }
        nearest = is_met ? t : nearest;
        *reach = is_met ? along : *reach;
    }
    return nearest;
}

static struct hg_vec2 on_screen(const struct hg_camera *camera, struct hg_vec3 point)
{
    struct hg_vec3 seen = hg_camera_to_eye(camera, point);
    seen.z = fmax(seen.z, camera->view.near);
    const struct hg_screen_point place = hg_camera_to_screen(camera, seen);
    return (struct hg_vec2){place.x, place.y};
}

static double pixels_a_unit(const struct hg_camera *camera, struct hg_vec3 point)
{
    return hg_camera_scale_at(camera, hg_camera_project(camera, point).nearness);
}

static struct hg_vec2 kept_inside(const struct hg_camera *camera, struct hg_vec2 place, double margin)
{
    return (struct hg_vec2){hg_clamp(place.x, margin, camera->width - margin),
                            hg_clamp(place.y, margin, camera->height - margin)};
}

/* The level direction that is to the right in the picture. */
static struct hg_vec3 level_right(const struct hg_camera *camera, struct hg_vec3 up)
{
    const struct hg_vec3 right = hg_normalize(hg_add_scaled(camera->right, up, -hg_dot(camera->right, up)));
    return hg_length(right) > 0 ? right : hg_level_axes(up).x;
}

struct hg_grips hg_grips_of(const struct hg_presence *presence, const struct hg_camera *camera, double pixel)
{
    struct hg_grips grips = {.is_in_view = hg_camera_to_eye(camera, presence->foot).z > camera->view.near,
                             .foot = on_screen(camera, presence->foot)};
    if (!grips.is_in_view)
        return grips;

    const double scale = pixels_a_unit(camera, presence->foot);
    const double radius = fmax(fmin(0.6 * presence->width * scale, widest_ring * camera->height), least_ring * pixel);
    const double arm = fmin(presence->height * scale, longest_arm * camera->height) + knob_gap * pixel;
    const struct hg_vec3 right = level_right(camera, presence->up);
    grips.radius = radius / scale;
    for (int i = 0; i < HG_RING_POINTS; i++) {
        const struct hg_vec3 way = hg_rotate(right, presence->up, 2 * HG_PI * i / HG_RING_POINTS);
        grips.ring[i] = on_screen(camera, hg_add_scaled(presence->foot, way, grips.radius));
    }
    grips.knobs[HG_GRIP_TURN] = grips.ring[HG_RING_POINTS * 5 / 8];
    grips.knobs[HG_GRIP_SCALE] = hg_add2(grips.foot, (struct hg_vec2){radius, -fmax(arm, least_ring * pixel)});
    grips.knobs[HG_GRIP_LIFT] = hg_add2(grips.foot, (struct hg_vec2){0, -fmax(arm, least_ring * pixel)});
    for (size_t i = 0; i < HG_COUNT(grips.knobs); i++)
        grips.knobs[i] = kept_inside(camera, grips.knobs[i], knob_gap * pixel);
    return grips;
}

enum hg_grip hg_grip_near(const struct hg_grips *grips, struct hg_vec2 place, double reach)
{
    enum hg_grip nearest = HG_NO_GRIP;
    for (enum hg_grip grip = 0; grip < HG_GRIP_BODY && grips->is_in_view; grip++)
        if (hg_distance2(grips->knobs[grip], place) < reach) {
            reach = hg_distance2(grips->knobs[grip], place);
            nearest = grip;
        }
    return nearest;
}

/* Another model is stood on whole, and an object of an input or of the piece's own model by itself. */
static const char **name_supports(const struct hg_tableau *tableau, const char *piece)
{
    const struct hg_scene *scene = tableau->scene;
    const char **names = HG_NEW(tableau->arena, const char *, scene->object_count + 1);
    const struct hg_names outermost = hg_pieces_within(tableau, NULL);
    const char *own = piece ? hg_piece_choose(tableau, piece, NULL) : "";
    for (size_t i = 0; names && i < scene->object_count; i++) {
        const char *name = scene->objects[i].name;
        const char *model = hg_arena_text(tableau->arena, name, strcspn(name, "/"));
        const bool is_whole = hg_names_find(&outermost, model) != HG_NONE && strcmp(model, own) != 0;
        names[i] = hg_object_section(is_whole ? model : name, tableau->arena).name;
    }
    return names;
}

bool hg_hold_start(struct hg_hold *hold)
{
    const struct hg_tableau *tableau = &hold->tableau;
    const struct hg_scene *scene = tableau->scene;
    const struct hg_names riders = hg_piece_riders(tableau, hold->piece);
    struct hg_box *bounds = HG_NEW(tableau->arena, struct hg_box, scene->object_count + 1);
    hold->is_moving = hg_no_marks(tableau);
    hold->supports = name_supports(tableau, hold->piece);
    hold->flies = hg_prop_flies(hg_piece_value(tableau, hold->piece, "prop"));
    hold->lift = hg_piece_lift(tableau, hold->piece);
    if (tableau->arena->failed)
        return false;

    hg_piece_mark(tableau, hold->piece, hold->is_moving);
    for (size_t i = 0; i < riders.list.count && hold->grip != HG_GRIP_SCALE; i++)
        hg_piece_mark(tableau, riders.list.items[i], hold->is_moving);
    for (size_t i = 0; i < scene->object_count; i++)
        bounds[i] = HG_EMPTY_BOX;
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        for (int k = 0; k < 3; k++)
            hg_box_include(&bounds[hg_scene_object_of(scene, t)], hg_mesh_corner(&scene->mesh, t, k));

    const struct hg_pose axes = hg_level_axes(hold->presence.up);
    for (size_t i = 0; i < scene->object_count; i++) {
        const struct hg_vec3 size = hg_sub(bounds[i].high, bounds[i].low);
        const double narrowest = fmin(fabs(hg_dot(size, axes.x)), fabs(hg_dot(size, axes.z)));
        if (hold->is_moving[i] || !(narrowest > hold->presence.width))
            hold->supports[i] = NULL;
    }
    return true;
}

/* The foot keeps its place beside the pointer. */
static struct hg_nudge slide(const struct hg_hold *hold, struct hg_vec2 drag, bool stays_level)
{
    const struct hg_presence *presence = &hold->presence;
    const struct hg_camera *camera = &hold->camera;
    const struct hg_vec3 base = hg_add_scaled(presence->foot, presence->up, -hold->lift);
    const struct ray ray = ray_through(camera, hg_add2(on_screen(camera, base), drag));
    struct hg_nudge nudge = {.factor = 1, .footing = HG_LEAVES_SUPPORT};

    double reach = NAN;
    const uint32_t face =
        stays_level || hold->flies ? HG_NONE : first_ground(hold->tableau.scene, hold->supports, ray, &reach);
    nudge.way = hg_sub(hg_add_scaled(ray.start, ray.way, reach), base);
    if (face != HG_NONE) {
        nudge.footing = HG_LANDS;
        nudge.support = hold->supports[hg_scene_object_of(hold->tableau.scene, face)];
        return nudge;
    }

    reach = reach_of_level(camera, ray, base, presence->up);
    nudge.way = hg_given(reach)
                    ? hg_sub(hg_add_scaled(ray.start, ray.way, reach), base)
                    : hg_scale(level_right(camera, presence->up), drag.x / pixels_a_unit(camera, presence->foot));
    return nudge;
}

/* The knob follows the pointer around the ring, or if that is seen too flatly, a drag to the right turns the front so.
 */
static double turn(const struct hg_hold *hold, struct hg_vec2 place)
{
    const struct hg_presence *presence = &hold->presence;
    const struct hg_vec3 sight = hg_normalize(hg_camera_ray(&hold->camera, presence->foot));
    struct hg_vec3 arms[2];
    bool is_open = fabs(hg_dot(sight, presence->up)) > steepest;
    for (int k = 0; k < 2; k++) {
        const struct ray ray = ray_through(&hold->camera, k ? place : hold->start);
        const double reach = reach_of_level(&hold->camera, ray, presence->foot, presence->up);
        arms[k] = hg_sub(hg_add_scaled(ray.start, ray.way, reach), presence->foot);
        is_open &= hg_given(reach);
    }
    return is_open ? atan2(hg_dot(hg_cross(arms[0], arms[1]), presence->up), hg_dot(arms[0], arms[1]))
                   : (place.x - hold->start.x) / (hold->grips.radius * pixels_a_unit(&hold->camera, presence->foot));
}

struct hg_nudge hg_hold_nudge(const struct hg_hold *hold, struct hg_vec2 place, bool stays_level)
{
    static const double least_factor = 0.02;
    const struct hg_vec2 drag = hg_sub2(place, hold->start);
    const struct hg_vec2 arm = hg_sub2(hold->start, hold->grips.foot);
    struct hg_nudge nudge = {.factor = 1};
    if (hold->grip == HG_GRIP_BODY)
        return slide(hold, drag, stays_level);
    if (hold->grip == HG_GRIP_TURN)
        nudge.angle = turn(hold, place);
    if (hold->grip == HG_GRIP_SCALE)
        nudge.factor = fmax(1 + hg_dot2(drag, arm) / fmax(hg_dot2(arm, arm), 1), least_factor);
    if (hold->grip == HG_GRIP_LIFT)
        nudge.way = hg_scale(hold->presence.up, -drag.y / pixels_a_unit(&hold->camera, hold->presence.foot));
    return nudge;
}

struct hg_landing hg_landing_at(const struct hg_tableau *tableau, const struct hg_camera *camera, struct hg_vec2 place,
                                bool flies)
{
    const struct hg_scene *scene = tableau->scene;
    const struct hg_body all = {scene->mesh.positions, scene->mesh.vertex_count,
                                hg_up_in(scene->settings, scene->setting_count)};
    const struct ray ray = ray_through(camera, place);
    const char **supports = flies ? NULL : name_supports(tableau, NULL);
    double reach = NAN;
    const uint32_t face = supports ? first_ground(scene, supports, ray, &reach) : HG_NONE;
    if (face == HG_NONE)
        reach = flies ? NAN
                      : reach_of_level(camera, ray, hg_scale(all.up, hg_body_bounds(&all, &HG_UNMOVED).low.y), all.up);

    const struct hg_vec3 point =
        hg_given(reach) ? hg_add_scaled(ray.start, ray.way, reach) : point_at_target(camera, place);
    return (struct hg_landing){point, face == HG_NONE ? NULL : supports[hg_scene_object_of(scene, face)],
                               camera->height / pixels_a_unit(camera, point), camera->view};
}
