/* What .scene files say about the pipe that is to draw them, which has to be known before any stage runs. */
#ifndef HG_FORMATS_SCENE_PREVIEW_H
#define HG_FORMATS_SCENE_PREVIEW_H

#include "pipeline/command/command.h"

/*
 * The valid keys of the [scene] sections in a command's inputs, in order, in its memory. The path of a library is
 * resolved. What cannot be read is left for meshscene to report.
 */
struct hg_setting_list hg_read_direction(struct hg_command *command);

#endif
