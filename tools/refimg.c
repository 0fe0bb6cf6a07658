/* refimg: find the important edges, and draw their reference image. */
#include "lines/visibility/trace.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_reference_settings settings;
    struct hg_edge_finder finder;
    bool has_warned;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct hg_state *state = job->state;
    if (!hg_settings_for_scene(&job->context, hg_reference_options, &state->settings, error) ||
        !hg_edge_finder_prepare(&job->context, &state->finder, error))
        return false;

    if (state->finder.isolines.lacks_patches && !state->has_warned)
        hg_warn(error, "the model has no patches, and so no isolines; those need a .bpt file or Newell's format");
    state->has_warned |= state->finder.isolines.lacks_patches;
    return true;
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_scene *scene = job->context.scene;
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    if (!hg_faces_get(frame, scene, &faces, error) || !hg_stacking_get(frame, scene, &stacking, error))
        return false;

    const struct hg_important_edges edges = hg_edges_find(&job->state->finder, &frame->camera, &frame->memory);
    const struct hg_reference_inputs inputs = {&scene->mesh, &frame->camera, &faces, &edges, stacking};
    struct hg_reference_image image;
    hg_chunks_remove(&frame->chunks, hg_segment_layout.tag); /* its numbers are of the old edges */
    return hg_frame_put(frame, &hg_important_layout, &edges, error) &&
           hg_reference_draw(&inputs, &job->state->settings, &frame->memory, &image, error) &&
           hg_frame_put(frame, &hg_reference_layout, &image, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = draw_frame, .needs_graph = true};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_refimg, run);
}
