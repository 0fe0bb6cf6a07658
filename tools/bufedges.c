/* bufedges: ink the lines that an operator finds in the face buffer. */
#include "lines/pixel/operators.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_pixel_lines pixel_lines;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_pixel_lines_prepare(&job->context, &job->state->pixel_lines, error);
}

static bool ink_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    return hg_pixel_lines_ink(&job->state->pixel_lines, frame, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = ink_frame};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_bufedges, run);
}
