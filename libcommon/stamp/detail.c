#include "stamp/detail.h"

#define HG_SETTINGS struct hg_detail_settings
const struct hg_option hg_detail_options[] = {
    {HG_OPTION("level-of-detail", flag, level_of_detail, "yes"), .per_object = true,
     .help = "fade out the dabs and graftals that a distant object has no room for"},
    {0},
};
#undef HG_SETTINGS
