/* Builds the window, and runs it until it is closed. */
#ifndef HG_WINDOW_WINDOW_H
#define HG_WINDOW_WINDOW_H

#include "pipeline/command/command.h"

extern const struct hg_option hg_window_options[];

/* Fails at once if there is no display. Trouble with a file or a stage is shown in the window, and is no failure. */
bool hg_window_run(struct hg_command *command, struct hg_error *error);

#endif
