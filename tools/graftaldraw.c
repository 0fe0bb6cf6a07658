/* graftaldraw: draw the scene's graftals over the colour image. */
#include "graftal/draw.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_foliage foliage;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    /* Every scene file passes through this stage, and most have nothing for it to draw. */
    if (job->context.scene->graftal_count)
        hg_job_open_gl(job);
    return hg_foliage_prepare(&job->context, &job->state->foliage, error);
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    return hg_foliage_draw(&job->state->foliage, frame, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = draw_frame, .needs_graph = true};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_graftaldraw, run);
}
