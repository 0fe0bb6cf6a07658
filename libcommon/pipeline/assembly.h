/* Puts a style's pipe together for the inputs, the output and the options that a user gave. */
#ifndef HG_PIPELINE_ASSEMBLY_H
#define HG_PIPELINE_ASSEMBLY_H

#include "pipeline/process/process.h"
#include "pipeline/styles.h"

/*
 * The processes for a command line, with each option given to every stage that takes it. They live in the command's
 * memory. `direction` has the keys of the inputs' [scene] sections. If the style is the one that they name, they
 * overrule its presets.
 */
bool hg_style_pipe(struct hg_command *command, struct hg_setting_list direction, struct hg_pipe *pipe,
                   struct hg_error *error);

#endif
