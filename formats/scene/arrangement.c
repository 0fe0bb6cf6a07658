#include "formats/scene/arrangement.h"

#include "base/noise.h"
#include "mesh/terrain.h"
#include "motion/mover.h"
#include "scene/upright.h"

#include <stdlib.h>
#include <string.h>

enum { HIGHEST_PILE = 1000 };

#define HG_SETTINGS struct hg_support
const struct hg_option hg_support_options[] = {
    {HG_OPTION("stand-on", text, name, NULL)},
    {HG_OPTION("lift", interval, lift, "0")},
    {0},
};
#undef HG_SETTINGS

bool hg_read_object_move(const struct hg_section_reading *reading, struct hg_error *error)
{
    const struct hg_option *const *tables = HG_TABLES(hg_siting_options, hg_support_options);
    struct hg_builder *builder = reading->builder;
    struct hg_move move = {reading->ini, reading->section->line, .name = reading->section->name};
    struct hg_context keys;
    if (!hg_section_part(reading, tables, &keys, error) ||
        !hg_settings_for_scene(&keys, hg_siting_options, &move.siting, error) ||
        !hg_settings_for_scene(&keys, hg_support_options, &move.support, error))
        return false;
    if (keys.command_line.count == 0)
        return true;
    if (move.siting.scale.x * move.siting.scale.y * move.siting.scale.z < 0)
        return hg_fail(error, "%s:%zu: only a [model] can be mirrored; take '%s' into one of its own, with only = ...",
                       reading->ini->file.name, move.line, move.name);

    move.objects = hg_find_objects(reading, move.name);
    move.up = hg_up_in(builder->settings.items, builder->settings.count);
    move.has_level = hg_given(move.siting.at.x);
    HG_PUSH(builder->arena, &reading->arrangement->list, move);
    return true;
}

enum move_state { WAITING, UNDER_WAY, MADE };

struct arranger {
    const struct hg_section_reading *reading;
    const struct hg_move *moves;
    uint8_t *states;
    struct hg_buckets moves_of; /* each object, in the order of the file */
    struct hg_mover mover;
    struct hg_arena scratch;
    int depth;
};

static bool fail_in(const struct hg_move *move, struct hg_error *error)
{
    return hg_fail_at(error, "%s:%zu", move->ini->file.name, move->line);
}

/* Objects turn and grow about their foot. */
static bool take_siting(const struct arranger *arranger, const struct hg_move *move, struct hg_arena *memory,
                        struct hg_error *error)
{
    const struct hg_mesh points = hg_mover_points(&arranger->mover, move->objects, memory);
    const struct hg_body body = {points.positions, points.vertex_count, move->up};
    const struct hg_vec3 foot = hg_body_foot(&body).middle;
    struct hg_siting siting = move->siting;
    siting.at = hg_given(siting.at.x) ? siting.at : foot;
    if (!hg_siting_fit(&siting, &body, error))
        return fail_in(move, error);

    const struct hg_pose pose = hg_siting_pose(&siting, foot);
    hg_mover_move(&arranger->mover, move->objects, &pose);
    return true;
}

static bool has_nothing_under(const struct hg_move *move, struct hg_error *error)
{
    return hg_fail(error, "'%s' has nothing of '%s' under it; move it over that, or take stand-on out", move->name,
                   move->support.name);
}

/* The map that goes on from `pose` to leave the objects at rest. */
static bool find_rest(const struct arranger *arranger, const struct hg_move *move, const struct hg_terrain *terrain,
                      struct hg_pose *pose, struct hg_error *error)
{
    struct hg_arena memory = {0};
    const struct hg_mesh mesh = hg_builder_mesh(arranger->mover.builder);
    const struct hg_burden load = {&mesh, hg_mover_faces(&arranger->mover, move->objects, &memory), *pose,
                                   move->has_level};
    const double rise = !terrain || load.faces.count == 0 ? 0 : hg_terrain_rest(terrain, &load, &memory);
    const bool ok = hg_arena_ok(&memory, error) && (hg_given(rise) || has_nothing_under(move, error));
    pose->origin = hg_add_scaled(pose->origin, move->up, rise + (move->support.lift[0] + move->support.lift[1]) / 2);
    hg_arena_free(&memory);
    return ok;
}

/* On a slope a copy is sunk, until no part of its foot is in the air. */
static bool scatter(const struct arranger *arranger, const struct hg_move *move, const struct hg_terrain *terrain,
                    struct hg_arena *memory, struct hg_error *error)
{
    if (terrain->faces.count == 0)
        return hg_fail(error, "'%s' has no ground that is level enough to scatter '%s' over", move->support.name,
                       move->name);

    const struct hg_terrain_site *sites = hg_terrain_scatter(terrain, move->copy_count, move->seed, memory);
    const size_t each = move->objects.count / move->copy_count;
    const double *lift = move->support.lift;
    for (uint32_t i = 0; sites && i < move->copy_count; i++) {
        const double rise = lift[1] > 0 ? lift[0] + (lift[1] - lift[0]) * hg_random(~move->seed, i)
                                        : lift[0] - sites[i].slope * move->foot_radii[i];
        const struct hg_pose pose = hg_pose_shift(hg_add_scaled(sites[i].point, move->up, rise));
        hg_mover_move(&arranger->mover, (struct hg_bucket){move->objects.items + i * each, each}, &pose);
    }
    return true;
}

static struct hg_pose pose_in_frame(const struct hg_move *move, const uint32_t *frames, uint32_t frame)
{
    const struct hg_key_blend blend = hg_blend_keys(frames, move->keys.count, frame);
    const struct hg_vec3 from = move->keys.items[blend.keys[1]].siting.scale;
    const struct hg_vec3 to = move->keys.items[blend.keys[2]].siting.scale;
    struct hg_siting sum = {.scale = {from.x * pow(fabs(to.x / from.x), blend.share),
                                      from.y * pow(fabs(to.y / from.y), blend.share),
                                      from.z * pow(fabs(to.z / from.z), blend.share)}};
    for (size_t k = 0; k < HG_COUNT(blend.keys); k++) {
        const struct hg_siting *key = &move->keys.items[blend.keys[k]].siting;
        sum.rotation = hg_add_scaled(sum.rotation, key->rotation, blend.weights[k]);
        sum.translation = hg_add_scaled(sum.translation, key->translation, blend.weights[k]);
        sum.at = hg_add_scaled(sum.at, key->at, blend.weights[k]);
    }
    return hg_siting_pose(&sum, move->foot.middle);
}

static struct hg_track track_for(const struct hg_move *move, uint32_t first_pose, uint32_t end_pose)
{
    return (struct hg_track){{move->objects.items[0], move->objects.items[move->objects.count - 1] + 1},
                             {first_pose, end_pose}};
}

/* It comes to rest anew in each frame. */
static bool lay_track(const struct arranger *arranger, const struct hg_move *move, const struct hg_terrain *terrain,
                      struct hg_arena *memory, struct hg_error *error)
{
    struct hg_builder *builder = arranger->mover.builder;
    const uint32_t count = move->keys.items[move->keys.count - 1].frame + 1;
    uint32_t *frames = HG_NEW(memory, uint32_t, move->keys.count);
    struct hg_pose *poses = HG_NEW(memory, struct hg_pose, count);
    if (!hg_arena_ok(memory, error))
        return false;
    for (size_t i = 0; i < move->keys.count; i++)
        frames[i] = move->keys.items[i].frame;

    const struct hg_pose placed = pose_in_frame(move, frames, 0);
    const struct hg_pose unplace = hg_pose_invert(&placed);
    for (uint32_t frame = 0; frame < count; frame++) {
        const struct hg_pose pose = pose_in_frame(move, frames, frame);
        poses[frame] = hg_pose_compose(&pose, &unplace);
        if (!find_rest(arranger, move, terrain, &poses[frame], error))
            return hg_fail_at(error, "frame %u", frame);
    }

    hg_mover_move(&arranger->mover, move->objects, poses);
    const struct hg_pose back = hg_pose_invert(poses);
    const uint32_t first = (uint32_t)builder->tracks.poses.count;
    for (uint32_t frame = 0; frame < count; frame++)
        HG_PUSH(builder->arena, &builder->tracks.poses, hg_pose_compose(&poses[frame], &back));
    HG_PUSH(builder->arena, &builder->tracks.list, track_for(move, first, first + count));
    return true;
}

/* A model that stands on a moving one rides on it. */
static void ride(struct hg_builder *builder, const struct hg_move *move, uint32_t bearer)
{
    for (size_t i = 0, count = builder->tracks.list.count; i < count; i++) {
        const struct hg_track track = builder->tracks.list.items[i];
        if (track.objects[0] <= bearer && bearer < track.objects[1])
            hg_tracks_copy(&builder->tracks, &builder->tracks, track_for(move, track.poses[0], track.poses[1]),
                           &HG_UNMOVED, builder->arena);
    }
}

static bool settle(const struct arranger *arranger, const struct hg_move *move, struct hg_bucket bearers,
                   struct hg_arena *memory, struct hg_error *error)
{
    const struct hg_mesh mesh = hg_builder_mesh(arranger->mover.builder);
    const struct hg_terrain terrain =
        hg_terrain_make(&mesh, hg_mover_faces(&arranger->mover, bearers, memory), move->up, memory);
    const struct hg_terrain *ground = bearers.count ? &terrain : NULL;
    if (!hg_arena_ok(memory, error))
        return false;
    if (move->copy_count)
        return scatter(arranger, move, &terrain, memory, error);
    if (move->keys.count)
        return lay_track(arranger, move, ground, memory, error);

    struct hg_pose pose = HG_UNMOVED;
    if (!find_rest(arranger, move, ground, &pose, error))
        return false;
    hg_mover_move(&arranger->mover, move->objects, &pose);
    return true;
}

/* A palm may stand on the island that it came with, so its own objects are left out. */
static bool find_bearers(const struct arranger *arranger, const struct hg_move *move, struct hg_arena *memory,
                         struct hg_bucket *bearers, struct hg_error *error)
{
    const struct hg_bucket named =
        move->support.name ? hg_find_objects(arranger->reading, move->support.name) : (struct hg_bucket){0};
    HG_LIST(uint32_t) others = {0};
    for (size_t i = 0; i < named.count; i++)
        if (!bsearch(&named.items[i], move->objects.items, move->objects.count, sizeof *named.items,
                     hg_compare_indices))
            HG_PUSH(memory, &others, named.items[i]);
    *bearers = (struct hg_bucket){others.items, others.count};
    if (!hg_arena_ok(memory, error) || !move->support.name || others.count)
        return !memory->failed;
    if (named.count)
        return hg_fail(error, "'%s' cannot stand on itself; name another model", move->name);
    return hg_fail(error, "there is no '%s' for '%s' to stand on; %s", move->support.name, move->name,
                   hg_suggest_object(arranger->reading, move->support.name));
}

/* NOLINTBEGIN(misc-no-recursion): as deep as things are piled, up to HIGHEST_PILE. */

static bool make_move(struct arranger *arranger, uint32_t number, struct hg_error *error);

/* Makes the moves of these objects that are numbered below `end`. */
static bool wait_for(struct arranger *arranger, const struct hg_move *waiting, struct hg_bucket objects, uint32_t end,
                     struct hg_error *error)
{
    for (size_t i = 0; i < objects.count; i++) {
        const struct hg_bucket moves = hg_buckets_get(&arranger->moves_of, objects.items[i]);
        for (size_t k = 0; k < moves.count && moves.items[k] < end; k++) {
            if (arranger->states[moves.items[k]] == UNDER_WAY)
                return hg_fail(error, "'%s' and '%s' stand on each other, in a circle; take one stand-on out",
                               waiting->name, arranger->moves[moves.items[k]].name) ||
                       fail_in(waiting, error);
            if (!make_move(arranger, moves.items[k], error))
                return false;
        }
    }
    return true;
}

static bool make_move(struct arranger *arranger, uint32_t number, struct hg_error *error)
{
    const struct hg_move *move = &arranger->moves[number];
    if (arranger->states[number] == MADE || move->objects.count == 0)
        return true;
    if (arranger->depth >= HIGHEST_PILE)
        return hg_fail(error, "over %d things stand on later ones; put the lowest first", HIGHEST_PILE) ||
               fail_in(move, error);

    struct hg_arena memory = {0};
    struct hg_bucket bearers = {0};
    arranger->states[number] = UNDER_WAY;
    arranger->depth++;
    const bool ok =
        (find_bearers(arranger, move, &memory, &bearers, error) || fail_in(move, error)) &&
        wait_for(arranger, move, move->objects, number, error) && wait_for(arranger, move, bearers, HG_NONE, error) &&
        (move->is_placed || take_siting(arranger, move, &memory, error)) &&
        (settle(arranger, move, bearers, &memory, error) || fail_in(move, error)) && hg_arena_ok(&memory, error);
    if (ok && move->is_placed && bearers.count)
        ride(arranger->mover.builder, move, bearers.items[0]);
    arranger->depth--;
    arranger->states[number] = MADE;
    hg_arena_free(&memory);
    return ok;
}

/* NOLINTEND(misc-no-recursion) */

/* Objects that have the same moves stay welded. */
static const uint32_t *find_groups(struct arranger *arranger, size_t move_count, size_t object_count)
{
    uint32_t *groups = HG_NEW(&arranger->scratch, uint32_t, object_count);
    arranger->moves_of = hg_buckets_start(object_count, &arranger->scratch);
    while (hg_buckets_pass(&arranger->moves_of, &arranger->scratch))
        for (uint32_t number = 0; number < move_count; number++)
            for (size_t i = 0; i < arranger->moves[number].objects.count; i++)
                hg_buckets_add(&arranger->moves_of, arranger->moves[number].objects.items[i], number);

    struct hg_names histories = {0};
    for (size_t object = 0; object < object_count && !arranger->scratch.failed; object++) {
        const struct hg_bucket moves = hg_buckets_get(&arranger->moves_of, object);
        struct hg_bytes history = {0};
        for (size_t i = 0; i < moves.count; i++)
            hg_bytes_format(&arranger->scratch, &history, "%x ", moves.items[i]);
        groups[object] = hg_names_add(&histories, moves.count ? hg_bytes_string(&arranger->scratch, &history) : "",
                                      &arranger->scratch);
    }
    return groups;
}

static bool check_range(const struct hg_builder *builder, const struct hg_move *move, struct hg_error *error)
{
    bool in_range = true;
    for (size_t i = 0; i < builder->positions.count; i++)
        in_range &= hg_in_range(builder->positions.items[i]);
    return in_range ||
           hg_fail(error, "%s: an object is put beyond 1e30; use a smaller scale or translation", move->ini->file.name);
}

bool hg_moves_make(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_builder *builder = reading->builder;
    const size_t count = reading->arrangement->list.count;
    if (count == 0 || !hg_arena_ok(builder->arena, error))
        return !builder->arena->failed;

    struct arranger arranger = {reading, .moves = reading->arrangement->list.items};
    arranger.states = HG_NEW(&arranger.scratch, uint8_t, count);
    const uint32_t *groups = find_groups(&arranger, count, builder->objects.count);
    if (!arranger.scratch.failed)
        arranger.mover = hg_mover_start(builder, groups, &arranger.scratch);

    bool ok = hg_arena_ok(&arranger.scratch, error);
    for (uint32_t number = 0; ok && number < count; number++)
        ok = make_move(&arranger, number, error);
    ok = ok && check_range(builder, arranger.moves, error) &&
         hg_mover_finish(&arranger.mover, reading->rules->stage_tables, error);
    hg_arena_free(&arranger.scratch);
    return ok;
}
