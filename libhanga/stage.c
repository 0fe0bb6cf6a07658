/* A user's stage, run by the same loop as hanga's own. */
#include "libhanga/job.h"
#include "libhanga/options.h"
#include "pipeline/stage/sending.h"

#include <stdarg.h>

struct user_state {
    struct hanga_job job;
    const struct hg_option *options;
};

/* hg_tool_main hands on the program, and so all that follows it here. */
struct user_program {
    struct hg_program program;
    struct user_state *state;
};

static struct hanga_job *begin_call(struct hg_job *inner, struct hg_frame *frame, struct hg_error *error)
{
    struct user_state *state = inner->state;
    struct hanga_job *job = &state->job;
    job->inner = inner;
    job->frame = frame;
    job->error = error;
    job->may_change_scene = false;

    /* This stands if the stage returns false with no cause of its own. */
    hg_error_set(error, HG_FAILED, "the stage failed, and gave no cause");
    return job;
}

/* The installed header promises a call for every change to the scene, a new pose too. */
static bool prepare(struct hg_job *inner, struct hg_error *error)
{
    struct hanga_job *job = begin_call(inner, NULL, error);
    const struct hanga_stage *stage = job->stage;
    const struct user_state *state = inner->state;
    job->may_change_scene = !stage->frame && !stage->is_sink;
    return hg_public_options_set(stage->options, state->options, &inner->context, error) &&
           (!stage->prepare || stage->prepare(job, job->state));
}

static bool hand_over_frame(struct hg_job *inner, struct hg_frame *frame, struct hg_error *error)
{
    struct hanga_job *job = begin_call(inner, frame, error);
    const struct hanga_camera camera = {frame->camera};
    const struct hanga_frame shown = {frame->number, frame->count, frame->camera.width, frame->camera.height, &camera};
    return job->stage->frame(job, &shown, job->state);
}

static bool pass_on_frame(struct hg_job *inner, struct hg_frame *frame, struct hg_error *error)
{
    const struct user_state *state = inner->state;
    if (state->job.has_changed_scene)
        hg_frame_forget_drawing(frame);
    return !inner->command->writes_stream || hg_job_send_frame(inner, frame, error);
}

static bool finish(struct hg_job *inner, struct hg_error *error)
{
    struct hanga_job *job = begin_call(inner, NULL, error);
    return !job->stage->finish || job->stage->finish(job, job->state);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct user_state *state = ((const struct user_program *)command->program)->state;
    const bool has_frames = state->job.stage->frame != NULL;
    const struct hg_stage stage = {
        .reads = HG_LAYOUTS(&hg_graph_layout),
        .callbacks = HG_CALLBACKS(.pose = prepare, .frame = has_frames ? hand_over_frame : pass_on_frame,
                                  .finish = finish, .makes_frames = !has_frames, .finish_needs_scene = true)};
    return hg_filter_run(command, &stage, state, error);
}

int hanga_main(int argc, char **argv, const struct hanga_stage *stage, void *state)
{
    struct hg_arena memory = {0};
    struct hg_error error = {.program = stage->name, .log = stderr};
    const struct hg_option *options = hg_public_options_make(stage->options, &memory, &error);
    const struct user_program user = {
        {.name = stage->name,
         .operands = "[STREAM]",
         .summary = stage->summary ? stage->summary : "A stage for hanga's pipes.",
         .example = stage->example,
         .version = stage->version ? stage->version : "(no version)",
         .options = {options, stage->is_sink ? NULL : hg_output_options, stage->is_sink ? NULL : hg_pack_options},
         .writes_stream = !stage->is_sink},
        &(struct user_state){{.stage = stage, .state = state}, options}};

    if (!options)
        hg_error_print(&error);
    const int status = options ? hg_tool_main(argc, argv, &user.program, run) : HG_FAILED;
    hg_arena_free(&memory);
    return status;
}

bool hanga_fail(struct hanga_job *job, const char *format, ...)
{
    char cause[HG_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    return hg_fail(job->error, "%s", cause);
}

void *hanga_allocate(struct hanga_job *job, size_t count, size_t size)
{
    struct hg_arena *memory = hg_public_memory(job);
    void *room = hg_arena_allocate(memory, HG_MAX(count, 1), HG_MAX(size, 1), true);
    return hg_arena_ok(memory, job->error) ? room : NULL;
}
