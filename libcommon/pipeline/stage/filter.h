/*
 * The loop of every stage that reads a stream: it copies all that the stage does not touch, keeps the scene, and
 * hands over one frame at a time.
 */
#ifndef HG_PIPELINE_STAGE_FILTER_H
#define HG_PIPELINE_STAGE_FILTER_H

#include "pipeline/stage/stage.h"

/* All of the main of a stage's program. Returns the exit status. */
int hg_stage_main(int argc, char **argv, const struct hg_stage *stage);

/* The loop alone, over a state that the caller has made. */
bool hg_filter_run(struct hg_command *command, const struct hg_stage *stage, void *state, struct hg_error *error);

/* Gives the context a device, if --backend asks for one. If that cannot open, or later fails, so does the frame. */
void hg_job_open_gl(struct hg_job *job);

#endif
