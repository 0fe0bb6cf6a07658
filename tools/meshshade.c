/* meshshade: colour each face by its light. */
#include "formats/image/png_read.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"
#include "shade/canvas.h"

struct hg_state {
    struct hg_canvas canvas;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_canvas_prepare(&job->context, &job->state->canvas, error);
}

static bool shade_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    return hg_canvas_paint(&job->state->canvas, frame, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .frame = shade_frame, .needs_graph = true, .uses_gl = true, .load_image = hg_png_read};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_meshshade, run);
}
