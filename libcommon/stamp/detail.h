/* Level of detail, which dabs and graftals share. */
#ifndef HG_STAMP_DETAIL_H
#define HG_STAMP_DETAIL_H

#include "base/options.h"

struct hg_detail_settings {
    bool level_of_detail;
};

extern const struct hg_option hg_detail_options[];

#endif
