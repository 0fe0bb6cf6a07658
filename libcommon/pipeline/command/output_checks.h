/* Checks on the names of the files that a command writes. */
#ifndef HG_PIPELINE_COMMAND_OUTPUT_CHECKS_H
#define HG_PIPELINE_COMMAND_OUTPUT_CHECKS_H

#include "pipeline/command/catalogue.h"

/* Fails if a file that is to be written is one of the inputs. Only a stream may take the place of a stream. */
bool hg_refuse_overwriting_input(const struct hg_command *command, const struct hg_catalogue *catalogue,
                                 struct hg_error *error);

/* Warns if the output, which holds a stream, is named as a picture or a model is. */
void hg_warn_of_misnamed_stream(const char *output, const struct hg_error *error);

#endif
