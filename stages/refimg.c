/* refimg: find the important edges, and draw their reference image. */
#include "lines/finding/edges.h"
#include "lines/visibility/trace.h"
#include "pipeline/stage/outlook.h"
#include "scene/relief.h"
#include "shade/borders.h"

struct refimg_state {
    struct hg_reference_settings settings;
    struct hg_edge_finder finder;
    bool has_warned;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct refimg_state *state = job->state;
    struct hg_reading reading;
    return hg_settings_for_scene(&job->context, hg_reference_options, &state->settings, error) &&
           hg_reading_get(&job->scene_chunks, job->context.scene, &reading, error) &&
           hg_edge_finder_prepare(&job->context, reading, &state->finder, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct refimg_state *state = job->state;
    if (!hg_edge_finder_pose(&job->context, &state->finder, error))
        return false;

    if (state->finder.isolines.lacks_patches && !state->has_warned)
        hg_warn(error, "the model has no patches, and so no isolines; those need a .bpt file or Newell's format");
    state->has_warned |= state->finder.isolines.lacks_patches;
    return true;
}

/* Those of the mesh, and then those that an earlier stage has made. */
static bool gather_lines(const struct hg_edge_finder *finder, struct hg_border_inputs borders, struct hg_frame *frame,
                         struct hg_important_edges *edges, struct hg_error *error)
{
    struct hg_line_list list = {0};
    struct hg_important_edges marks = {0};
    if (hg_frame_has(frame, &hg_marks_layout) && !hg_lines_get(frame, &hg_marks_layout, finder->scene, &marks, error))
        return false;

    borders.first_node = hg_edges_find(finder, &frame->camera, &list, &frame->memory);
    const uint32_t first_node =
        finder->has_relief ? hg_borders_add(&borders, &list, &frame->memory) : borders.first_node;
    hg_line_list_append(&list, &marks, first_node, &frame->memory);
    *edges = hg_line_list_finish(&list, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct refimg_state *state = job->state;
    const struct hg_scene *scene = job->context.scene;
    const bool draws_image = !hg_job_drops(job, &hg_reference_layout);
    struct hg_face_buffer faces = {0};
    struct hg_stacking stacking;
    struct hg_important_edges edges;
    const bool needs_faces = draws_image || state->finder.has_relief;
    const struct hg_border_inputs borders = {&stacking, &faces, .settings = state->finder.settings};
    if ((needs_faces && !hg_faces_get(frame, scene, &faces, error)) ||
        !hg_stacking_get(frame, scene, &stacking, error) ||
        !gather_lines(&state->finder, borders, frame, &edges, error))
        return false;

    hg_chunks_remove(&frame->chunks, hg_segment_layout.tag); /* its numbers are of the old edges */
    if (!hg_frame_put(frame, &hg_important_layout, &edges, error))
        return false;
    if (!draws_image)
        return true;

    const struct hg_reference_inputs inputs = {&scene->mesh, &frame->camera, &faces, &edges, stacking};
    struct hg_reference_image image;
    return hg_reference_draw(&inputs, &state->settings, &frame->memory, &image, error) &&
           hg_frame_put(frame, &hg_reference_layout, &image, error);
}

static const struct hg_layout *can_do_without(const struct hg_outlook *outlook, const struct hg_layout *unwanted)
{
    const bool has_relief = hg_outlook_presets(outlook, "relief", "") || hg_outlook_may_set(outlook, "relief", "");
    return has_relief || unwanted != &hg_reference_layout ? NULL : &hg_face_layout;
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool may_have_isolines = hg_outlook_has_settings(outlook) || hg_settings_have(outlook->presets, "edges") ||
                                   hg_settings_have(outlook->command_line, "edges");
    return hg_option_find(hg_isoline_options, option) && !may_have_isolines
               ? "without isolines; use style isolines, or add isoline to --edges"
               : NULL;
}

const struct hg_stage hg_refimg = {
    .name = "refimg",
    .summary = "Adds the important edges, and the reference image in which each is drawn where it shows.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | refimg --crease 30 | buf2png -o reference.png",
    .title = "Edges",
    .topic = "lines",
    .options = HG_TABLES(hg_edge_options, hg_fair_options, hg_surface_options, hg_isoline_options, hg_reference_options,
                         hg_relief_options),
    .needs = HG_LAYOUTS(&hg_graph_layout, &hg_face_layout),
    .reads = HG_LAYOUTS(&hg_stacking_layout, &hg_reading_layout, &hg_marks_layout),
    .makes = HG_LAYOUTS(&hg_important_layout, &hg_reference_layout),
    .can_do_without = can_do_without,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.heeds_only_options = true, .state_size = sizeof(struct refimg_state), .prepare = prepare,
                              .pose = pose, .frame = draw_frame),
};
