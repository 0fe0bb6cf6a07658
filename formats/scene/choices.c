#include "formats/scene/choices.h"

#include "graftal/requests.h"

#include <string.h>

const struct hg_option *hg_find_choice(const struct hg_option *style_options, const char *name)
{
    return hg_option_find(strcmp(name, HG_LIBRARY_KEY) == 0 ? hg_placing_options : style_options, name);
}

void hg_add_choices(const struct hg_ini *ini, const struct hg_scene_rules *rules, struct hg_setting_list *choices,
                    struct hg_arena *arena)
{
    struct hg_error left_for_the_reader = {0};
    bool is_about_lines = false;
    struct hg_setting_list own = {0};
    for (size_t s = 0; s < ini->sections.count; s++) {
        const struct hg_ini_section *section = &ini->sections.items[s];
        for (size_t i = 0; strcmp(section->kind, "scene") == 0 && i < section->entries.count; i++) {
            struct hg_setting key = {HG_NONE, section->entries.items[i].key, section->entries.items[i].value};
            const struct hg_option *option = hg_find_choice(rules->style_options, key.name);
            is_about_lines |= hg_tables_find(rules->stroke_tables, key.name) != NULL;
            if (strcmp(key.name, HG_LIBRARY_KEY) == 0)
                key.value = hg_file_relative(&ini->file, key.value, arena);
            if (option && hg_option_check(option, key.value, &left_for_the_reader))
                HG_PUSH(arena, &own, key);
        }
    }

    for (size_t i = 0; i < own.count; i++)
        HG_PUSH(arena, choices, own.items[i]);
    const char *style = hg_settings_value(own, rules->style_options->name);
    if (is_about_lines && !hg_settings_have(own, HG_STROKES_KEY) && (!style || rules->takes_strokes(style)))
        HG_PUSH(arena, choices, (struct hg_setting){HG_NONE, HG_STROKES_KEY, "yes"});
}
