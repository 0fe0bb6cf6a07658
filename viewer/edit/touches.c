#include "viewer/edit/touches.h"

#include "formats/text/ini.h"
#include "paint/base_colour.h"
#include "viewer/edit/document.h"

#include <string.h>

struct sorter {
    const struct hg_pipe *loading;
    struct hg_ini ini;
    bool draws_areas;    /* it has lines between the areas of a texture, which an ink does away with */
    size_t last_setter;  /* the line of the last [input] that may bring settings, which overrule those before it */
    struct hg_names set; /* the keys that are no touch somewhere. They are none anywhere, to keep their order */
};

/* meshareas asks only whether there is an ink, to save itself the areas that it would cover. */
static bool is_loaded_with(const struct sorter *sorter, const struct hg_ini_entry *entry)
{
    const bool covers_areas = (strcmp(entry->key, "ink") == 0 || strcmp(entry->key, "back-ink") == 0) &&
                              !sorter->draws_areas && !strcasestr(entry->value, "auto");
    for (size_t i = 0; i < sorter->loading->count; i++) {
        const struct hg_stage *stage = hg_stage_named(sorter->loading->items[i].words.items[0]);
        if (hg_stage_option(stage, entry->key) && !(stage == &hg_meshareas && covers_areas))
            return true;
    }
    return false;
}

static bool is_for_settings(const struct hg_ini_section *section)
{
    return strcmp(section->kind, "scene") == 0 || strcmp(section->kind, "object") == 0;
}

/* What meshscene would refuse is left for it to tell. Inks of materials add up, where other keys replace each other. */
static bool may_be_touch(const struct sorter *sorter, const struct hg_ini_section *section,
                         const struct hg_ini_entry *entry)
{
    const struct hg_option *option = hg_scene_option(entry->key);
    const bool fits =
        strcmp(section->kind, "scene") == 0 ? entry->line > sorter->last_setter : option && option->per_object;
    return option && fits && !hg_key_is_path(entry->key, entry->value) &&
           strcmp(entry->key, HG_MATERIAL_INK_KEY) != 0 && !is_loaded_with(sorter, entry) &&
           hg_option_check(option, entry->value, &(struct hg_error){0});
}

static void survey(struct sorter *sorter)
{
    for (size_t s = 0; s < sorter->ini.sections.count; s++) {
        const struct hg_ini_section *section = &sorter->ini.sections.items[s];
        for (size_t i = 0; i < section->entries.count; i++) {
            const struct hg_ini_entry *entry = &section->entries.items[i];
            const bool names_input = strcmp(section->kind, "input") == 0 && strcmp(entry->key, "file") == 0;
            if (names_input && hg_source_of(entry->value) != &hg_model2mesh)
                sorter->last_setter = entry->line;
            sorter->draws_areas |= strcmp(entry->key, "edges") == 0 && strstr(entry->value, "colour");
        }
    }
}

struct hg_touches hg_touches_find(const char *text, const struct hg_pipe *loading, const struct hg_pipe *drawing,
                                  struct hg_arena *arena)
{
    struct sorter sorter = {loading, .draws_areas = hg_pipe_find(drawing, hg_meshhatch.name)};
    struct hg_touches touches = {0};
    struct hg_bytes bytes = {0};
    hg_bytes_text(arena, &bytes, text);
    if (!hg_ini_parse((struct hg_file){.name = "", .bytes = bytes}, arena, &sorter.ini, &(struct hg_error){0}))
        return touches;
    survey(&sorter);

    const struct hg_ini_section *sections = sorter.ini.sections.items;
    for (size_t s = 0; s < sorter.ini.sections.count; s++)
        for (size_t i = 0; i < sections[s].entries.count && is_for_settings(&sections[s]); i++)
            if (!may_be_touch(&sorter, &sections[s], &sections[s].entries.items[i]))
                hg_names_add(&sorter.set, sections[s].entries.items[i].key, arena);

    struct hg_bytes rest = {0};
    for (const struct hg_ini_section *section = sections; section && section < sections + sorter.ini.sections.count;
         section++) {
        const char *objects = strcmp(section->kind, "object") == 0 ? section->name : NULL;
        const size_t touches_before = touches.list.count;
        for (size_t i = 0; i < section->entries.count; i++) {
            const struct hg_ini_entry *entry = &section->entries.items[i];
            if (is_for_settings(section) && hg_names_find(&sorter.set, entry->key) == HG_NONE)
                HG_PUSH(arena, &touches.list, (struct hg_finishing_touch){objects, entry->key, entry->value});
            else
                hg_bytes_format(arena, &rest, "%s = %s\n", entry->key, entry->value);
        }
        if (section->entries.count == 0 || touches.list.count - touches_before < section->entries.count)
            hg_bytes_format(arena, &rest, "[%s %s]\n", section->kind, section->name);
    }
    touches.rest = hg_bytes_string(arena, &rest);
    touches.rest = arena->failed ? NULL : touches.rest;
    return touches;
}

static const char *place_of(const struct hg_finishing_touch *touch, struct hg_arena *arena)
{
    return hg_arena_format(arena, "%s\n%s%s", touch->key, touch->objects ? "object " : "",
                           touch->objects ? touch->objects : "");
}

/* All that is said of one key, in order. */
static const char *story_of(const struct hg_touches *touches, const char *key, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    for (size_t i = 0; i < touches->list.count; i++)
        if (strcmp(touches->list.items[i].key, key) == 0)
            hg_bytes_format(arena, &text, "%s\n%s\n", place_of(&touches->list.items[i], arena),
                            touches->list.items[i].value);
    return hg_bytes_string(arena, &text);
}

static bool add_touch(const struct hg_finishing_touch *touch, const struct hg_scene *scene, struct hg_arena *arena,
                      struct hg_setting_list *settings)
{
    const size_t before = settings->count;
    if (!touch->objects)
        HG_PUSH(arena, settings, (struct hg_setting){HG_NONE, touch->key, touch->value});
    for (uint32_t object = 0; touch->objects && object < scene->object_count; object++)
        if (hg_names_object(touch->objects, scene->objects[object].name))
            HG_PUSH(arena, settings, (struct hg_setting){object, touch->key, touch->value});
    return settings->count > before;
}

/* A key that has changed in one section is given again for all, as a later one may overrule that. */
bool hg_touches_settings(const struct hg_touches *old, const struct hg_touches *wanted, const struct hg_scene *scene,
                         struct hg_arena *arena, struct hg_setting_list *settings)
{
    struct hg_names places = {0};
    struct hg_names keys = {0};
    struct hg_names changed = {0};
    for (size_t i = 0; i < wanted->list.count; i++) {
        hg_names_add(&places, place_of(&wanted->list.items[i], arena), arena);
        hg_names_add(&keys, wanted->list.items[i].key, arena);
    }
    for (size_t i = 0; i < keys.list.count; i++)
        if (strcmp(story_of(old, keys.list.items[i], arena), story_of(wanted, keys.list.items[i], arena)) != 0)
            hg_names_add(&changed, keys.list.items[i], arena);

    bool ok = old->rest && wanted->rest && strcmp(old->rest, wanted->rest) == 0;
    for (size_t i = 0; ok && i < old->list.count; i++)
        ok = hg_names_find(&places, place_of(&old->list.items[i], arena)) != HG_NONE;

    *settings = (struct hg_setting_list){0};
    for (size_t i = 0; ok && i < wanted->list.count; i++)
        ok = hg_names_find(&changed, wanted->list.items[i].key) == HG_NONE ||
             add_touch(&wanted->list.items[i], scene, arena, settings);
    return ok && !arena->failed;
}
