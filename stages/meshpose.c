/* meshpose: play a model's animation, or take one still of it. */
#include "motion/playback.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"
#include "scene/shot.h"

#include <string.h>

struct meshpose_state {
    struct hg_rig rig;
    struct hg_playback playback;
    uint32_t frame_count, next;
    int wanted[2]; /* the first and the last frame that meshview will keep */
    bool has_sent_rest;
};

/* A turntable sets the number of frames, and a camera's path may raise it. */
static bool count_frames(struct hg_job *job, struct hg_error *error)
{
    struct meshpose_state *state = job->state;
    struct hg_shot_settings frames = {.frames = {0, HG_MAX_FRAMES}};
    if (!hg_settings_for_scene(&job->context, hg_frame_options, &frames, error))
        return false;

    state->frame_count = state->playback.frame_count;
    for (size_t i = 0; i < job->context.scene->camera_count && state->frame_count; i++)
        state->frame_count = HG_MAX(state->frame_count, job->context.scene->cameras[i].frame + 1);
    if (frames.turntable && state->frame_count)
        state->frame_count = (uint32_t)frames.turntable;
    memcpy(state->wanted, frames.frames, sizeof state->wanted);
    return true;
}

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct meshpose_state *state = job->state;
    struct hg_sink_settings rate = {0};
    bool is_lost = false;
    hg_command_settings(job->command, hg_rate_options, &rate);
    state->playback = (struct hg_playback){.rig = &state->rig, .fps = rate.fps};
    state->has_sent_rest = false;
    return hg_rig_read(&job->scene_chunks, job->context.scene, job->context.memory, &state->rig, &is_lost, error) &&
           hg_playback_plan(&job->context, is_lost, &state->playback, error) && count_frames(job, error);
}

static bool send_pose(struct hg_job *job, uint32_t frame, struct hg_error *error)
{
    const struct meshpose_state *state = job->state;
    struct hg_mesh mesh = job->context.scene->mesh;
    struct hg_arena memory = {0};
    struct hg_vec3 *positions = hg_arena_copy(&memory, mesh.positions, mesh.vertex_count * sizeof *positions);
    mesh.positions = positions;
    const bool ok = hg_arena_ok(&memory, error) && hg_playback_pose(&state->playback, frame, positions, error) &&
                    hg_job_send(job, &hg_vertex_layout, &mesh, error);
    hg_arena_free(&memory);
    return ok;
}

/* The settings and the tracks that it has carried out go, so that a stored stream is not posed a second time. */
static bool send_what_is_left(struct hg_job *job, struct hg_error *error)
{
    return (!job->context.scene->tracks.list.count ||
            hg_job_send(job, &hg_track_layout, &(struct hg_tracks){0}, error)) &&
           hg_job_send_settings(job, hg_motion_options, NULL, error);
}

static bool send_rest(struct hg_job *job, struct hg_error *error)
{
    const struct meshpose_state *state = job->state;
    struct hg_arena *arena = job->context.memory;
    struct hg_mesh rest = hg_scene_at_rest(job->context.scene).mesh;
    struct hg_vec3 *positions = hg_arena_copy(arena, rest.positions, rest.vertex_count * sizeof *positions);
    rest.positions = positions;
    if (positions)
        hg_playback_unshrink(&state->playback, positions, arena);
    return hg_arena_ok(arena, error) && hg_job_send(job, &hg_rest_layout, &rest, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct meshpose_state *state = job->state;
    const bool is_first = !state->has_sent_rest;
    struct hg_swept sweep;
    if (!hg_playback_moves(&state->playback))
        return true;

    state->has_sent_rest = true;
    if (is_first && (!send_rest(job, error) || !send_what_is_left(job, error)))
        return false;
    if (!state->frame_count)
        return send_pose(job, 0, error);
    return !is_first || (hg_playback_sweep(&state->playback, job->context.scene, job->context.memory, &sweep, error) &&
                         hg_job_send(job, &hg_sweep_layout, &sweep, error));
}

static bool pose_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshpose_state *state = job->state;
    state->next = frame->number + 1;
    frame->count = HG_MAX(frame->count, state->frame_count);
    if (hg_playback_moves(&state->playback))
        hg_frame_forget_drawing(frame);
    return (!state->frame_count || send_pose(job, frame->number, error)) && hg_job_send_frame(job, frame, error);
}

/* A camera is fitted in the first frame, and the last tells how many there are. So those two always go. */
static bool add_frames(struct hg_job *job, struct hg_error *error)
{
    const struct meshpose_state *state = job->state;
    bool ok = true;
    for (uint32_t number = state->next; ok && number < state->frame_count; number++) {
        struct hg_frame frame = {.number = number};
        if (number == 0 || number + 1 == state->frame_count ||
            ((int)number >= state->wanted[0] && (int)number <= state->wanted[1]))
            ok = pose_frame(job, &frame, error);
        hg_arena_free(&frame.memory);
    }
    return ok;
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    return outlook->inputs.may_have_tracks || hg_outlook_may_set(outlook, "animation", "") ? HG_WANTED_ON_SCENE
                                                                                           : HG_UNWANTED;
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    return strcmp(option, "time") == 0 && demand(outlook) == HG_UNWANTED
               ? "without --animation; hangainfo lists a model's animations"
               : NULL;
}

const struct hg_stage hg_meshpose = {
    .name = "meshpose",
    .summary = "Plays an animation of the model and the keys of its scene, frame by frame, or takes one still.",
    .example = "model2mesh examples/models/carp.glb | meshpose --animation Swim -o swimming.hgs",
    .title = "Motion",
    .topic = "models",
    .options = HG_TABLES(hg_motion_options, hg_frame_options),
    .command_options = HG_TABLES(hg_rate_options),
    .reads = HG_LAYOUTS(&hg_rig_layout, &hg_sweep_layout, &hg_track_layout),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_rest_layout, &hg_sweep_layout),
    .demand = demand,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshpose_state), .prepare = prepare, .pose = pose,
                              .frame = pose_frame, .finish = add_frames, .makes_frames = true),
};
