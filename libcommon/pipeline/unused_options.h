/* Warnings about options that a front end was given, and that change nothing in the pipe that it runs. */
#ifndef HG_PIPELINE_UNUSED_OPTIONS_H
#define HG_PIPELINE_UNUSED_OPTIONS_H

#include "pipeline/process/process.h"
#include "pipeline/stage/sink.h"

/* What a pipe is to draw. */
struct hg_outlook {
    const struct hg_pipe *pipe;
    const char *style;
    enum hg_format format;
    bool is_plot;
    bool has_scene; /* an input may bring settings of its own */
};

void hg_warn_of_unused_options(const struct hg_command *command, const struct hg_outlook *outlook,
                               const struct hg_error *error);

#endif
