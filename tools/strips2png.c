/* strips2png: ink the strokes over the colours, and write pictures or video. */
#include "formats/image/png_read.h"
#include "formats/image/raster.h"
#include "lines/inking/dashes.h"
#include "lines/inking/gl_keyblock.h"
#include "paint/background.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_sink sink;
    struct hg_background background;
    const struct hg_brush *brushes;
    const uint32_t *first_levels; /* of their textures, on a device */
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    const struct hg_context *context = &job->context;
    struct hg_state *state = job->state;
    state->brushes = hg_brushes_prepare(context, error);
    if (!state->brushes || !hg_settings_for_scene(context, hg_transparency_options, &state->background, error))
        return false;
    if (context->gl)
        state->first_levels =
            hg_gl_brushes_load(context->gl, state->brushes, context->scene->object_count, context->memory, error);
    return !context->gl || state->first_levels;
}

static bool ink_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_state *state = job->state;
    struct hg_strokes strokes;
    struct hg_strips strips;
    struct hg_veil veil;
    if (!hg_strokes_get_over(hg_frame_has(frame, &hg_colour_layout), frame, job->context.scene, &strokes, error) ||
        !hg_dash_strokes(&strokes, state->brushes, &frame->camera, &frame->memory, error) ||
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
           hg_sink_write_image(&state->sink, frame, &colour.image, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .frame = ink_frame, .load_image = hg_png_read, .uses_gl = true};
    struct hg_state state = {.background.ink.strength = 1};
    const bool ok =
        hg_sink_open(&state.sink, command, HG_FORMAT_PNG, error) && hg_filter_run(command, &filter, &state, error);
    return hg_sink_close(&state.sink, ok, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_strips2png, run);
}
