/* bufedges: ink the lines that an operator finds in the face buffer. */
#include "lines/inking/brush.h"
#include "lines/pixel/operators.h"
#include "lines/strokes/veil.h"
#include "lines/visibility/hidden.h"
#include "pipeline/stage/outlook.h"
#include "scene/relief.h"

#include <string.h>

struct bufedges_state {
    struct hg_pixel_lines pixel_lines;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct bufedges_state *state = job->state;
    return hg_pixel_lines_prepare(&job->context, &state->pixel_lines, error);
}

static bool ink_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct bufedges_state *state = job->state;
    return hg_pixel_lines_ink(&state->pixel_lines, frame, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool is_about_strokes = hg_tables_find(HG_TABLES(hg_brush_options, hg_hidden_options), option) ||
                                  (strcmp(option, "strokes") == 0 && outlook->wants_strokes);
    const bool has_only_ours = hg_outlook_takes(outlook, hg_operator_options->name) &&
                               !hg_outlook_makes(outlook, &hg_stroke_layout) &&
                               !hg_outlook_makes(outlook, &hg_veil_layout);
    return is_about_strokes && has_only_ours
               ? "on lines that are found in pixels; use --contour-width and --contour-ink, or --style lines"
               : NULL;
}

const struct hg_stage hg_bufedges = {
    .name = "bufedges",
    .summary = "Inks into the colour image the lines that an operator finds in the face buffer.",
    .example =
        "model2mesh examples/models/skiff.obj | meshview | faceid | bufedges --laplacian | strips2png -o contours.png",
    .title = "Pixel Lines",
    .topic = "shading",
    .options = HG_TABLES(hg_operator_options, hg_pixel_line_options, hg_relief_options, hg_background_options,
                         hg_transparency_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_face_layout),
    .reads = HG_LAYOUTS(&hg_stacking_layout, &hg_colour_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout),
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct bufedges_state), .prepare = prepare, .frame = ink_frame),
};
