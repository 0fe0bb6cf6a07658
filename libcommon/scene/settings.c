#include "scene/settings.h"

#include <fnmatch.h>
#include <string.h>

static bool apply(const struct hg_option *table, const struct hg_setting *setting, void *settings,
                  struct hg_error *error)
{
    const struct hg_option *option = hg_option_find(table, setting->name);
    if (!option || (setting->object != HG_NONE && !option->per_object))
        return true;
    return hg_option_apply(option, setting->value, settings, error) || hg_fail_at(error, "setting '%s'", setting->name);
}

bool hg_settings_for_scene(const struct hg_context *context, const struct hg_option *table, void *settings,
                           struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    hg_options_reset(table, settings);
    for (size_t i = 0; i < context->presets.count; i++)
        if (!apply(table, &context->presets.items[i], settings, error))
            return false;
    for (size_t i = 0; scene && i < scene->setting_count; i++)
        if (scene->settings[i].object == HG_NONE && !apply(table, &scene->settings[i], settings, error))
            return false;
    for (size_t i = 0; i < context->command_line.count; i++)
        if (!apply(table, &context->command_line.items[i], settings, error))
            return false;
    return true;
}

void *hg_settings_for_objects(const struct hg_context *context, const struct hg_option *table, size_t size,
                              struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    char *all = hg_arena_allocate(context->memory, scene->object_count + 1, size, true);
    if (!hg_arena_ok(context->memory, error) || !hg_settings_for_scene(context, table, all, error))
        return NULL;

    for (size_t object = 1; object < scene->object_count; object++)
        memcpy(all + object * size, all, size);
    for (size_t i = 0; i < scene->setting_count; i++) {
        const struct hg_setting *setting = &scene->settings[i];
        if (setting->object != HG_NONE && !apply(table, setting, all + setting->object * size, error))
            return NULL;
    }
    return all;
}

const bool *hg_settings_any_given(const struct hg_context *context, const char *const *names)
{
    const struct hg_scene *scene = context->scene;
    bool *is_given = HG_NEW(context->memory, bool, scene->object_count + 1);
    bool for_all = false;
    for (; is_given && *names; names++) {
        for_all |= hg_settings_have(context->command_line, *names);
        for (const struct hg_setting *setting = scene->settings;
             setting && setting < scene->settings + scene->setting_count; setting++)
            if (strcmp(setting->name, *names) == 0)
                *(setting->object == HG_NONE ? &for_all : &is_given[setting->object]) = true;
    }
    for (size_t i = 0; for_all && i <= scene->object_count; i++)
        is_given[i] = true;
    return is_given;
}

const bool *hg_settings_given(const struct hg_context *context, const char *name)
{
    return hg_settings_any_given(context, HG_CHOICES(name));
}

bool hg_settings_image(const struct hg_context *context, const char *name, struct hg_image *image,
                       struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    for (size_t i = 0; i < scene->image_count; i++) {
        const struct hg_scene_image *stored = &scene->images[i];
        if (strcmp(stored->name, name) == 0) {
            *image = (struct hg_image){stored->size[0], stored->size[1], 4,
                                       scene->image_pixels + (size_t)4 * stored->first_pixel};
            return true;
        }
    }

    /* A stream never makes a stage open a file: only the command line does. */
    for (size_t i = 0; i < context->command_line.count && context->load_image; i++)
        if (strcmp(context->command_line.items[i].value, name) == 0)
            return context->load_image(name, context->memory, image, error);
    return hg_fail(error, "the stream does not carry the image '%s'; make it again with meshscene", name);
}

const char *hg_settings_value(struct hg_setting_list settings, const char *name)
{
    for (size_t i = settings.count; i-- > 0;)
        if (strcmp(settings.items[i].name, name) == 0)
            return settings.items[i].value;
    return NULL;
}

bool hg_settings_mention(struct hg_setting_list settings, const struct hg_option *const *tables)
{
    for (size_t i = 0; i < settings.count; i++)
        if (hg_tables_find(tables, settings.items[i].name))
            return true;
    return false;
}

bool hg_settings_have(struct hg_setting_list settings, const char *name)
{
    return hg_settings_value(settings, name) != NULL;
}

bool hg_scene_sets(const struct hg_scene *scene, const char *name)
{
    for (size_t i = 0; i < scene->setting_count; i++)
        if (strcmp(scene->settings[i].name, name) == 0)
            return true;
    return false;
}

const char *hg_settings_summary(const struct hg_scene *scene, const struct hg_option *const *tables,
                                struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    for (size_t i = 0; i < scene->setting_count; i++) {
        const struct hg_setting *setting = &scene->settings[i];
        if (hg_tables_find(tables, setting->name))
            hg_bytes_format(arena, &text, "%u %s %zu %s\n", setting->object, setting->name, strlen(setting->value),
                            setting->value);
    }
    return hg_bytes_string(arena, &text);
}

bool hg_names_object(const char *pattern, const char *name)
{
    return strcmp(pattern, name) == 0 || fnmatch(pattern, name, FNM_LEADING_DIR) == 0;
}
