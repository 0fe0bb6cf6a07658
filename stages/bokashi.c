/* bokashi: print the colours. */
#include "formats/image/png_read.h"
#include "formats/text/palette_file.h"
#include "lines/strokes/strokes.h"
#include "mesh/normals.h"
#include "paint/design.h"
#include "paint/shadow_block.h"
#include "pipeline/stage/outlook.h"
#include "raster/shadows.h"
#include "scene/graftals.h"

struct bokashi_state {
    struct hg_press press;
    struct hg_shadow_block shadow_block;
    struct hg_design_settings design;
    struct hg_kept_normals normals;
    bool has_graftals;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct bokashi_state *state = job->state;
    if (!hg_design_settings_read(&job->context, &state->design, error))
        return false;
    state->has_graftals = hg_chunks_find(&job->scene_chunks, hg_planting_layout.tag);
    if (state->has_graftals && state->design.inks.kind == HG_AUTO_INKS)
        state->design.inks.kind = HG_NO_INKS; /* their colours are the user's too */
    return hg_settings_for_scene(&job->context, hg_shadow_block_options, &state->shadow_block, error) &&
           hg_press_prepare(&job->context, &state->press, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct bokashi_state *state = job->state;
    struct hg_reading reading;
    if (!job->has_same_mesh)
        hg_kept_normals_drop(&state->normals);
    return hg_reading_get(&job->scene_chunks, job->context.scene, &reading, error) &&
           hg_blocks_pose(&job->context, reading, &state->normals, &state->press.blocks, error);
}

static bool make_backdrop(struct hg_job *job, const struct hg_frame *frame, struct hg_error *error)
{
    struct bokashi_state *state = job->state;
    return hg_press_make_backdrop(&state->press, &frame->camera, hg_is_cut_in_blocks(&state->design, frame), error);
}

static bool print_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct bokashi_state *state = job->state;
    struct hg_face_buffer faces;
    struct hg_press *press = &state->press;
    if (!hg_faces_get(frame, job->context.scene, &faces, error) || !make_backdrop(job, frame, error))
        return false;

    const bool is_design = press->backdrop.is_clean;

    /* A tile would be drawn over the graftals and the shadows that belong on top of it. */
    const bool leaves_patterns =
        is_design && state->design.is_vector && !hg_frame_has(frame, &hg_shadow_layout) && !state->has_graftals;
    struct hg_laid_block *laid = hg_press_lay(press, frame);
    const struct hg_design design = {
        state->design.inks.text, .patterns = hg_design_leave_patterns(press, laid, leaves_patterns, &frame->memory)};
    hg_chunks_remove(&frame->chunks, hg_design_layout.tag);
    return hg_press_print(press, laid, &faces, frame, error) &&
           hg_shadow_block_print(&state->shadow_block, press->workshop.palette, job->context.scene, frame, error) &&
           (!is_design || hg_design_put(press, &faces.runs, design, frame, error));
}

static void release(struct hg_job *job)
{
    struct bokashi_state *state = job->state;
    hg_press_free(&state->press);
    hg_kept_normals_drop(&state->normals);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    /* Outside a print, a palette gives only the ink of strokes. */
    if (hg_option_find(hg_palette_options, option) && !hg_outlook_makes(outlook, &hg_stroke_layout))
        return "outside style ukiyoe; use --ink and --background";
    return hg_option_find(hg_shadow_block_options, option) && !hg_outlook_makes(outlook, &hg_shadow_layout)
               ? "without --shadows"
               : NULL;
}

const struct hg_stage hg_bokashi = {
    .name = "bokashi",
    .summary = "Adds the colour image: paper, sky, and each object in flat ink, pattern or gradation.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | bokashi --palette hokusai | strips2png -o "
               "colours.png",
    .title = "Colour",
    .topic = "print",
    .options = HG_TABLES(hg_palette_options, hg_inks_options, hg_background_options, hg_backdrop_options,
                         hg_base_colour_options, hg_pattern_options, hg_block_options, hg_gradation_options,
                         hg_shadow_block_options, hg_smooth_options, hg_object_options, hg_transparency_options),
    .command_options = HG_TABLES(hg_vector_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_face_layout),
    .reads = HG_LAYOUTS(&hg_graph_layout, &hg_reading_layout, &hg_shadow_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout, &hg_design_layout),
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct bokashi_state), .prepare = prepare, .pose = pose,
                              .foresee = make_backdrop, .frame = print_frame, .release = release, .uses_gl = true,
                              .load_image = hg_png_read, .load_palette = hg_palette_file_read),
};
