#include "pipeline/stage/outlook.h"

#include <string.h>

static bool sets(struct hg_setting_list settings, const char *option, const char *word)
{
    for (size_t i = 0; i < settings.count; i++)
        if (strcmp(settings.items[i].name, option) == 0 && strcasestr(settings.items[i].value, word))
            return true;
    return false;
}

bool hg_outlook_may_set(const struct hg_outlook *outlook, const char *option, const char *word)
{
    return outlook->inputs.has_unseen_keys || sets(outlook->command_line, option, word) ||
           sets(outlook->inputs.keys, option, word);
}

bool hg_outlook_presets(const struct hg_outlook *outlook, const char *option, const char *value)
{
    return sets(outlook->presets, option, value);
}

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
