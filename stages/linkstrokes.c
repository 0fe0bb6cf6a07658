/* linkstrokes: link visible segments into strokes. */
#include "lines/strokes/link.h"
#include "pipeline/stage/stage.h"

struct linkstrokes_state {
    const struct hg_link_settings *settings;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct linkstrokes_state *state = job->state;
    state->settings = hg_settings_for_objects(&job->context, hg_link_options, sizeof(struct hg_link_settings), error);
    return state->settings != NULL;
}

static bool link_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct linkstrokes_state *state = job->state;
    struct hg_important_edges edges;
    struct hg_segments segments;
    if (!hg_segments_get(frame, job->context.scene, &edges, &segments, error))
        return false;

    const struct hg_link_inputs inputs = {&frame->camera, &edges, &segments, state->settings};
    struct hg_strokes strokes;
    return hg_link_segments(&inputs, &frame->memory, &strokes, error) &&
           hg_frame_put(frame, &hg_stroke_layout, &strokes, error);
}

const struct hg_stage hg_linkstrokes = {
    .name = "linkstrokes",
    .summary = "Links segments into strokes, and uses up the segments and the important edges.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes "
               "--link-angle 30 | buf2png -o strokes.png",
    .title = "Linking",
    .topic = "lines",
    .options = HG_TABLES(hg_link_options),
    .needs = HG_LAYOUTS(&hg_important_layout, &hg_segment_layout),
    .makes = HG_LAYOUTS(&hg_stroke_layout),
    .uses_up = HG_LAYOUTS(&hg_important_layout, &hg_segment_layout),
    .callbacks = HG_CALLBACKS(.heeds_only_options = true, .state_size = sizeof(struct linkstrokes_state),
                              .prepare = prepare, .frame = link_frame),
};
