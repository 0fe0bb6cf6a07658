/* Runs processes as one pipe, and tells how it went. */
#ifndef HG_PIPELINE_PROCESS_PIPE_H
#define HG_PIPELINE_PROCESS_PIPE_H

#include "pipeline/process/process.h"

/*
 * Judges processes that have ended. A stage that exits with a failure has said why. One that is killed has not, and nor
 * need a command of the user's have.
 */
bool hg_processes_judge(const struct hg_process *processes, size_t count, struct hg_error *error);

/* From standard input to standard output. As soon as one process fails, the rest are ended. */
bool hg_pipe_run(struct hg_process *processes, size_t count, struct hg_arena *arena, struct hg_error *error);

#endif
