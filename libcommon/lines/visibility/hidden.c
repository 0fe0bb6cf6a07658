#include "lines/visibility/hidden.h"

#define HG_SETTINGS struct hg_hidden_settings
const struct hg_option hg_hidden_options[] = {
    {HG_OPTION("hidden", choice, style, "none"), .per_object = true, .choices = HG_CHOICES("none", "dashed", "faint"),
     .help =
         "also draw the lines that are out of sight. A sink dashes those that it gets, unless they are to be faint"},
    {0},
};
#undef HG_SETTINGS
