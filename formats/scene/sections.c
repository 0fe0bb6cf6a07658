#include "formats/scene/sections.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/image/png_read.h"
#include "formats/text/palette_file.h"
#include "paint/base_colour.h"
#include "paint/palette.h"
#include "scene/shot.h"
#include "scene/siting.h"
#include "section/section.h"

#include <string.h>

struct light_settings {
    struct hg_vec3 position, direction;
    double strength;
};

struct key_settings {
    int frame;
};

#define HG_SETTINGS struct light_settings
static const struct hg_option light_options[] = {
    {HG_OPTION("position", vector, position, NULL)},
    {HG_OPTION("direction", vector, direction, NULL)},
    {HG_OPTION("strength", number, strength, "1"), .most = 1e30},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct key_settings
static const struct hg_option key_options[] = {
    {HG_OPTION("frame", integer, frame, NULL), .most = HG_MAX_FRAMES - 1},
    {0},
};
#undef HG_SETTINGS

bool hg_section_fail(const struct hg_section_reading *reading, size_t line, struct hg_error *error)
{
    return hg_fail_at(error, "%s:%zu", reading->ini->file.name, line);
}

static bool refuse_key(const struct hg_scene_rules *rules, const char *key, const struct hg_option *const *own,
                       enum hg_key_scope scope, struct hg_error *error)
{
    const struct hg_option *misplaced = hg_tables_find(rules->stage_tables, key);
    if (misplaced)
        return hg_fail(error, "'%s' does not belong here; move it to [scene]%s", key,
                       misplaced->per_object ? ", a [model] or an [object]" : "");
    if (hg_find_choice(rules->style_options, key))
        return hg_fail(error, "'%s' does not belong here; move it to [scene]", key);
    if (hg_tables_find(rules->source_tables, key))
        return hg_fail(error, "'%s' does not belong here; move it to an [input] or a [model]", key);
    if (hg_option_find(hg_lens_options, key))
        return hg_fail(error, "'%s' does not belong here; move it to a [camera] section", key);

    if (hg_tables_find(HG_TABLES(hg_siting_options), key) || strcmp(key, "stand-on") == 0)
        return hg_fail(error, "'%s' does not belong here; move it to a [model] or an [object]", key);

    struct hg_suggestion suggestion = {.typed = key};
    for (int shared = 0; shared <= (scope != HG_OWN_KEYS_ONLY); shared++)
        for (const struct hg_option *const *table = shared ? rules->stage_tables : own; *table; table++)
            for (const struct hg_option *option = *table; option->name; option++)
                hg_suggestion_offer(&suggestion, option->name);
    if (suggestion.best)
        return hg_fail(error, "unknown key '%s'; did you mean %s?", key, suggestion.best);
    return hg_fail(error, "unknown key '%s'; hanga --help=all lists the options, and a key of your own starts with x-",
                   key);
}

/* Puts a PNG file into the stream, and gives the value its name there. */
static bool embed_image(const struct hg_section_reading *reading, const char **value, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_image image;
    const bool ok = hg_png_read(hg_file_relative(&reading->ini->file, *value, &scratch), &scratch, &image, error);
    if (ok)
        *value = hg_builder_embed(reading->builder, hg_base_name(*value), &image);
    hg_arena_free(&scratch);
    return ok;
}

/* Gives the value the inks of the file that it names, if it names one. */
static bool embed_palette(const struct hg_section_reading *reading, const char **value, struct hg_error *error)
{
    struct hg_arena *arena = reading->builder->arena;
    return !hg_palette_is_file(*value) ||
           hg_palette_file_read(hg_file_relative(&reading->ini->file, *value, arena), arena, value, error);
}

static bool read_entry(const struct hg_section_reading *reading, const struct hg_ini_entry *entry,
                       const struct hg_option *const *own, enum hg_key_scope scope, struct hg_setting_list *settings,
                       struct hg_error *error)
{
    const struct hg_scene_rules *rules = reading->rules;
    const struct hg_option *option = hg_tables_find(own, entry->key);
    const struct hg_option *shared = scope == HG_OWN_KEYS_ONLY ? NULL : hg_tables_find(rules->stage_tables, entry->key);
    const struct hg_option *choice = scope == HG_SCENE_KEYS ? hg_find_choice(rules->style_options, entry->key) : NULL;
    if (!option && choice)
        return hg_option_check(choice, entry->value, error) || hg_fail_at(error, "%s", entry->key);
    if (!option && shared && (shared->per_object || scope == HG_SCENE_KEYS))
        option = shared;
    if (!option && (scope == HG_OWN_KEYS_ONLY || strncmp(entry->key, "x-", 2) != 0))
        return refuse_key(rules, entry->key, own, scope, error);

    struct hg_setting setting = {HG_NONE, entry->key, entry->value};
    const bool names_file =
        option && option->type == &hg_option_image && hg_option_choice_index(option, entry->value) < 0;
    if ((option && !hg_option_check(option, entry->value, error)) ||
        (names_file && !embed_image(reading, &setting.value, error)) ||
        (option && option->type == &hg_option_palette && !embed_palette(reading, &setting.value, error)))
        return hg_fail_at(error, "%s", entry->key);
    HG_PUSH(reading->builder->arena, settings, setting);
    return true;
}

bool hg_section_keys(const struct hg_section_reading *reading, const struct hg_option *const *own,
                     enum hg_key_scope scope, struct hg_context *keys, struct hg_error *error)
{
    *keys = (struct hg_context){0};
    for (size_t i = 0; i < reading->section->entries.count; i++) {
        const struct hg_ini_entry *entry = &reading->section->entries.items[i];
        if (!read_entry(reading, entry, own, scope, &keys->command_line, error))
            return hg_section_fail(reading, entry->line, error);
    }
    return true;
}

bool hg_section_part(const struct hg_section_reading *reading, const struct hg_option *const *tables,
                     struct hg_context *keys, struct hg_error *error)
{
    *keys = (struct hg_context){0};
    for (size_t i = 0; i < reading->section->entries.count; i++) {
        const struct hg_ini_entry *entry = &reading->section->entries.items[i];
        if (hg_tables_find(tables, entry->key) &&
            !read_entry(reading, entry, tables, HG_OWN_KEYS_ONLY, &keys->command_line, error))
            return hg_section_fail(reading, entry->line, error);
    }
    return true;
}

bool hg_read_scene_section(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    if (!hg_section_keys(reading, HG_TABLES(NULL), HG_SCENE_KEYS, &keys, error))
        return false;
    for (size_t i = 0; i < keys.command_line.count; i++)
        HG_PUSH(reading->builder->arena, &reading->builder->settings, keys.command_line.items[i]);
    return true;
}

bool hg_read_light_section(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    struct light_settings light = {0};
    if (!hg_section_keys(reading, HG_TABLES(light_options), HG_OWN_KEYS_ONLY, &keys, error) ||
        !hg_settings_for_scene(&keys, light_options, &light, error))
        return false;

    const bool is_distant = hg_given(light.direction.x);
    if (is_distant == hg_given(light.position.x) || (is_distant && hg_length(light.direction) == 0))
        return hg_fail(error, "%s:%zu: a light needs either a position, or the direction that it shines in",
                       reading->ini->file.name, reading->section->line);
    const struct hg_vec3 position = is_distant ? hg_scale(light.direction, -1) : light.position;
    HG_PUSH(reading->builder->arena, &reading->builder->lights,
            (struct hg_light){reading->section->name, position, light.strength, is_distant});
    return true;
}

bool hg_read_camera_section(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    struct hg_lens_settings lens = {0};
    struct key_settings key = {-1};
    if (!hg_section_keys(reading, HG_TABLES(hg_lens_options, key_options), HG_OWN_KEYS_ONLY, &keys, error) ||
        !hg_settings_for_scene(&keys, hg_lens_options, &lens, error) ||
        !hg_settings_for_scene(&keys, key_options, &key, error))
        return false;
    if (!hg_given(lens.eye.x))
        return hg_fail(error, "%s:%zu: a camera needs an eye; for a fitted view, leave the section out",
                       reading->ini->file.name, reading->section->line);

    struct hg_camera trial = {.view = hg_default_view, .width = 1, .height = 1};
    hg_lens_apply(&lens, &trial.view);
    trial.view.near = hg_distance(trial.view.eye, trial.view.target);
    if (!hg_camera_set_up(&trial, error))
        return hg_section_fail(reading, reading->section->line, error);
    const char *name = *reading->section->name ? reading->section->name : "camera";
    HG_PUSH(reading->builder->arena, &reading->builder->cameras,
            (struct hg_scene_camera){name, trial.view, (uint32_t)key.frame});
    return true;
}

struct listing {
    uint32_t name, object;
};

static void fill_table(const struct hg_builder *builder, struct hg_object_table *table)
{
    struct hg_arena *arena = builder->arena;
    HG_LIST(struct listing) listings = {0};
    for (uint32_t object = 0; object < builder->objects.count && !arena->failed; object++) {
        const char *name = builder->objects.items[object].name;
        for (const char *end = strchr(name, '/'); end; end = strchr(end + 1, '/')) {
            const char *start = hg_arena_text(arena, name, (size_t)(end - name));
            HG_PUSH(arena, &listings, (struct listing){hg_names_add(&table->names, start, arena), object});
        }
        HG_PUSH(arena, &listings, (struct listing){hg_names_add(&table->names, name, arena), object});
    }

    table->objects = hg_buckets_start(table->names.list.count, arena);
    while (hg_buckets_pass(&table->objects, arena))
        for (size_t i = 0; i < listings.count; i++)
            hg_buckets_add(&table->objects, listings.items[i].name, listings.items[i].object);
}

/* A scene may have a section for each of thousands of objects, so only one with wildcards tries them all. */
struct hg_bucket hg_find_objects(const struct hg_section_reading *reading, const char *pattern)
{
    const struct hg_builder *builder = reading->builder;
    if (strpbrk(pattern, "*?[\\")) {
        HG_LIST(uint32_t) found = {0};
        for (uint32_t object = 0; object < builder->objects.count; object++)
            if (hg_names_object(pattern, builder->objects.items[object].name))
                HG_PUSH(builder->arena, &found, object);
        return (struct hg_bucket){found.items, found.count};
    }

    if (reading->table->names.list.count == 0)
        fill_table(builder, reading->table);
    const uint32_t number = builder->arena->failed ? HG_NONE : hg_names_find(&reading->table->names, pattern);
    return number == HG_NONE ? (struct hg_bucket){0} : hg_buckets_get(&reading->table->objects, number);
}

const char *hg_suggest_object(const struct hg_section_reading *reading, const char *pattern)
{
    struct hg_suggestion suggestion = {.typed = pattern};
    for (size_t i = 0; i < reading->table->names.list.count; i++)
        hg_suggestion_offer(&suggestion, reading->table->names.list.items[i]);
    return suggestion.best ? hg_arena_format(reading->builder->arena, "did you mean %s?", suggestion.best)
                           : "hangainfo lists a stream's objects";
}

bool hg_read_object_section(const struct hg_section_reading *reading, const struct hg_option *const *taken,
                            struct hg_error *error)
{
    struct hg_builder *builder = reading->builder;
    const char *pattern = reading->section->name;
    struct hg_context keys;
    if (!hg_section_keys(reading, taken, HG_OBJECT_KEYS, &keys, error))
        return false;

    const struct hg_bucket objects = hg_find_objects(reading, pattern);
    for (size_t k = 0; k < objects.count; k++)
        for (size_t i = 0; i < keys.command_line.count; i++) {
            const struct hg_setting key = keys.command_line.items[i];
            if (!hg_tables_find(taken, key.name))
                HG_PUSH(builder->arena, &builder->settings, (struct hg_setting){objects.items[k], key.name, key.value});
        }
    if (!hg_arena_ok(builder->arena, error))
        return false;
    return objects.count || hg_fail(error, "%s:%zu: no object is named '%s'; %s", reading->ini->file.name,
                                    reading->section->line, pattern, hg_suggest_object(reading, pattern));
}

bool hg_read_material_section(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_builder *builder = reading->builder;
    const char *pattern = reading->section->name;
    const struct hg_option ink_option[] = {*hg_option_find(hg_base_colour_options, "ink"), {0}};
    struct hg_context keys;
    if (!hg_section_keys(reading, HG_TABLES(ink_option), HG_OWN_KEYS_ONLY, &keys, error))
        return false;

    struct hg_suggestion suggestion = {.typed = pattern};
    bool matched = strcmp(pattern, HG_CAP_MATERIAL) == 0;
    for (size_t i = 0; i < builder->materials.count; i++) {
        matched |= hg_names_material(pattern, &builder->materials.items[i]);
        hg_suggestion_offer(&suggestion, builder->materials.items[i].name);
    }
    for (size_t i = 0; i < keys.command_line.count; i++)
        HG_PUSH(
            builder->arena, &builder->settings,
            (struct hg_setting){HG_NONE, HG_MATERIAL_INK_KEY,
                                hg_arena_format(builder->arena, "%s=%s", pattern, keys.command_line.items[i].value)});
    return matched || hg_fail(error, "%s:%zu: no material is named '%s'; %s", reading->ini->file.name,
                              reading->section->line, pattern,
                              suggestion.best ? hg_arena_format(builder->arena, "did you mean %s?", suggestion.best)
                                              : "hangainfo lists a stream's materials");
}
