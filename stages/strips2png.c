/* strips2png: ink the strokes over the colours, and write pictures or video. */
#include "blocks/impression.h"
#include "blocks/printer.h"
#include "formats/image/plate_folder.h"
#include "formats/image/png_read.h"
#include "formats/image/raster.h"
#include "formats/text/palette_file.h"
#include "lines/inking/dashes.h"
#include "lines/inking/gl_keyblock.h"
#include "lines/inking/notation.h"
#include "paint/background.h"
#include "paint/palette.h"
#include "pipeline/stage/outlook.h"

#include <string.h>

struct strips2png_state {
    struct hg_background background;
    struct hg_brush *brushes;
    const uint32_t *first_levels; /* of their textures, on a device */
    struct hg_printer printer;
    struct hg_plate_folder folder;
    size_t plates_told; /* how many there were, when that was last said */
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    const struct hg_context *context = &job->context;
    struct strips2png_state *state = job->state;
    state->background.ink.strength = 1;
    state->plates_told = 0;
    state->brushes = hg_brushes_prepare(context, error);
    if (!state->brushes || !hg_settings_for_scene(context, hg_transparency_options, &state->background, error) ||
        !hg_printer_prepare(context, state->brushes, &state->printer, error) ||
        (state->printer.settings.folder && !hg_plate_folder_check(state->printer.settings.folder, error)))
        return false;
    if (context->gl)
        state->first_levels = hg_gl_brushes_load(
            context->gl, state->brushes, context->scene->object_count + HG_CREASE_KINDS, context->memory, error);
    return !context->gl || state->first_levels;
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct strips2png_state *state = job->state;
    return hg_brushes_pose(&job->context, state->brushes, error);
}

static bool foresee(struct hg_job *job, const struct hg_frame *frame, struct hg_error *error)
{
    const struct strips2png_state *state = job->state;
    const double width = hg_picture_sheet(&state->printer.page, &frame->camera).x;
    job->sink.pixels_per_mm = width > 0 ? frame->camera.width / width : 0;
    return !state->printer.settings.folder || job->sink.frames_written == 0 ||
           hg_fail_usage(error, "a folder holds the plates of one picture; choose a frame with --frames or --time");
}

/* A frame's colour image, with what is to be inked over it. */
struct uninked_picture {
    struct hg_keyblock block;
    struct hg_lettering lettering;
    struct hg_colour_image colour;
    uint8_t *pixels;
};

static bool show_plate(struct strips2png_state *state, const struct hg_plates *plates,
                       const struct uninked_picture *picture, struct hg_error *error)
{
    const struct hg_ink_set *set = &plates->separation->set;
    const size_t block = HG_MIN((size_t)plates->settings->shown - 1, set->count);
    if (error->log && state->plates_told != set->count + 1)
        fprintf(error->log, "%s: plate %zu of %zu, %s\n", error->program, block + 1, set->count + 1,
                set->inks[block].name);
    state->plates_told = set->count + 1;
    return hg_impression_of_one(plates, block, &picture->colour.image, picture->pixels, error);
}

static bool print_from_blocks(struct hg_job *job, struct hg_frame *frame, const struct uninked_picture *picture,
                              struct hg_error *error)
{
    struct strips2png_state *state = job->state;
    const struct hg_printer *printer = &state->printer;
    struct hg_block_print print;
    return hg_printer_separate(&job->context, printer, &picture->colour, frame, &print, error) &&
           hg_plates_add_lines(&print.plates, &picture->block, &printer->line_colours, &picture->lettering,
                               &picture->colour, &frame->memory, error) &&
           (!printer->settings.folder ||
            hg_plate_folder_write(&state->folder, &print.plates, &picture->colour, job->sink.pixels_per_mm, error)) &&
           (printer->settings.shown
                ? show_plate(state, &print.plates, picture, error)
                : hg_impression_pull(&print.plates, &print.design, &picture->colour.image, picture->pixels, error));
}

static bool ink_directly(const struct hg_job *job, const struct uninked_picture *picture, struct hg_error *error)
{
    const struct strips2png_state *state = job->state;
    struct hg_gl *gl = job->context.gl;
    return (gl ? hg_gl_keyblock_print(gl, &picture->block, state->first_levels, &picture->colour, picture->pixels,
                                      error)
               : hg_keyblock_print(&picture->block, &picture->colour, picture->pixels, error)) &&
           hg_lettering_print(&picture->lettering, &picture->colour.image, picture->pixels, error);
}

/* So that blocks are chosen for the kinds of crease that there are. */
static void take_crease_colours(struct strips2png_state *state, const struct hg_strokes *strokes, size_t object_count)
{
    struct hg_brush used[HG_CREASE_KINDS] = {0};
    for (size_t i = 0; i < strokes->count; i++) {
        const uint32_t brush = hg_stroke_brush(strokes, i, state->brushes);
        if (brush >= object_count)
            used[brush - object_count] = state->brushes[brush];
    }
    state->printer.line_colours = hg_line_colours_of(used, HG_CREASE_KINDS, state->printer.palette->key);
}

static bool ink_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct strips2png_state *state = job->state;
    struct hg_strokes strokes;
    struct hg_strips strips;
    struct hg_veil veil;
    if (!hg_strokes_get_over(hg_frame_has(frame, &hg_colour_layout), frame, job->context.scene, &strokes, error) ||
        !hg_dash_strokes(&strokes, state->brushes, &frame->camera, 0, &frame->memory, error) ||
        !hg_veil_get(frame, &veil, error) ||
        !hg_strips_build(&strokes, state->brushes, &frame->camera, &frame->memory, &strips, error))
        return false;
    if (hg_strokes_have_creases(&strokes))
        take_crease_colours(state, &strokes, job->context.scene->object_count);

    struct uninked_picture picture = {
        .block = {&strips, state->brushes, hg_camera_unit(&frame->camera), job->context.threads, veil}};
    picture.pixels = hg_background_lay(&state->background, frame, &picture.colour, error);
    return picture.pixels && hg_printer_lettering(&job->context, &state->printer, frame, &picture.lettering, error) &&
           (hg_printer_takes(&state->printer, frame) ? print_from_blocks(job, frame, &picture, error)
                                                     : ink_directly(job, &picture, error)) &&
           hg_sink_write_image(&job->sink, frame, &picture.colour.image, error);
}

static bool finish(struct hg_job *job, struct hg_error *error)
{
    struct strips2png_state *state = job->state;
    return hg_plate_folder_commit(&state->folder, error);
}

static void release(struct hg_job *job)
{
    struct strips2png_state *state = job->state;
    hg_plate_folder_discard(&state->folder);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool is_ours = hg_tables_find(
        HG_TABLES(hg_rate_options, hg_raster_options, hg_plate_options, hg_plate_folder_options), option);
    if (hg_format_is_drawing(outlook->format) && is_ours && !hg_outlook_takes(outlook, option))
        return outlook->format == HG_FORMAT_SVG ? "on SVG" : "on PDF";
    if (strcmp(option, "screen-ruling") == 0 && !hg_outlook_may_set(outlook, "plate-tone", "halftone"))
        return "without --plate-tone halftone";
    if (strcmp(option, "orientation") == 0 && !hg_outlook_may_set(outlook, "page", ""))
        return "without --page";
    return hg_option_find(hg_plate_options, option) && !hg_settings_have(outlook->command_line, "plates")
               ? "without --plates"
               : NULL;
}

const struct hg_stage hg_strips2png = {
    .name = "strips2png",
    .role = HG_SINK,
    .summary = "Inks the strokes over the colour image, or over white, and writes PNG files or Y4M video.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | refimg | edgetrace | linkstrokes | bokashi "
               "| strips2png --stroke-width 4 -o print.png",
    .title = "Strokes",
    .topic = "strokes",
    .options =
        HG_TABLES(hg_brush_options, hg_hidden_options, hg_notation_options, hg_palette_options, hg_object_options,
                  hg_transparency_options, hg_inks_options, hg_printing_options, hg_plate_options, hg_page_options),
    .command_options = HG_TABLES(hg_plate_folder_options),
    .takes_machine_options = true,
    .reads = HG_LAYOUTS(&hg_stroke_layout, &hg_colour_layout, &hg_veil_layout, &hg_design_layout, &hg_lettering_layout),
    .output = HG_FORMAT_PNG,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct strips2png_state), .prepare = prepare, .pose = pose,
                              .foresee = foresee, .frame = ink_frame, .finish = finish, .release = release,
                              .load_palette = hg_palette_file_read, .uses_gl = true, .load_image = hg_png_read),
};
