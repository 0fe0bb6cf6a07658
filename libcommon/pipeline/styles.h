/* Styles: the pipes that `hanga` assembles. */
#ifndef HG_PIPELINE_STYLES_H
#define HG_PIPELINE_STYLES_H

#include "pipeline/command.h"
#include "pipeline/process.h"

struct hg_style_settings {
    int style;
    bool strokes;
};

extern const struct hg_option hg_style_options[];

/* Whether `strokes` makes a difference to the style of this name. The others always have lines, or never. */
bool hg_style_takes_strokes(const char *name);

struct hg_pipe {
    struct hg_process *items;
    size_t count;
    size_t capacity;
};

#define HG_LIBRARY_KEY "graftal-library"

/* The option behind a key of [scene] that is for the front end, and does not go into the stream; else NULL. */
const struct hg_option *hg_direction_option(const char *name);

/*
 * The processes for a command line, with each option given to every stage that takes it. `direction` has the keys of
 * the inputs' [scene] sections. If the style is the one that they name, they overrule its presets.
 */
bool hg_style_pipe(struct hg_command *command, struct hg_setting_list direction, struct hg_pipe *pipe,
                   struct hg_error *error);

#endif
