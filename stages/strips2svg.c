/* strips2svg: write the strokes as filled outlines, as centre lines, or as a plot. */
#include "formats/image/png_read.h"
#include "formats/svg/drawing.h"
#include "formats/svg/plot.h"
#include "lines/inking/dashes.h"
#include "lines/strokes/veil.h"
#include "paint/palette.h"
#include "pipeline/stage/outlook.h"

#include <string.h>

struct svg_settings {
    bool centre_lines;
};

#define HG_SETTINGS struct svg_settings
static const struct hg_option options[] = {
    {HG_OPTION("centre-lines", flag, centre_lines, NULL),
     .help = "write each stroke as a plain path, in place of its filled outline"},
    {0},
};
#undef HG_SETTINGS

struct strips2svg_state {
    struct svg_settings settings;
    struct hg_plot_settings plot;
    struct hg_brush *brushes;
    struct hg_pen_rack rack;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    state->plot = (struct hg_plot_settings){0};
    state->brushes = hg_brushes_prepare(&job->context, error);
    return state->brushes && hg_settings_for_scene(&job->context, options, &state->settings, error) &&
           hg_settings_for_scene(&job->context, hg_plot_options, &state->plot, error) &&
           hg_plot_check(&state->plot, error) &&
           (!hg_plot_is_wanted(&state->plot) ||
            hg_pen_rack_prepare(&job->context, state->brushes, &state->rack, error));
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    return hg_brushes_pose(&job->context, state->brushes, error);
}

static bool foresee(struct hg_job *job, const struct hg_frame *frame, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    return hg_plot_check_camera(&state->plot, &frame->camera, error);
}

static void report(const struct hg_plot *plot, const struct hg_frame *frame, const struct hg_error *error)
{
    char place[32] = "";
    if (frame->count > 1)
        snprintf(place, sizeof place, "frame %u: ", frame->number);
    fprintf(error->log, "%s: %sink %.1f mm, travel %.1f mm (unsorted %.1f mm), pen lifts %zu\n", error->program, place,
            plot->figures.ink, plot->figures.travel, plot->unsorted_travel, plot->figures.lifts);
}

/* A pen draws no graftals, so they hide nothing. */
static bool write_plot(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct strips2svg_state *state = job->state;
    struct hg_strokes strokes;
    struct hg_plot plot;
    struct hg_colour_image colour = {.window = {0, 0, (float)frame->camera.width, (float)frame->camera.height}};
    if (!hg_strokes_get(frame, state->rack.scene, &strokes, error) ||
        (hg_frame_has(frame, &hg_colour_layout) && !hg_colour_get(frame, &colour, error)))
        return false;

    const struct hg_plot_source source = {
        .settings = &state->plot,
        .rack = &state->rack,
        .brushes = state->brushes,
        .camera = &frame->camera,
        .strokes = &strokes,
        .window = {{colour.window[0], colour.window[1]}, {colour.window[2], colour.window[3]}},
        .is_animated = frame->count > 1,
    };
    if (!hg_plot_make(&source, &frame->memory, &plot, error) ||
        !hg_sink_write(&job->sink, frame, hg_svg_encode_plot(&plot, &frame->memory), error))
        return false;
    report(&plot, frame, error);
    return true;
}

static bool write_picture(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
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
    if (!hg_strokes_get_over(drawing.colour || drawing.regions, frame, drawing.scene, &strokes, error))
        return false;

    strokes = drawing.strips ? strokes : hg_strokes_cut_faint(&strokes, &frame->memory);
    return hg_arena_ok(&frame->memory, error) &&
           hg_dash_strokes(&strokes, state->brushes, &frame->camera, 0, &frame->memory, error) &&
           hg_veil_cut(frame, &strokes, error) && (!drawing.regions || hg_regions_get(frame, &regions, error)) &&
           (!drawing.colour || hg_colour_get(frame, &colour, error)) &&
           (!drawing.strips ||
            hg_strips_build(&strokes, state->brushes, &frame->camera, &frame->memory, &strips, error)) &&
           hg_sink_write(&job->sink, frame, hg_svg_encode(&drawing, &frame->memory), error);
}

static bool write_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    return hg_plot_is_wanted(&state->plot) ? write_plot(job, frame, error) : write_picture(job, frame, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    if (outlook->format != HG_FORMAT_SVG && hg_tables_find(HG_TABLES(options, hg_plot_options), option))
        return "on pixels; write .svg";
    return outlook->is_plot && strcmp(option, "stroke-width") == 0 ? "on how wide a pen draws; use --pen-width" : NULL;
}

const struct hg_stage hg_strips2svg = {
    .name = "strips2svg",
    .role = HG_SINK,
    .summary = "Writes the strokes as SVG, over the colour image if there is one; or as a page for a pen plotter.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes | "
               "strips2svg --centre-lines -o lines.svg",
    .topic = "plot",
    .options =
        HG_TABLES(options, hg_plot_options, hg_brush_options, hg_hidden_options, hg_palette_options, hg_object_options),
    .reads = HG_LAYOUTS(&hg_stroke_layout, &hg_colour_layout, &hg_region_layout, &hg_veil_layout),
    .output = HG_FORMAT_SVG,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct strips2svg_state), .prepare = prepare, .pose = pose,
                              .foresee = foresee, .frame = write_frame, .load_image = hg_png_read),
};
