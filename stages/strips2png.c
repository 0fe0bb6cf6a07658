/* strips2png: ink the strokes over the colours, and write pictures or video. */
#include "formats/image/png_read.h"
#include "formats/image/raster.h"
#include "lines/inking/dashes.h"
#include "lines/inking/gl_keyblock.h"
#include "paint/background.h"
#include "paint/palette.h"
#include "pipeline/stage/outlook.h"

struct strips2png_state {
    struct hg_background background;
    struct hg_brush *brushes;
    const uint32_t *first_levels; /* of their textures, on a device */
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    const struct hg_context *context = &job->context;
    struct strips2png_state *state = job->state;
    state->background.ink.strength = 1;
    state->brushes = hg_brushes_prepare(context, error);
    if (!state->brushes || !hg_settings_for_scene(context, hg_transparency_options, &state->background, error))
        return false;
    if (context->gl)
        state->first_levels =
            hg_gl_brushes_load(context->gl, state->brushes, context->scene->object_count, context->memory, error);
    return !context->gl || state->first_levels;
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct strips2png_state *state = job->state;
    return hg_brushes_pose(&job->context, state->brushes, error);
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

    const struct hg_keyblock block = {&strips, state->brushes, hg_camera_unit(&frame->camera), job->context.threads,
                                      veil};
    struct hg_colour_image colour;
    uint8_t *pixels = hg_background_lay(&state->background, frame, &colour, error);
    struct hg_gl *gl = job->context.gl;
    return pixels &&
           (gl ? hg_gl_keyblock_print(gl, &block, state->first_levels, &colour, pixels, error)
               : hg_keyblock_print(&block, &colour, pixels, error)) &&
           hg_sink_write_image(&job->sink, frame, &colour.image, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool is_ours = hg_tables_find(HG_TABLES(hg_rate_options, hg_raster_options), option);
    return outlook->format == HG_FORMAT_SVG && is_ours && !hg_outlook_takes(outlook, option) ? "on SVG" : NULL;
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
        HG_TABLES(hg_brush_options, hg_hidden_options, hg_palette_options, hg_object_options, hg_transparency_options),
    .takes_machine_options = true,
    .reads = HG_LAYOUTS(&hg_stroke_layout, &hg_colour_layout, &hg_veil_layout),
    .output = HG_FORMAT_PNG,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct strips2png_state), .prepare = prepare, .pose = pose,
                              .frame = ink_frame, .uses_gl = true, .load_image = hg_png_read),
};
