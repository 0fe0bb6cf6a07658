/* graftaldraw: draw the scene's graftals over the colour image. */
#include "graftal/draw.h"
#include "lines/inking/brush.h"
#include "lines/strokes/veil.h"
#include "pipeline/stage/filter.h"

struct graftaldraw_state {
    struct hg_foliage foliage;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct graftaldraw_state *state = job->state;
    /* Every scene file passes through this stage, and most have nothing for it to draw. */
    if (job->context.scene->graftal_count)
        hg_job_open_gl(job);
    return hg_foliage_prepare(&job->context, &state->foliage, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct graftaldraw_state *state = job->state;
    return hg_foliage_pose(&job->context, &state->foliage, error);
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct graftaldraw_state *state = job->state;
    return hg_foliage_draw(&state->foliage, frame, error);
}

/* Wherever there is a stage that places graftals, and a picture to draw them on. */
static enum hg_demand demand(const struct hg_outlook *outlook)
{
    (void)outlook;
    return HG_WANTED_ON_FRAMES;
}

const struct hg_stage hg_graftaldraw = {
    .name = "graftaldraw",
    .summary = "Draws the scene's graftals over the colour image, and notes how much of the strokes they hide.",
    .example = "model2mesh examples/models/squirrel.obj | graftalplace --graftal fur | meshview | faceid | meshshade "
               "--toon | graftaldraw | strips2png -o furry.png",
    .title = "Graftal Detail",
    .topic = "graftals",
    .options = HG_TABLES(hg_detail_options, hg_brush_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_graftal_layout, &hg_face_layout, &hg_colour_layout),
    .reads = HG_LAYOUTS(&hg_graph_layout, &hg_stacking_layout, &hg_stroke_layout),
    .makes = HG_LAYOUTS(&hg_colour_layout, &hg_veil_layout),
    .demand = demand,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct graftaldraw_state), .prepare = prepare, .pose = pose,
                              .frame = draw_frame),
};
