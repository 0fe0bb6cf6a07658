#include "scene/relief.h"

struct relief_settings {
    bool relief;
};

#define HG_SETTINGS struct relief_settings
const struct hg_option hg_relief_options[] = {
    {HG_OPTION("relief", flag, relief, NULL),
     .help = "give folded paper graded light, soft shadows and thickness, as style origami does"},
    {0},
};
#undef HG_SETTINGS

bool hg_relief_choose(const struct hg_context *context, bool *has_relief, struct hg_error *error)
{
    struct relief_settings settings = {0};
    if (!hg_settings_for_scene(context, hg_relief_options, &settings, error))
        return false;
    *has_relief = settings.relief && context->scene->paper.corner_count > 0;
    return true;
}
