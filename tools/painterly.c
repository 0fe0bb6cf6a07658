/* painterly: paint the picture over with dabs that are fixed to the surfaces. */
#include "formats/image/png_read.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"
#include "stamp/dabs.h"

struct hg_state {
    struct hg_painter painter;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_painter_prepare(&job->context, &job->state->painter, error);
}

static bool paint_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    return hg_dabs_paint(&job->state->painter, frame, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .frame = paint_frame, .needs_graph = true, .load_image = hg_png_read, .uses_gl = true};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_painterly, run);
}
