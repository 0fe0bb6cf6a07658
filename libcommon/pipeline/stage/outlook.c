#include "pipeline/stage/outlook.h"

bool hg_outlook_makes(const struct hg_outlook *outlook, const struct hg_layout *layout)
{
    for (size_t i = 0; i < outlook->stages.count; i++)
        if (hg_layouts_have(outlook->stages.items[i]->makes, layout->tag))
            return true;
    return false;
}

bool hg_outlook_takes(const struct hg_outlook *outlook, const char *option)
{
    for (size_t i = 0; i < outlook->stages.count; i++)
        if (hg_stage_option(outlook->stages.items[i], option))
            return true;
    return false;
}
