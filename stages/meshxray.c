/* meshxray: show every face as a translucent layer. */
#include "paint/base_colour.h"
#include "pipeline/stage/outlook.h"
#include "shade/regions.h"
#include "shade/xray.h"

#include <string.h>

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_xray_prepare(&job->context, job->state, error);
}

static bool paint_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    return hg_xray_paint(job->state, frame, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool is_of_surface = strcmp(option, "back-ink") == 0 || strcmp(option, "model-colours") == 0;
    return is_of_surface && hg_outlook_takes(outlook, hg_xray_options->name) ? "on translucent layers; use --ink"
                                                                             : NULL;
}

const struct hg_stage hg_meshxray = {
    .name = "meshxray",
    .summary = "Adds the colour image, or paints over it: each face as a translucent layer, hidden or not.",
    .example = "oripa2mesh examples/origami/crane.opx | meshview | meshxray --ink rust | strips2png -o layers.png",
    .title = "X-ray",
    .topic = "shading",
    .options = HG_TABLES(hg_xray_options, hg_base_colour_options, hg_background_options, hg_transparency_options),
    .command_options = HG_TABLES(hg_canvas_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_vertex_layout),
    .reads = HG_LAYOUTS(&hg_colour_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout, &hg_region_layout),
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct hg_xray), .prepare = prepare, .frame = paint_frame),
};
