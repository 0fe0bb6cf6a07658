/* edgetrace: find the visible segments of each important edge. */
#include "lines/visibility/trace.h"
#include "mesh/precision.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    const struct hg_trace_settings *settings;
    const struct hg_hidden_settings *hidden;
    double precision;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct hg_state *state = job->state;
    state->precision = hg_mesh_precision(&job->context.scene->mesh);
    state->settings = hg_settings_for_objects(&job->context, hg_trace_options, sizeof *state->settings, error);
    state->hidden = state->settings
                        ? hg_settings_for_objects(&job->context, hg_hidden_options, sizeof *state->hidden, error)
                        : NULL;
    return state->hidden != NULL;
}

static bool trace_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_scene *scene = job->context.scene;
    struct hg_important_edges edges;
    struct hg_reference_image reference;
    struct hg_stacking stacking;
    if (!hg_reference_get(frame, &reference, error) || !hg_edges_get(frame, scene, &edges, error) ||
        !hg_stacking_get(frame, scene, &stacking, error))
        return false;

    const struct hg_trace_inputs inputs = {
        .mesh = &scene->mesh,
        .camera = &frame->camera,
        .edges = &edges,
        .reference = &reference,
        .settings = job->state->settings,
        .stacking = stacking,
        .precision = job->state->precision,
        .hidden = job->state->hidden,
    };
    struct hg_segments segments;
    return hg_trace_edges(&inputs, &frame->memory, &segments, error) &&
           hg_frame_put(frame, &hg_segment_layout, &segments, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .frame = trace_frame, .uses_up = HG_LAYOUTS(&hg_reference_layout)};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_edgetrace, run);
}
