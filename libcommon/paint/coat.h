/* What an object is covered with, whichever stage colours it. */
#ifndef HG_PAINT_COAT_H
#define HG_PAINT_COAT_H

#include "paint/ink.h"

struct hg_coat_settings {
    struct hg_ink ink, back_ink, pattern_ink;
    const char *pattern;
};

extern const struct hg_option hg_coat_options[];

#endif
