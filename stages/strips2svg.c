/* strips2svg: write the strokes as filled outlines, as centre lines, or as a plot, in SVG or PDF. */
#include "blocks/impression.h"
#include "blocks/line_art.h"
#include "blocks/vectors.h"
#include "formats/diagram/svg.h"
#include "formats/image/png_read.h"
#include "formats/pdf/page.h"
#include "formats/svg/drawing.h"
#include "formats/svg/layers.h"
#include "formats/svg/plot.h"
#include "formats/text/palette_file.h"
#include "lines/inking/dashes.h"
#include "lines/inking/notation.h"
#include "lines/strokes/veil.h"
#include "paint/palette.h"
#include "pipeline/stage/outlook.h"

#include <string.h>

/* Of a pixel. */
enum { DECIMALS = 2 };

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
    struct hg_printer printer;
    struct hg_brush *brushes;
    struct hg_pen_rack rack;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    state->brushes = hg_brushes_prepare(&job->context, error);
    return state->brushes && hg_settings_for_scene(&job->context, options, &state->settings, error) &&
           hg_printer_prepare(&job->context, state->brushes, &state->printer, error) &&
           hg_plot_check(&state->printer.page, error) &&
           (!hg_plot_is_wanted(&state->printer.page) ||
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
    return hg_plot_check_camera(&state->printer.page, &frame->camera, error);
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
        !hg_lettering_add_to_strokes(frame, &strokes, error) ||
        (hg_frame_has(frame, &hg_colour_layout) && !hg_colour_get(frame, &colour, error)))
        return false;

    const struct hg_plot_source source = {
        .settings = &state->printer.page,
        .rack = &state->rack,
        .brushes = state->brushes,
        .camera = &frame->camera,
        .strokes = &strokes,
        .window = hg_colour_window(&colour),
        .is_animated = frame->count > 1,
    };
    if (!hg_plot_make(&source, &frame->memory, &plot, error))
        return false;

    const bool is_pdf = job->sink.format == HG_FORMAT_PDF;
    const struct hg_artwork artwork = is_pdf ? hg_artwork_of_plot(&plot, &frame->memory) : (struct hg_artwork){0};
    if (!hg_sink_write(&job->sink, frame,
                       is_pdf ? hg_pdf_encode(&artwork, &frame->memory) : hg_svg_encode_plot(&plot, &frame->memory),
                       error))
        return false;
    report(&plot, frame, error);
    return true;
}

/* A design that is to be embedded is first printed on its paper. */
static bool print_colours(const struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct strips2svg_state *state = job->state;
    struct hg_colour_image colour;
    struct hg_block_print print;
    uint8_t *pixels = hg_colour_edit(frame, &colour, error);
    return pixels && hg_printer_separate(&job->context, &state->printer, &colour, frame, &print, error) &&
           hg_impression_pull(&print.plates, &print.design, &colour.image, pixels, error);
}

static bool write_artwork(struct hg_job *job, struct hg_frame *frame, const struct hg_svg_drawing *drawing,
                          bool is_traced, struct hg_error *error)
{
    const struct strips2svg_state *state = job->state;
    const struct hg_plot_settings *page = &state->printer.page;
    const struct hg_vec2 size = {frame->camera.width, frame->camera.height};
    const struct hg_extent window =
        drawing->colour ? hg_colour_window(drawing->colour) : (struct hg_extent){{0, 0}, size};
    struct hg_artwork artwork = {size,
                                 page->page.size.width > 0 ? hg_page_turned(&page->page, size.x > size.y)
                                                           : hg_picture_sheet(page, &frame->camera),
                                 window, DECIMALS,
                                 .picture = drawing->colour && !is_traced ? &drawing->colour->image : NULL};
    struct hg_context context = job->context;
    struct hg_block_print print;
    context.memory = &frame->memory;
    if (drawing->regions)
        return hg_fail_usage(error, "the stream's regions are for plain SVG; leave --regions out of meshshade");
    if (is_traced && !(hg_printer_separate(&context, &state->printer, drawing->colour, frame, &print, error) &&
                       hg_artwork_add_blocks(&context, &print, &artwork, error)))
        return false;

    hg_artwork_add_lines(&(struct hg_line_art){&frame->camera, state->brushes, drawing->strokes, drawing->strips,
                                               drawing->lettering, is_traced ? &print.separation.set : NULL,
                                               &state->printer.line_colours},
                         &artwork, &frame->memory);
    return hg_arena_ok(&frame->memory, error) &&
           hg_sink_write(
               &job->sink, frame,
               (job->sink.format == HG_FORMAT_PDF ? hg_pdf_encode : hg_svg_encode_artwork)(&artwork, &frame->memory),
               error);
}

static bool write_drawing(struct hg_job *job, struct hg_frame *frame, const struct hg_svg_drawing *drawing,
                          struct hg_error *error)
{
    const struct strips2svg_state *state = job->state;
    const bool is_pdf = job->sink.format == HG_FORMAT_PDF;
    const bool has_blocks = drawing->colour && hg_printer_takes(&state->printer, frame);
    const bool is_traced = drawing->colour && (state->printer.wishes.is_vector || (is_pdf && has_blocks));
    if (has_blocks && !is_traced && !print_colours(job, frame, error))
        return false;
    if (is_traced || is_pdf)
        return write_artwork(job, frame, drawing, is_traced, error);

    return hg_sink_write(
        &job->sink, frame,
        (hg_drawing_is_diagram(drawing) ? hg_svg_encode_diagram : hg_svg_encode)(drawing, &frame->memory), error);
}

static bool write_picture(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    struct hg_colour_image colour;
    struct hg_regions regions;
    struct hg_strokes strokes;
    struct hg_strips strips;
    struct hg_lettering lettering;
    struct hg_svg_drawing drawing = {
        .scene = job->context.scene,
        .camera = &frame->camera,
        .brushes = state->brushes,
        .colour = hg_frame_has(frame, &hg_colour_layout) ? &colour : NULL,
        .regions = hg_frame_has(frame, &hg_region_layout) ? &regions : NULL,
        .strokes = &strokes,
        .lettering = &lettering,
    };
    if (!hg_strokes_get_over(drawing.colour || drawing.regions, frame, drawing.scene, &strokes, error))
        return false;

    drawing.strips = state->settings.centre_lines || hg_strokes_have_creases(&strokes) ? NULL : &strips;
    strokes = drawing.strips ? strokes : hg_strokes_cut_faint(&strokes, &frame->memory);
    return hg_arena_ok(&frame->memory, error) &&
           hg_dash_strokes(&strokes, state->brushes, &frame->camera, 0, &frame->memory, error) &&
           hg_veil_cut(frame, &strokes, error) && (!drawing.regions || hg_regions_get(frame, &regions, error)) &&
           (!drawing.colour || hg_colour_get(frame, &colour, error)) &&
           (!drawing.strips ||
            hg_strips_build(&strokes, state->brushes, &frame->camera, &frame->memory, &strips, error)) &&
           hg_printer_lettering(&job->context, &state->printer, frame, &lettering, error) &&
           write_drawing(job, frame, &drawing, error);
}

/* A page makes a plot, but for a picture in PDF or in vector colour, whose sheet it is. */
static bool write_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct strips2svg_state *state = job->state;
    const struct hg_plot_settings *page = &state->printer.page;
    const bool is_on_sheet = (job->sink.format == HG_FORMAT_PDF || state->printer.wishes.is_vector) &&
                             hg_frame_has(frame, &hg_colour_layout);
    return (is_on_sheet ? hg_plot_is_for_pen(page) : hg_plot_is_wanted(page)) ? write_plot(job, frame, error)
                                                                              : write_picture(job, frame, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const struct hg_setting_list given = outlook->command_line;
    const bool is_for_pixels = hg_option_find(hg_printing_options, option) &&
                               (strcmp(option, "plate-tone") != 0 || hg_outlook_may_set(outlook, option, "halftone"));
    if (outlook->is_vector && is_for_pixels)
        return "on vector colour; write .png";
    if (strcmp(option, "page-margin") == 0 && !outlook->is_plot && hg_settings_have(given, "page") &&
        hg_outlook_makes(outlook, &hg_colour_layout))
        return "on a picture; a print has --margin";
    if (!hg_format_is_drawing(outlook->format) &&
        hg_tables_find(HG_TABLES(options, hg_plot_options, hg_vector_options), option))
        return "on pixels; write .svg";
    return outlook->is_plot && strcmp(option, "stroke-width") == 0 ? "on how wide a pen draws; use --pen-width" : NULL;
}

const struct hg_stage hg_strips2svg = {
    .name = "strips2svg",
    .role = HG_SINK,
    .summary =
        "Writes SVG or PDF: the strokes over the colours, which are embedded or made shapes; or a pen plotter's page.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes | "
               "strips2svg --centre-lines -o lines.svg",
    .topic = "plot",
    .options =
        HG_TABLES(options, hg_page_options, hg_plot_options, hg_inks_options, hg_printing_options, hg_brush_options,
                  hg_hidden_options, hg_notation_options, hg_palette_options, hg_object_options),
    .command_options = HG_TABLES(hg_vector_options),
    .reads = HG_LAYOUTS(&hg_stroke_layout, &hg_colour_layout, &hg_region_layout, &hg_veil_layout, &hg_design_layout,
                        &hg_lettering_layout),
    .output = HG_FORMAT_SVG,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct strips2svg_state), .prepare = prepare, .pose = pose,
                              .foresee = foresee, .frame = write_frame, .load_image = hg_png_read,
                              .load_palette = hg_palette_file_read),
};
