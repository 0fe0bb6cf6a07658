/* A stage that says which of its callbacks are called, and where the first vertex then is. */
#include "pipeline/stage/stage.h"

#include <stdio.h>

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    (void)job, (void)error;
    return fputs("prepare\n", stderr) >= 0;
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    (void)error;
    return fprintf(stderr, "pose@%g\n", job->context.scene->mesh.positions[0].x) > 0;
}

static bool take_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    (void)job, (void)frame, (void)error;
    return fputs("frame\n", stderr) >= 0;
}

const struct hg_stage hg_callbacks = {
    .name = "callbacks",
    .summary = "Lists the calls that it gets.",
    .example = "callbacks drawn.hgs -o same.hgs",
    .callbacks = HG_CALLBACKS(.prepare = prepare, .pose = pose, .frame = take_frame),
};
