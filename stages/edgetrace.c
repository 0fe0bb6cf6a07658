/* edgetrace: find the visible segments of each important edge. */
#include "lines/visibility/trace.h"
#include "mesh/precision.h"
#include "pipeline/stage/stage.h"

struct edgetrace_state {
    const struct hg_trace_settings *settings;
    const struct hg_hidden_settings *hidden;
    double precision;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct edgetrace_state *state = job->state;
    state->settings = hg_settings_for_objects(&job->context, hg_trace_options, sizeof *state->settings, error);
    state->hidden = state->settings
                        ? hg_settings_for_objects(&job->context, hg_hidden_options, sizeof *state->hidden, error)
                        : NULL;
    return state->hidden != NULL;
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct edgetrace_state *state = job->state;
    (void)error;
    state->precision = hg_mesh_precision(&job->context.scene->mesh);
    return true;
}

static bool trace_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct edgetrace_state *state = job->state;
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
        .settings = state->settings,
        .stacking = stacking,
        .precision = state->precision,
        .hidden = state->hidden,
    };
    struct hg_segments segments;
    return hg_trace_edges(&inputs, &frame->memory, &segments, error) &&
           hg_frame_put(frame, &hg_segment_layout, &segments, error);
}

const struct hg_stage hg_edgetrace = {
    .name = "edgetrace",
    .summary = "Adds the visible segments of each important edge, and uses up the reference image.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | buf2png -o segments.png",
    .title = "Tracing",
    .topic = "lines",
    .options = HG_TABLES(hg_trace_options, hg_hidden_options),
    .needs = HG_LAYOUTS(&hg_important_layout, &hg_reference_layout),
    .reads = HG_LAYOUTS(&hg_stacking_layout),
    .makes = HG_LAYOUTS(&hg_segment_layout),
    .uses_up = HG_LAYOUTS(&hg_reference_layout),
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct edgetrace_state), .prepare = prepare, .pose = pose,
                              .frame = trace_frame),
};
