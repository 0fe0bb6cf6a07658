/* meshshade: colour each face by its light. */
#include "formats/image/decode.h"
#include "formats/image/png_read.h"
#include "mesh/normals.h"
#include "pipeline/stage/outlook.h"
#include "raster/shadows.h"
#include "scene/relief.h"
#include "shade/canvas.h"
#include "shade/regions.h"

#include <string.h>

struct meshshade_state {
    struct hg_canvas canvas;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct meshshade_state *state = job->state;
    return hg_canvas_prepare(&job->context, &state->canvas, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct meshshade_state *state = job->state;
    return hg_solid_pose(&job->context, &state->canvas.solid, error) &&
           hg_folded_pose(&job->context, &state->canvas.folded, error);
}

static bool shade_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshshade_state *state = job->state;
    return hg_canvas_paint(&state->canvas, frame, error);
}

/* Of the shaders, only that for paper prints a pattern. A colour block, which has --pattern-size, does too. */
static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const char *preset = hg_settings_value(outlook->presets, "shader");
    const bool may_shade_paper = hg_outlook_has_settings(outlook) ||
                                 hg_settings_have(outlook->command_line, "shader") ||
                                 (preset && hg_option_choice_index(hg_shader_options, preset) == HG_SHADER_PAPER);
    return strcmp(option, "pattern") == 0 && !may_shade_paper && !hg_outlook_takes(outlook, "pattern-size")
               ? "outside styles ukiyoe and origami"
               : NULL;
}

const struct hg_stage hg_meshshade = {
    .name = "meshshade",
    .summary = "Adds the colour image, or paints over it: each face in its colour, shaded by the light.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | meshshade --toon --ink ochre --outline 6 | "
               "strips2png -o cartoon.png",
    .title = "Shading",
    .topic = "shading",
    .options = HG_TABLES(hg_shader_options, hg_base_colour_options, hg_pattern_options, hg_smooth_options,
                         hg_solid_options, hg_folded_options, hg_relief_options, hg_hull_options, hg_background_options,
                         hg_transparency_options),
    .command_options = HG_TABLES(hg_canvas_options),
    .own_options = hg_shader_flags,
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_face_layout),
    .reads = HG_LAYOUTS(&hg_graph_layout, &hg_stacking_layout, &hg_shadow_layout, &hg_colour_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout, &hg_region_layout),
    .why_unused = why_unused,
    .callbacks =
        HG_CALLBACKS(.state_size = sizeof(struct meshshade_state), .prepare = prepare, .pose = pose,
                     .frame = shade_frame, .uses_gl = true, .load_image = hg_png_read, .decode_image = hg_image_decode),
};
