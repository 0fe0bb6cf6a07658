/* Hidden lines: whether they are drawn, which the tracer needs to know, and how, which is for the sinks. */
#ifndef HG_LINES_VISIBILITY_HIDDEN_H
#define HG_LINES_VISIBILITY_HIDDEN_H

#include "base/options.h"

enum hg_hidden_style { HG_HIDDEN_NONE, HG_HIDDEN_DASHED, HG_HIDDEN_FAINT };

struct hg_hidden_settings {
    int style;
};

extern const struct hg_option hg_hidden_options[];

#endif
