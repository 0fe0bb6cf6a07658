/* Puts a style's pipe together for the inputs, the output and the options that a user gave. */
#ifndef HG_STAGES_PLANNER_PLANNER_H
#define HG_STAGES_PLANNER_PLANNER_H

#include "pipeline/process/process.h"
#include "stages/planner/preview.h"
#include "stages/planner/styles.h"

/*
 * The processes for a command line, with each option given to every stage that takes it. They live in the command's
 * memory. An option that changes nothing gets a warning.
 */
bool hg_plan_pipe(struct hg_command *command, struct hg_inputs inputs, struct hg_pipe *pipe, struct hg_error *error);

/* The style that the inputs choose, or else that `auto` stands for. */
const struct hg_style *hg_inputs_style(const struct hg_inputs *inputs, bool is_plot);

#endif
