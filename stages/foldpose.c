/* foldpose: open folded paper, or turn its flaps, still or animated. */
#include "fold/pose/crease_list.h"
#include "fold/pose/pose.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"

static const struct hg_option reports[] = {
    {"list-creases", &hg_option_flag,
     .help = "in place of a stream, print the creases, with the faces in the flap to each side"},
    {0},
};

struct foldpose_state {
    struct hg_posing posing;
    double strain;
    bool has_posed, has_frames;
};

static bool send_pose(struct hg_job *job, uint32_t frame, struct hg_error *error)
{
    struct foldpose_state *state = job->state;
    if (!hg_posing_show(&state->posing, frame, error))
        return false;

    state->strain = fmax(state->strain, state->posing.strain);
    state->has_posed = true;
    const struct hg_mesh mesh = {state->posing.mesh->vertex_count, .positions = state->posing.positions};
    return hg_job_send(job, &hg_vertex_layout, &mesh, error);
}

static bool plan(struct hg_job *job, struct hg_error *error)
{
    struct foldpose_state *state = job->state;
    struct hg_posing *posing = &state->posing;
    if (!job->command->writes_stream)
        return true;
    if (!hg_posing_plan(&job->context, posing, error))
        return false;
    if (posing->frame_count > 1)
        return hg_job_send(job, &hg_sweep_layout, &posing->sweep, error);
    return posing->motions.count == 0 ||
           (send_pose(job, 0, error) &&
            (!posing->paper.shares || hg_job_send(job, &hg_paper_layout, &posing->paper, error)));
}

static bool pose_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct foldpose_state *state = job->state;
    const struct hg_posing *posing = &state->posing;
    if (!job->command->writes_stream)
        return true;

    state->has_frames = true;
    frame->count = frame->count ? frame->count : posing->frame_count;
    if (posing->motions.count)
        hg_frame_forget_drawing(frame);
    return (posing->frame_count == 1 || send_pose(job, frame->number, error)) && hg_job_send_frame(job, frame, error);
}

/* A stream that came with frames keeps to those. */
static bool add_frames(struct hg_job *job, struct hg_error *error)
{
    const struct foldpose_state *state = job->state;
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

static bool finish(struct hg_job *job, struct hg_error *error)
{
    return job->command->writes_stream ? add_frames(job, error) : list_creases(job, error);
}

/* A scene, stored or not, may ask for a pose itself. */
static enum hg_demand demand(const struct hg_outlook *outlook)
{
    const struct hg_inputs *inputs = &outlook->inputs;
    const bool is_asked = hg_settings_mention(outlook->command_line, HG_TABLES(hg_pose_options)) ||
                          hg_settings_have(outlook->command_line, "folded-to");
    return inputs->has_scene_file || (inputs->has_paper && (is_asked || !inputs->is_one_pattern)) ? HG_WANTED_ON_SCENE
                                                                                                  : HG_UNWANTED;
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool is_ours = hg_tables_find(HG_TABLES(hg_pose_options, hg_folding_options), option);
    return is_ours && !outlook->inputs.has_paper && demand(outlook) == HG_UNWANTED ? "here, as no input is folded paper"
                                                                                   : NULL;
}

const struct hg_stage hg_foldpose = {
    .name = "foldpose",
    .summary = "Folds or opens paper, or turns its flaps about their creases, still or from frame to frame.",
    .example = "oripa2mesh examples/origami/crane.opx | foldpose --open 10 -o opened.hgs",
    .title = "Pose",
    .topic = "origami",
    .options = HG_TABLES(hg_pose_options, hg_folding_options),
    .reports = reports,
    .reads = HG_LAYOUTS(&hg_paper_layout, &hg_layer_layout),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_sweep_layout, &hg_paper_layout),
    .demand = demand,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct foldpose_state), .pose = plan, .frame = pose_frame,
                              .finish = finish, .makes_frames = true),
};
