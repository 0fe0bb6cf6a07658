#include "blocks/printer.h"

#include "base/noise.h"

bool hg_printer_prepare(const struct hg_context *context, const struct hg_brush *brushes, struct hg_printer *printer,
                        struct hg_error *error)
{
    *printer = (struct hg_printer){.palette = hg_palette_choose(context, error)};
    if (!printer->palette)
        return false;
    printer->line_colours = hg_line_colours_of(brushes, context->scene->object_count, printer->palette->key);
    return hg_design_settings_read(context, &printer->wishes, error) &&
           hg_plot_settings_read(context, &printer->page, error) &&
           hg_settings_for_scene(context, hg_printing_options, &printer->settings, error) &&
           hg_settings_for_scene(context, hg_plate_options, &printer->settings, error) &&
           hg_settings_for_scene(&(struct hg_context){.command_line = context->command_line}, hg_plate_folder_options,
                                 &printer->settings, error);
}

bool hg_printer_takes(const struct hg_printer *printer, const struct hg_frame *frame)
{
    return hg_frame_has(frame, &hg_design_layout) || printer->wishes.inks.kind > HG_AUTO_INKS ||
           printer->settings.folder || printer->settings.shown;
}

/* Its outer edge wavers, as a cut one does. */
static struct hg_loops cut_border(const struct hg_design *design, struct hg_extent window, double unit,
                                  struct hg_arena *arena)
{
    enum { STEPS = 100 };
    static const struct hg_vec2 outward[4] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    const struct hg_vec2 corners[4] = {
        window.low, {window.high.x, window.low.y}, window.high, {window.low.x, window.high.y}};
    struct hg_loops loops = {0};
    for (int i = 0; i < 4 * STEPS; i++) {
        const int side = i / STEPS;
        const double share = (double)(i % STEPS) / STEPS;
        const struct hg_vec2 point = hg_lerp2(corners[side], corners[(side + 1) % 4], share);
        const double waver =
            hg_noise_2d(design->seed, point.x / (HG_BORDER_WAVER * unit), point.y / (HG_BORDER_WAVER * unit));
        HG_PUSH(arena, &loops.points,
                hg_add2(point, hg_scale2(hg_lerp2(outward[side], outward[(side + 1) % 4], share),
                                         design->border * (1 + 0.3 * waver))));
    }
    hg_loops_close(&loops, arena);
    hg_loops_add_box(&loops, window, true, arena);
    return loops;
}

bool hg_printer_lettering(const struct hg_context *context, const struct hg_printer *printer, struct hg_frame *frame,
                          struct hg_lettering *lettering, struct hg_error *error)
{
    struct hg_design design;
    struct hg_colour_image colour;
    if (!hg_lettering_get(frame, lettering, error) || !hg_design_get(frame, context->scene, &design, error))
        return false;
    if (design.border == 0 || !hg_frame_has(frame, &hg_colour_layout))
        return true;
    if (!hg_colour_get(frame, &colour, error))
        return false;

    const struct hg_loops border =
        cut_border(&design, hg_colour_window(&colour), hg_camera_unit(&frame->camera), &frame->memory);
    HG_PUSH(&frame->memory, lettering, (struct hg_filled_loops){border, printer->palette->key});
    return hg_arena_ok(&frame->memory, error);
}

static double pixels_per_mm(const struct hg_printer *printer, const struct hg_camera *camera)
{
    const double width = hg_picture_sheet(&printer->page, camera).x;
    return width > 0 ? camera->width / width : 1000 * hg_camera_unit(camera) / HG_OBAN_SIDE;
}

static void warn_of_limits(const struct hg_context *context, const struct hg_printer *printer,
                           const struct hg_frame *frame, vec3s paper, const struct hg_error *log)
{
    const double finest = pixels_per_mm(printer, &frame->camera) * HG_MM_PER_INCH / HG_LEAST_DOT_CELL;
    if (frame->number > 0)
        return;
    if (glms_vec3_max(paper) < HG_LIGHT_PAPER)
        hg_warn(log, "ink only darkens, so all that is lighter than this paper is left bare; use a lighter --paper");
    if (printer->settings.tone == HG_HALFTONE && printer->settings.ruling > finest &&
        hg_settings_have(context->command_line, "screen-ruling"))
        hg_warn(log,
                "the picture has too few pixels for that screen, so it has %.0f rows to the inch; give a higher --dpi",
                finest);
}

bool hg_printer_separate(const struct hg_context *context, const struct hg_printer *printer,
                         const struct hg_colour_image *colour, struct hg_frame *frame, struct hg_block_print *print,
                         struct hg_error *error)
{
    struct hg_design_settings wishes = printer->wishes;
    if (!hg_design_get(frame, context->scene, &print->design, error))
        return false;
    if (!print->design.runs.rows && colour->window[0] > 0)
        return hg_fail(
            error, "the print's paper and grain would be cut into its blocks; give bokashi --inks all, or a number");
    if (wishes.inks.kind <= HG_AUTO_INKS &&
        !hg_option_apply(hg_inks_options, print->design.inks ? print->design.inks : "all", &wishes, error))
        return false;

    warn_of_limits(context, printer, frame, print->design.paper, error);
    const struct hg_separator separator = {
        .scene = context->scene,
        .image = &colour->image,
        .design = &print->design,
        .request = &wishes.inks,
        .palette = printer->palette,
        .line_colours = printer->line_colours.colours,
        .line_colour_count = printer->line_colours.count,
        .is_solid = printer->settings.tone == HG_SOLID,
        .is_animated = frame->count > 1,
        .threads = context->threads,
    };

    print->separation = hg_separate(&separator, &frame->memory);
    print->plates = (struct hg_plates){&print->separation, &printer->settings, pixels_per_mm(printer, &frame->camera),
                                       .threads = context->threads};
    return hg_arena_ok(&frame->memory, error);
}
