/* foldpose: open folded paper, or turn its flaps, still or animated. */
#include "fold/pose/crease_list.h"
#include "fold/pose/pose.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_posing posing;
    double strain;
    bool has_posed, has_frames;
};

/* Like any scene chunk, it replaces the one that went before. */
static bool send(struct hg_job *job, const struct hg_layout *layout, const void *record, struct hg_error *error)
{
    struct hg_arena memory = {0};
    const struct hg_chunk chunk = hg_layout_write(layout, record, 1, &memory);
    const bool ok = hg_arena_ok(&memory, error) && hg_writer_put(&job->command->writer, &chunk, error);
    hg_arena_free(&memory);
    return ok;
}

static bool send_pose(struct hg_job *job, uint32_t frame, struct hg_error *error)
{
    struct hg_state *state = job->state;
    if (!hg_posing_show(&state->posing, frame, error))
        return false;

    state->strain = fmax(state->strain, state->posing.strain);
    state->has_posed = true;
    const struct hg_mesh mesh = {state->posing.mesh->vertex_count, .positions = state->posing.positions};
    return send(job, &hg_vertex_layout, &mesh, error);
}

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct hg_posing *posing = &job->state->posing;
    if (!hg_posing_plan(&job->context, posing, error))
        return false;
    if (posing->frame_count > 1)
        return send(job, &hg_sweep_layout, &posing->sweep, error);
    return posing->motions.count == 0 || send_pose(job, 0, error);
}

static bool pose_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_posing *posing = &job->state->posing;
    job->state->has_frames = true;
    if (posing->motions.count)
        hg_frame_forget_drawing(frame);
    return (posing->frame_count == 1 || send_pose(job, frame->number, error)) && hg_job_send_frame(job, frame, error);
}

/* A stream that came with frames keeps to those. */
static bool add_frames(struct hg_job *job, struct hg_error *error)
{
    const struct hg_state *state = job->state;
    const uint32_t count = state->has_frames || state->posing.frame_count == 1 ? 0 : state->posing.frame_count;
    bool ok = true;
    for (uint32_t number = 0; ok && number < count; number++) {
        struct hg_frame frame = {.number = number, .count = count};
        ok = pose_frame(job, &frame, error);
        hg_arena_free(&frame.memory);
    }
    if (ok && state->has_posed && error->log)
        fprintf(error->log, "%s: largest edge strain %.2f%%\n", error->program, 100 * state->strain);
    return ok;
}

static bool list_creases(struct hg_job *job, struct hg_error *error)
{
    struct hg_bytes text = {0};
    return hg_creases_list(&job->context, &text, error) &&
           hg_output_save(job->command->run.output, text.items, text.count, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter poser = {
        .prepare = prepare, .frame = pose_frame, .finish = add_frames, .makes_frames = true};
    const struct hg_filter lister = {.finish = list_creases, .makes_frames = true};
    return hg_filter_run(command, command->writes_stream ? &poser : &lister, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_foldpose, run);
}
