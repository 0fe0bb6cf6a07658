/* Styles: the pipes that `hanga` assembles. */
#ifndef HG_PIPELINE_STYLES_H
#define HG_PIPELINE_STYLES_H

#include "pipeline/command.h"
#include "pipeline/process.h"

struct hg_style_settings {
    int style;
    bool strokes, explain;
};

extern const struct hg_option hg_style_options[];

struct hg_pipe {
    struct hg_process *items;
    size_t count;
    size_t capacity;
};

/* The processes for a command line, with each option given to every stage that takes it. */
bool hg_style_pipe(struct hg_command *command, struct hg_pipe *pipe, struct hg_error *error);

#endif
