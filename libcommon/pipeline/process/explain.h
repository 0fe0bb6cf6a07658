/* A pipe as a line for a POSIX shell. */
#ifndef HG_PIPELINE_PROCESS_EXPLAIN_H
#define HG_PIPELINE_PROCESS_EXPLAIN_H

#include "pipeline/process/process.h"

/* Each word reaches its tool unchanged, and none can steer a terminal that shows the line. */
const char *hg_pipe_explain(const struct hg_process *processes, size_t count, struct hg_arena *arena);

#endif
