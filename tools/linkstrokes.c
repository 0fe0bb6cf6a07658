/* linkstrokes: link visible segments into strokes. */
#include "lines/strokes/link.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    const struct hg_link_settings *settings;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    job->state->settings =
        hg_settings_for_objects(&job->context, hg_link_options, sizeof(struct hg_link_settings), error);
    return job->state->settings != NULL;
}

static bool link_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_important_edges edges;
    struct hg_segments segments;
    if (!hg_segments_get(frame, job->context.scene, &edges, &segments, error))
        return false;

    const struct hg_link_inputs inputs = {&frame->camera, &edges, &segments, job->state->settings};
    struct hg_strokes strokes;
    return hg_link_segments(&inputs, &frame->memory, &strokes, error) &&
           hg_frame_put(frame, &hg_stroke_layout, &strokes, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .frame = link_frame, .uses_up = HG_LAYOUTS(&hg_important_layout, &hg_segment_layout)};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_linkstrokes, run);
}
