/* edgetrace: find the visible segments of each important edge. */
#include "lines/visibility/trace.h"
#include "mesh/precision.h"
#include "pipeline/stage/outlook.h"

struct edgetrace_state {
    const struct hg_trace_settings *settings;
    const struct hg_hidden_settings *hidden;
    double precision;
    struct hg_meshlets meshlets;
    struct hg_arena *scene_memory;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct edgetrace_state *state = job->state;
    state->meshlets = (struct hg_meshlets){0};
    state->scene_memory = job->context.memory;
    state->settings = hg_settings_for_objects(&job->context, hg_trace_options, sizeof *state->settings, error);
    state->hidden = state->settings
                        ? hg_settings_for_objects(&job->context, hg_hidden_options, sizeof *state->hidden, error)
                        : NULL;
    return state->hidden != NULL;
}

/* The meshlets of the first pose serve for all. */
static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct edgetrace_state *state = job->state;
    const struct hg_mesh *mesh = &job->context.scene->mesh;
    state->precision = hg_mesh_precision(mesh);
    if (!state->meshlets.items)
        state->meshlets = hg_meshlets_make(mesh, state->scene_memory);
    return hg_arena_ok(state->scene_memory, error);
}

static bool trace_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct edgetrace_state *state = job->state;
    const struct hg_scene *scene = job->context.scene;
    struct hg_important_edges edges;
    struct hg_reference_image reference;
    struct hg_stacking stacking;
    bool has_reference = hg_frame_has(frame, &hg_reference_layout);
    for (size_t i = 0; i < scene->object_count; i++)
        has_reference |= !state->settings[i].exact; /* it must, and the error says so */
    if ((has_reference && !hg_reference_get(frame, &reference, error)) || !hg_edges_get(frame, scene, &edges, error) ||
        !hg_stacking_get(frame, scene, &stacking, error))
        return false;

    const struct hg_trace_inputs inputs = {
        .mesh = &scene->mesh,
        .camera = &frame->camera,
        .edges = &edges,
        .reference = has_reference ? &reference : NULL,
        .settings = state->settings,
        .stacking = stacking,
        .precision = state->precision,
        .hidden = state->hidden,
        .meshlets = state->meshlets,
        .threads = job->context.threads,
    };
    struct hg_segments segments;
    return hg_trace_edges(&inputs, &frame->memory, &segments, error) &&
           hg_frame_put(frame, &hg_segment_layout, &segments, error);
}

/* Geometry alone is the faster way, but for a stack of paper. A user who sets how the image is used gets it. */
static const struct hg_layout *can_do_without(const struct hg_outlook *outlook, const struct hg_layout *unwanted)
{
    (void)unwanted;
    for (const struct hg_option *const *table = HG_TABLES(hg_trace_options, hg_reference_options); *table; table++)
        for (const struct hg_option *option = *table; option->name; option++)
            if (hg_outlook_may_set(outlook, option->name, ""))
                return NULL;
    return outlook->inputs.has_paper ? NULL : &hg_reference_layout;
}

const struct hg_stage hg_edgetrace = {
    .name = "edgetrace",
    .summary = "Adds the visible segments of each important edge, and uses up the reference image.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | buf2png -o segments.png",
    .title = "Tracing",
    .topic = "lines",
    .options = HG_TABLES(hg_trace_options, hg_hidden_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_important_layout, &hg_reference_layout),
    .reads = HG_LAYOUTS(&hg_stacking_layout),
    .can_do_without = can_do_without,
    .makes = HG_LAYOUTS(&hg_segment_layout),
    .uses_up = HG_LAYOUTS(&hg_reference_layout),
    .callbacks = HG_CALLBACKS(.heeds_only_options = true, .state_size = sizeof(struct edgetrace_state),
                              .prepare = prepare, .pose = pose, .frame = trace_frame),
};
