#include "motion/playback.h"

#include "base/words.h"
#include "motion/keys.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 8, SWEEP_STEPS = 3, SWEEP_DIRECTIONS = 109 };

/* Of vertices times frames. Past this, only some of the frames are looked at. */
static const double most_sweep_work = 2e7;

#define HG_SETTINGS struct hg_motion_settings
const struct hg_option hg_motion_options[] = {
    {HG_OPTION("animation", text, animation, NULL), .per_object = true,
     .help = "play this animation of the model, by its name or by its number from 0; or none"},
    {HG_OPTION("time", number, time, NULL), .most = HG_MAX_SECONDS, .per_object = true,
     .help = "draw one still of it, this many seconds from its start"},
    {0},
};
#undef HG_SETTINGS

/* The animations of one model. */
struct repertoire {
    const struct hg_animation *items;
    size_t count;
};

static struct repertoire repertoire_at(const struct hg_rig *rig, size_t first)
{
    struct repertoire own = {&rig->animations.items[first], 1};
    while (first + own.count < rig->animations.count && own.items[own.count].objects[0] == own.items->objects[0])
        own.count++;
    return own;
}

/* FBX puts the name of a skeleton before that of its animation. */
static const char *short_name(const struct hg_animation *animation)
{
    const char *bar = strrchr(animation->name, '|');
    return bar ? bar + 1 : animation->name;
}

static const struct hg_animation *find(struct repertoire own, const char *name)
{
    for (int is_short = 0; is_short < 2; is_short++)
        for (size_t i = 0; i < own.count; i++)
            if (strcmp(is_short ? short_name(&own.items[i]) : own.items[i].name, name) == 0)
                return &own.items[i];
    const bool is_number = *name && !name[strspn(name, "0123456789")];
    return is_number && strtoul(name, NULL, 10) < own.count ? &own.items[strtoul(name, NULL, 10)] : NULL;
}

static bool refuse(struct repertoire own, const char *name, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_suggestion suggestion = {.typed = name};
    struct hg_bytes names = {0};
    const char *longer = NULL;
    for (size_t i = 0; i < own.count; i++) {
        const char *known = short_name(&own.items[i]);
        hg_suggestion_offer(&suggestion, known);
        longer = !longer && strcasestr(known, name) ? known : longer;
        if (i < MOST_LISTED)
            hg_bytes_format(arena, &names, "%s%s", i ? ", " : "", *known ? known : hg_arena_format(arena, "%zu", i));
    }
    if (suggestion.best || longer)
        return hg_fail(error, "there is no animation '%s'; did you mean %s?", name,
                       suggestion.best ? suggestion.best : longer);
    return hg_fail(error, "there is no animation '%s'; choose from %s%s", name, hg_bytes_string(arena, &names),
                   own.count > MOST_LISTED ? ", and the others that hangainfo lists" : "");
}

static bool is_named(const char *animation)
{
    return animation && *animation && strcmp(animation, "none") != 0;
}

/* What is set for any object of a model counts for all of it. */
static struct hg_motion_settings settings_of(const struct hg_animation *first, const struct hg_motion_settings *objects,
                                             const struct hg_motion_settings *whole)
{
    struct hg_motion_settings own = *whole;
    for (size_t i = first->objects[0]; i < first->objects[1]; i++) {
        own.animation = objects[i].animation != whole->animation ? objects[i].animation : own.animation;
        own.time = hg_given(objects[i].time) && objects[i].time != whole->time ? objects[i].time : own.time;
    }
    return own;
}

static uint32_t frames_of(const struct hg_playback *playback, const struct hg_animation *animation)
{
    /* The frame at its very end would be its first again. A duration is a float, and may be a little over. */
    return (uint32_t)fmax(ceil(animation->duration * playback->fps * (1 - 1e-6) - 1e-3), 1);
}

static bool has_no_animation(const char *name, const char *owner, bool is_lost, struct hg_error *error)
{
    if (is_lost)
        return hg_fail(
            error, "an earlier stage has changed the mesh, so its animations no longer fit; run meshpose before that");
    return hg_fail(error, "there is no animation '%s', as %s has none; they are read from glTF, FBX and Collada", name,
                   owner);
}

/* One that is asked of a single model must be there. One that is asked of all must be in at least one. */
static bool check_wishes(const struct hg_context *context, const struct hg_playback *playback, bool is_lost,
                         const struct hg_motion_settings *objects, const struct hg_motion_settings *whole,
                         struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_rig *rig = playback->rig;
    bool *is_rigged = HG_NEW(context->memory, bool, scene->object_count);
    bool is_heeded = false;
    for (size_t first = 0; is_rigged && first < rig->animations.count; first += repertoire_at(rig, first).count) {
        const struct repertoire own = repertoire_at(rig, first);
        memset(is_rigged + own.items->objects[0], true, own.items->objects[1] - own.items->objects[0]);
        is_heeded |= is_named(whole->animation) && find(own, whole->animation);
    }
    for (size_t i = 0; is_rigged && i < scene->object_count; i++)
        if (!is_rigged[i] && is_named(objects[i].animation) && objects[i].animation != whole->animation)
            return has_no_animation(objects[i].animation, scene->objects[i].name, is_lost, error);

    if (!is_named(whole->animation) || is_heeded)
        return hg_arena_ok(context->memory, error);
    return rig->animations.count ? refuse((struct repertoire){rig->animations.items, rig->animations.count},
                                          whole->animation, context->memory, error)
                                 : has_no_animation(whole->animation, "the model", is_lost, error);
}

static void plan_tracks(const struct hg_scene *scene, double time, struct hg_playback *playback, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    playback->tracks = &scene->tracks;
    playback->track_time = time;
    playback->frame_count = hg_given(time) ? 0 : hg_tracks_frame_count(&scene->tracks);
    uint32_t *owners = scene->tracks.list.count ? HG_NEW(arena, uint32_t, mesh->vertex_count) : NULL;
    if (!owners)
        return;

    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        owners[mesh->triangles[i / 3].corners[i % 3]] = 1 + hg_scene_object_of(scene, i / 3);
    playback->vertices = hg_buckets_start(scene->object_count, arena);
    while (hg_buckets_pass(&playback->vertices, arena))
        for (uint32_t i = 0; i < mesh->vertex_count; i++)
            if (owners[i])
                hg_buckets_add(&playback->vertices, owners[i] - 1, i);
}

bool hg_playback_plan(const struct hg_context *context, bool is_lost, struct hg_playback *playback,
                      struct hg_error *error)
{
    const struct hg_rig *rig = playback->rig;
    struct hg_motion_settings whole = {0};
    const struct hg_motion_settings *objects =
        hg_settings_for_objects(context, hg_motion_options, sizeof *objects, error);
    if (!objects || !hg_settings_for_scene(context, hg_motion_options, &whole, error) ||
        !check_wishes(context, playback, is_lost, objects, &whole, error))
        return false;

    plan_tracks(context->scene, whole.time, playback, context->memory);
    for (size_t first = 0; first < rig->animations.count; first += repertoire_at(rig, first).count) {
        const struct repertoire own = repertoire_at(rig, first);
        const struct hg_motion_settings settings = settings_of(own.items, objects, &whole);
        const struct hg_animation *animation = is_named(settings.animation) ? find(own, settings.animation) : NULL;
        if (!animation && is_named(settings.animation) && settings.animation != whole.animation)
            return refuse(own, settings.animation, context->memory, error) ||
                   hg_fail_at(error, "%s", context->scene->objects[own.items->objects[0]].name);
        if (animation)
            HG_PUSH(context->memory, &playback->performances, (struct hg_performance){animation, settings.time});
        if (animation && !hg_given(settings.time))
            playback->frame_count = HG_MAX(playback->frame_count, frames_of(playback, animation));
    }
    return hg_arena_ok(context->memory, error);
}

void hg_playback_unshrink(const struct hg_playback *playback, struct hg_vec3 *positions, struct hg_arena *scratch)
{
    const struct hg_rig *rig = playback->rig;
    const struct hg_rig_state state = hg_rig_state_at_rest(rig, scratch);
    bool any = false;
    for (size_t i = 0; i < rig->channels.count && !scratch->failed; i++) {
        const struct hg_channel *channel = &rig->channels.items[i];
        if (channel->property == HG_SCALE && hg_length(state.nodes[channel->target].scale) < 1e-6) {
            state.nodes[channel->target].scale = (struct hg_vec3){1, 1, 1};
            any = true;
        }
    }
    if (any)
        hg_rig_pose(rig, &state, positions, scratch);
}

/* Returns whether they stay in range. */
static bool follow_tracks(const struct hg_playback *playback, uint32_t frame, struct hg_vec3 *positions)
{
    const double step = hg_given(playback->track_time) ? round(playback->track_time * playback->fps) : frame;
    bool in_range = true;
    for (size_t t = 0; t < playback->tracks->list.count; t++) {
        const struct hg_track track = playback->tracks->list.items[t];
        const struct hg_pose *pose =
            &playback->tracks->poses.items[(size_t)fmin(track.poses[0] + step, track.poses[1] - 1)];
        for (size_t i = playback->vertices.starts[track.objects[0]]; i < playback->vertices.starts[track.objects[1]];
             i++) {
            struct hg_vec3 *position = &positions[playback->vertices.items[i]];
            *position = hg_pose_point(pose, *position);
            in_range &= hg_in_range(*position);
        }
    }
    return in_range;
}

bool hg_playback_pose(const struct hg_playback *playback, uint32_t frame, struct hg_vec3 *positions,
                      struct hg_error *error)
{
    const struct hg_rig *rig = playback->rig;
    struct hg_arena scratch = {0};
    const struct hg_rig_state state = hg_rig_state_at_rest(rig, &scratch);
    for (size_t i = 0; i < playback->performances.count && !scratch.failed; i++) {
        const struct hg_performance *own = &playback->performances.items[i];
        const double running = (double)(frame % frames_of(playback, own->animation)) / playback->fps;
        hg_animation_sample(rig, own->animation, hg_given(own->time) ? own->time : running, &state);
    }
    hg_rig_pose(rig, &state, positions, &scratch);

    bool in_range = follow_tracks(playback, frame, positions);
    for (size_t i = 0; i < rig->bind_positions.count; i++)
        in_range &= hg_in_range(positions[i]);
    const bool ok =
        hg_arena_ok(&scratch, error) &&
        (in_range ||
         hg_fail(error, "the animation puts a vertex beyond 1e30, or has a key that is no number; mend the model"));
    hg_arena_free(&scratch);
    return ok;
}

/* The furthest points so far, both ways along some directions: the corners of a hull that is nearly tight. */
struct hull {
    struct hg_vec3 directions[SWEEP_DIRECTIONS];
    size_t count;
    double reaches[2 * SWEEP_DIRECTIONS];
    struct hg_vec3 points[2 * SWEEP_DIRECTIONS];
};

/* Those from the middle of a cube to a grid on its faces, one of each opposite pair. */
static void start_hull(struct hull *hull)
{
    const int side = 2 * SWEEP_STEPS + 1;
    for (int at = 0; at < side * side * side / 2; at++) {
        const int steps[3] = {at % side - SWEEP_STEPS, at / side % side - SWEEP_STEPS, at / side / side - SWEEP_STEPS};
        if (HG_MAX(abs(steps[0]), HG_MAX(abs(steps[1]), abs(steps[2]))) == SWEEP_STEPS)
            hull->directions[hull->count++] = (struct hg_vec3){steps[0], steps[1], steps[2]};
    }
    for (size_t i = 0; i < 2 * hull->count; i++)
        hull->reaches[i] = -INFINITY;
}

static void widen_hull(struct hull *hull, struct hg_vec3 point)
{
    for (size_t i = 0; i < hull->count; i++) {
        const double reach = hg_dot(point, hull->directions[i]);
        if (reach <= hull->reaches[2 * i] && -reach <= hull->reaches[2 * i + 1])
            continue;
        for (size_t way = 0; way < 2; way++)
            if ((way ? -reach : reach) > hull->reaches[2 * i + way]) {
                hull->reaches[2 * i + way] = way ? -reach : reach;
                hull->points[2 * i + way] = point;
            }
    }
}

bool hg_playback_sweep(const struct hg_playback *playback, const struct hg_scene *scene, struct hg_arena *arena,
                       struct hg_swept *sweep, struct hg_error *error)
{
    const struct hg_rig *rig = playback->rig;
    struct hull *hull = HG_NEW(arena, struct hull, 1);
    struct hg_vec3 *positions = HG_NEW(arena, struct hg_vec3, scene->mesh.vertex_count);
    if (!hg_arena_ok(arena, error))
        return false;

    start_hull(hull);
    const bool has_tracks = playback->tracks->list.count > 0;
    const size_t count = has_tracks ? scene->mesh.vertex_count : rig->bind_positions.count;
    const double work = (double)playback->frame_count * (double)(count + rig->channels.count + rig->parents.count);
    const uint32_t stride = (uint32_t)hg_clamp(ceil(work / most_sweep_work), 1, playback->frame_count);
    for (uint32_t frame = 0; frame < playback->frame_count; frame += stride) {
        for (size_t i = 0; i < count; i++)
            positions[i] = scene->mesh.positions[i];
        if (!hg_playback_pose(playback, frame, positions, error))
            return false;
        for (size_t i = 0; i < count; i++)
            if (hg_rig_moves(rig, i) || hg_compare_points(positions[i], scene->mesh.positions[i]) != 0)
                widen_hull(hull, positions[i]);
    }

    HG_LIST(struct hg_vec3) points = {0};
    for (size_t i = 0; i < scene->sweep.count; i++)
        HG_PUSH(arena, &points, scene->sweep.points[i]);
    for (size_t i = 0; i < 2 * hull->count && isfinite(hull->reaches[i]); i++)
        HG_PUSH(arena, &points, hull->points[i]);
    *sweep = (struct hg_swept){points.count, points.items};
    return hg_arena_ok(arena, error);
}
