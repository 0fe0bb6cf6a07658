/* strips2svg: write the strokes as filled outlines or as centre lines. */
#include "formats/png.h"
#include "formats/svg.h"
#include "pipeline/filter.h"
#include "pipeline/programs.h"
#include "pipeline/sink.h"

struct hg_state {
    struct hg_sink sink;
    struct hg_svg_settings settings;
    const struct hg_brush *brushes;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    job->state->brushes = hg_brushes_prepare(&job->context, error);
    return job->state->brushes && hg_settings_for_scene(&job->context, hg_svg_options, &job->state->settings, error);
}

static bool write_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_state *state = job->state;
    struct hg_colour_image colour;
    struct hg_regions regions;
    struct hg_strokes strokes;
    struct hg_strips strips;
    const struct hg_svg_drawing drawing = {
        .scene = job->context.scene,
        .camera = &frame->camera,
        .brushes = state->brushes,
        .colour = hg_frame_has(frame, &hg_colour_layout) ? &colour : NULL,
        .regions = hg_frame_has(frame, &hg_region_layout) ? &regions : NULL,
        .strokes = &strokes,
        .strips = state->settings.centre_lines ? NULL : &strips,
    };
    return hg_strokes_get_over(drawing.colour || drawing.regions, frame, drawing.scene, &strokes, error) &&
           (!drawing.regions || hg_regions_get(frame, &regions, error)) &&
           (!drawing.colour || hg_colour_get(frame, &colour, error)) &&
           (!drawing.strips ||
            hg_strips_build(&strokes, state->brushes, &frame->camera, &frame->memory, &strips, error)) &&
           hg_sink_write(&state->sink, frame, hg_svg_encode(&drawing, &frame->memory), error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = write_frame, .load_image = hg_png_read};
    struct hg_state state = {0};
    const bool ok =
        hg_sink_open(&state.sink, command, HG_FORMAT_SVG, error) && hg_filter_run(command, &filter, &state, error);
    return hg_sink_close(&state.sink, ok, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_strips2svg, run);
}
