/* meshview: add frames, each with a camera. */
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"
#include "scene/shot.h"

#include <string.h>

struct hg_state {
    struct hg_shot shot;
    bool planned;
    bool keeps_cameras; /* no option asks for another view */
    uint32_t next;      /* the frame after the last one that came in */
    size_t sent;
};

/* The shot is planned once, so that a fitted camera holds still while a mesh moves. */
static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct hg_state *state = job->state;
    struct hg_context lasting = job->context;
    lasting.memory = &job->command->memory;
    if (state->planned)
        return true;

    state->planned = true;
    state->keeps_cameras = true;
    for (size_t i = 0; i < lasting.command_line.count; i++) {
        const char *name = lasting.command_line.items[i].name;
        if (strcmp(name, "frames") != 0 &&
            (hg_option_find(hg_lens_options, name) || hg_option_find(hg_shot_options, name)))
            state->keeps_cameras = false;
    }
    return hg_shot_plan(&lasting, &state->shot, error);
}

static bool point_camera(const struct hg_shot *shot, struct hg_frame *frame, struct hg_error *error)
{
    hg_frame_forget_drawing(frame);
    frame->count = shot->settings.turntable ? shot->frame_count : HG_MAX(frame->count, shot->frame_count);
    return hg_shot_camera(shot, frame->number, &frame->camera, error) &&
           hg_frame_put(frame, &hg_camera_layout, &frame->camera, error);
}

static bool view_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_state *state = job->state;
    const struct hg_shot *shot = &state->shot;
    state->next = frame->number + 1;
    if (frame->number < shot->first || frame->number > shot->last ||
        (shot->settings.turntable && frame->number >= shot->frame_count && !state->keeps_cameras))
        return true;

    state->sent++;
    const bool keeps_camera = state->keeps_cameras && hg_frame_has(frame, &hg_camera_layout);
    return (keeps_camera || point_camera(shot, frame, error)) && hg_job_send_frame(job, frame, error);
}

static bool add_frames(struct hg_job *job, struct hg_error *error)
{
    struct hg_state *state = job->state;
    const struct hg_shot *shot = &state->shot;
    const uint32_t end = state->next > 0 && state->keeps_cameras ? state->next : shot->frame_count;
    bool ok = true;
    for (uint32_t number = HG_MAX(state->next, shot->first); ok && number < end && number <= shot->last; number++) {
        struct hg_frame frame = {.number = number};
        ok = view_frame(job, &frame, error);
        hg_arena_free(&frame.memory);
    }
    return ok && (state->sent > 0 || hg_fail_usage(error, "--frames chooses none of the frames, which end at %u",
                                                   HG_MAX(end, state->next) - 1));
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .frame = view_frame, .finish = add_frames, .makes_frames = true};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_meshview, run);
}
