/* painterly: paint the picture over with dabs that are fixed to the surfaces. */
#include "formats/image/png_read.h"
#include "pipeline/stage/stage.h"
#include "raster/faces.h"
#include "raster/image.h"
#include "scene/anchor.h"
#include "stamp/dabs.h"
#include "stamp/detail.h"

struct painterly_state {
    struct hg_painter painter;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct painterly_state *state = job->state;
    return hg_painter_prepare(&job->context, &state->painter, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct painterly_state *state = job->state;
    return hg_painter_pose(&job->context, &state->painter, error);
}

static bool paint_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct painterly_state *state = job->state;
    return hg_dabs_paint(&state->painter, frame, error);
}

const struct hg_stage hg_painterly = {
    .name = "painterly",
    .summary = "Paints the colour image over, in its own colours, with dabs that are fixed to the surfaces.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | meshshade | painterly --brush flat | "
               "strips2png -o painting.png",
    .title = "Dabs",
    .topic = "painting",
    .options = HG_TABLES(hg_dab_options, hg_painting_options, hg_detail_options, hg_object_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_graph_layout, &hg_face_layout, &hg_colour_layout),
    .reads = HG_LAYOUTS(&hg_stacking_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout),
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct painterly_state), .prepare = prepare, .pose = pose,
                              .frame = paint_frame, .uses_gl = true, .load_image = hg_png_read),
};
