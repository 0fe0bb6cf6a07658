/* Looks into the inputs of a front end, for what decides the pipe. */
#ifndef HG_STAGES_PLANNER_PREVIEW_H
#define HG_STAGES_PLANNER_PREVIEW_H

#include "pipeline/stage/outlook.h"

/* What cannot be read is left for the stages to report. The result lives in the arena. */
struct hg_inputs hg_preview_inputs(const char *const *paths, size_t count, struct hg_arena *arena);

#endif
