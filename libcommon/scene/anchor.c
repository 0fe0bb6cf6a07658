#include "scene/anchor.h"

#include "base/buckets.h"
#include "base/noise.h"

enum { MOST_SAMPLES = 256, FITTING_ROUNDS = 6, TURNING_STEPS = 8 };

/* In radii: a point that strays further than this from the body's motion is on a limb, and has little say in it. */
static const double limb_distance = 0.02;

#define HG_SETTINGS struct hg_object_settings
const struct hg_option hg_object_options[] = {
    {HG_OPTION("centre", point, centre, NULL), .per_object = true,
     .help = "the point that an object's textures and gradations follow; without it, the middle of its box"},
    {HG_OPTION("seed", integer, seed, "0"), .most = 1e9, .per_object = true,
     .help = "chooses other grain and other swells of the line"},
    {0},
};
#undef HG_SETTINGS

/* Corners of some of an object's faces, at rest and as they are now. */
struct body {
    size_t count;
    struct hg_vec3 rest[MOST_SAMPLES], now[MOST_SAMPLES];
    double areas[MOST_SAMPLES];
};

/* The turn that is nearest to a map, from a guess: each step undoes the torque between the two (Müller and others,
 * 2016). */
static void turn_toward(struct hg_pose *turn, const struct hg_pose *map)
{
    for (int step = 0; step < TURNING_STEPS; step++) {
        const struct hg_vec3 torque =
            hg_add(hg_add(hg_cross(turn->x, map->x), hg_cross(turn->y, map->y)), hg_cross(turn->z, map->z));
        const double agreement = hg_dot(turn->x, map->x) + hg_dot(turn->y, map->y) + hg_dot(turn->z, map->z);
        const double angle = atan2(hg_length(torque), agreement);
        const struct hg_vec3 axis = hg_length(torque) > 0 ? hg_normalize(torque) : turn->y;
        *turn = (struct hg_pose){.x = hg_rotate(turn->x, axis, angle),
                                 .y = hg_rotate(turn->y, axis, angle),
                                 .z = hg_rotate(turn->z, axis, angle)};
    }
}

/* By least squares: a turn, which starts as a guess, one scale, and a shift. */
static struct hg_pose fit_motion(const struct body *body, const double *weights, struct hg_pose *turn)
{
    struct hg_vec3 middles[2] = {body->rest[0], body->now[0]};
    double total = 0;
    for (size_t i = 0; i < body->count; i++) {
        total += weights[i];
        middles[0] = hg_lerp(middles[0], body->rest[i], total > 0 ? weights[i] / total : 0);
        middles[1] = hg_lerp(middles[1], body->now[i], total > 0 ? weights[i] / total : 0);
    }

    struct hg_pose map = {0};
    double spreads[2] = {0, 0};
    for (size_t i = 0; i < body->count; i++) {
        const struct hg_vec3 from = hg_sub(body->rest[i], middles[0]);
        const struct hg_vec3 to = hg_sub(body->now[i], middles[1]);
        map = (struct hg_pose){.x = hg_add_scaled(map.x, to, weights[i] * from.x),
                               .y = hg_add_scaled(map.y, to, weights[i] * from.y),
                               .z = hg_add_scaled(map.z, to, weights[i] * from.z)};
        spreads[0] += weights[i] * hg_dot(from, from);
        spreads[1] += weights[i] * hg_dot(to, to);
    }
    turn_toward(turn, &map);

    const double scale = spreads[0] > 0 ? hg_clamp(sqrt(spreads[1] / spreads[0]), 1e-6, 1e6) : 1;
    struct hg_pose motion = {
        .x = hg_scale(turn->x, scale), .y = hg_scale(turn->y, scale), .z = hg_scale(turn->z, scale)};
    motion.origin = hg_sub(middles[1], hg_pose_direction(&motion, middles[0]));
    return motion;
}

/* Fitted again and again, with less heed each time to what does not fit. A trunk that stands still then keeps its
 * grain. */
static struct hg_pose carriage_of(const struct body *body, double radius)
{
    struct hg_pose turn = HG_UNMOVED;
    struct hg_pose motion = fit_motion(body, body->areas, &turn);
    for (int round = 1; round < FITTING_ROUNDS; round++) {
        double weights[MOST_SAMPLES];
        for (size_t i = 0; i < body->count; i++) {
            const double miss =
                hg_distance(hg_pose_point(&motion, body->rest[i]), body->now[i]) / (limb_distance * radius);
            weights[i] = body->areas[i] / sqrt(1 + miss * miss);
        }
        motion = fit_motion(body, weights, &turn);
    }
    return motion;
}

static void carry(const struct hg_scene *scene, const struct hg_mesh *rest, struct hg_bucket faces,
                  struct hg_anchor *anchor)
{
    struct body body = {.count = HG_MIN(3 * faces.count, MOST_SAMPLES)};
    bool moves = false;
    for (size_t i = 0; i < 3 * faces.count && !moves; i++)
        moves = hg_compare_points(hg_mesh_corner(rest, faces.items[i / 3], (int)(i % 3)),
                                  hg_mesh_corner(&scene->mesh, faces.items[i / 3], (int)(i % 3))) != 0;
    if (!moves)
        return;

    for (size_t i = 0; i < body.count; i++) {
        const size_t corner = i * 3 * faces.count / body.count;
        const uint32_t face = faces.items[corner / 3];
        body.rest[i] = hg_mesh_corner(rest, face, (int)(corner % 3));
        body.now[i] = hg_mesh_corner(&scene->mesh, face, (int)(corner % 3));
        body.areas[i] = hg_length(hg_mesh_plane(rest, face).normal) / anchor->radius / anchor->radius;
    }
    anchor->carriage = carriage_of(&body, anchor->radius);
    anchor->centre = hg_pose_point(&anchor->carriage, anchor->centre);
    anchor->radius = fmax(anchor->radius * hg_length(anchor->carriage.x), 1 / HG_MAX_COORDINATE);

    for (size_t i = 0; i < 3 * faces.count && !anchor->bends; i++) {
        const struct hg_vec3 unbent =
            hg_pose_point(&anchor->carriage, hg_mesh_corner(rest, faces.items[i / 3], (int)(i % 3)));
        anchor->bends =
            hg_distance(unbent, hg_mesh_corner(&scene->mesh, faces.items[i / 3], (int)(i % 3))) > 1e-4 * anchor->radius;
    }
}

static bool carry_all(const struct hg_context *context, const struct hg_mesh *rest, struct hg_anchor *anchors,
                      struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_buckets by_object = hg_buckets_start(scene->object_count, context->memory);
    while (hg_buckets_pass(&by_object, context->memory))
        for (uint32_t t = 0; t < rest->triangle_count; t++)
            hg_buckets_add(&by_object, hg_scene_object_of(scene, t), t);
    for (size_t i = 0; i < scene->object_count && !context->memory->failed; i++)
        carry(scene, rest, hg_buckets_get(&by_object, i), &anchors[i]);
    return hg_arena_ok(context->memory, error);
}

const struct hg_anchor *hg_anchors_make(const struct hg_context *context, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_mesh rest = hg_scene_at_rest(scene).mesh;
    const struct hg_mesh *mesh = &rest;
    const struct hg_object_settings *settings =
        hg_settings_for_objects(context, hg_object_options, sizeof *settings, error);
    struct hg_anchor *anchors = HG_NEW(context->memory, struct hg_anchor, scene->object_count);
    struct hg_box *boxes = HG_NEW(context->memory, struct hg_box, scene->object_count);
    if (!settings || !hg_arena_ok(context->memory, error))
        return NULL;

    for (size_t i = 0; i < scene->object_count; i++)
        boxes[i] = HG_EMPTY_BOX;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3; k++)
            hg_box_include(&boxes[hg_scene_object_of(scene, t)], hg_mesh_corner(mesh, t, k));

    for (size_t i = 0; i < scene->object_count; i++) {
        anchors[i].centre = hg_given(settings[i].centre.x) ? settings[i].centre : hg_box_centre(&boxes[i]);
        anchors[i].seed = hg_hash_text((uint32_t)settings[i].seed, scene->objects[i].name);
        anchors[i].radius = 1 / HG_MAX_COORDINATE;
    }
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        struct hg_anchor *anchor = &anchors[hg_scene_object_of(scene, t)];
        for (int k = 0; k < 3; k++) {
            const struct hg_vec3 offset = hg_sub(hg_mesh_corner(mesh, t, k), anchor->centre);
            if (hg_dot(offset, offset) > anchor->radius * anchor->radius)
                anchor->radius = hg_length(offset);
        }
    }
    return !scene->rest_positions || carry_all(context, mesh, anchors, error) ? anchors : NULL;
}
