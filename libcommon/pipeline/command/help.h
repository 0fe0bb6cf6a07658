/* What a program says about itself. */
#ifndef HG_PIPELINE_COMMAND_HELP_H
#define HG_PIPELINE_COMMAND_HELP_H

#include "pipeline/command/catalogue.h"

/*
 * Prints --help on standard output: for a front end one screen, and for any other program all its options. `topic` is
 * NULL, or what followed "--help="; an unknown one fails. For the build alone, HANGA_INTERNAL_TABLE in the environment
 * turns the help into lines of fields between tabs, from which man/ makes the manual pages and the completion.
 */
bool hg_help_print(const struct hg_program *program, const struct hg_catalogue *catalogue, const char *topic,
                   struct hg_arena *arena, struct hg_error *error);

#endif
