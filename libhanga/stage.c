/* A user's stage, run by the same loop as hanga's own. */
#include "libhanga/job.h"
#include "libhanga/options.h"

#include <stdarg.h>

struct hg_state {
    struct hanga_job job;
    const struct hg_option *options;
};

/* hg_tool_main hands on the program, and so all that follows it here. */
struct user_program {
    struct hg_program program;
    struct hg_state *state;
};

static struct hanga_job *begin_call(struct hg_job *inner, struct hg_frame *frame, struct hg_error *error)
{
    struct hanga_job *job = &inner->state->job;
    job->inner = inner;
    job->frame = frame;
    job->error = error;
    job->may_change_scene = false;

    /* This stands if the stage returns false with no cause of its own. */
    hg_error_set(error, HG_FAILED, "the stage failed, and gave no cause");
    return job;
}

static bool prepare(struct hg_job *inner, struct hg_error *error)
{
    struct hanga_job *job = begin_call(inner, NULL, error);
    const struct hanga_stage *stage = job->stage;
    job->may_change_scene = !stage->frame && !stage->is_sink;
    return hg_public_options_set(stage->options, inner->state->options, &inner->context, error) &&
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
    if (inner->state->job.has_changed_scene)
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
    struct hg_state *state = ((const struct user_program *)command->program)->state;
    const bool has_frames = state->job.stage->frame != NULL;
    const struct hg_filter filter = {.prepare = prepare,
                                     .frame = has_frames ? hand_over_frame : pass_on_frame,
                                     .finish = finish,
                                     .makes_frames = !has_frames,
                                     .needs_graph = true,
                                     .finish_needs_scene = true};
    return hg_filter_run(command, &filter, state, error);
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
         .options = stage->is_sink ? HG_TABLES(options) : HG_TABLES(options, hg_output_options, hg_pack_options),
         .writes_stream = !stage->is_sink},
        &(struct hg_state){{.stage = stage, .state = state}, options}};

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
