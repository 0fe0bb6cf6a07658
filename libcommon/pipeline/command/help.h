/* What a program says about itself. */
#ifndef HG_PIPELINE_COMMAND_HELP_H
#define HG_PIPELINE_COMMAND_HELP_H

#include "pipeline/command/catalogue.h"

/*
 * Prints --help on standard output. For the build alone, HANGA_INTERNAL_TABLE in the environment turns that into lines
 * of fields between tabs, from which man/ makes the manual pages and the completion.
 */
void hg_help_print(const struct hg_program *program, const struct hg_catalogue *catalogue, struct hg_arena *arena);

#endif
