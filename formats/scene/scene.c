#include "formats/scene/scene.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/image/png_read.h"
#include "formats/scene/graftal_library.h"
#include "formats/scene/instance_counts.h"
#include "pipeline/input/sniff.h"
#include "pipeline/source/source.h"
#include "scene/merge.h"
#include "scene/shot.h"

#include <errno.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

/* With fewer copies, a scene past the limit needs models that are nearly as large. */
enum { MANY_COPIES = 16 };

struct model_settings {
    const char *file;
    struct hg_transform transform;
};

struct light_settings {
    struct hg_vec3 position, direction;
    double strength;
};

struct key_settings {
    int frame;
};

/* One number scales all three axes. */
static bool parse_scale(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    struct hg_vec3 *scale = member;
    const bool is_uniform = !strpbrk(text, ", \t");
    const struct hg_option plain = {.name = option->name, .type = is_uniform ? &hg_option_number : &hg_option_vector};
    if (!plain.type->parse(&plain, text, scale, error))
        return hg_fail(error, "'%s' is not 1 or 3 numbers within 1e30; write it like 1.5 or 1,2.5,3", text);
    if (is_uniform)
        scale->y = scale->z = scale->x;
    return (scale->x != 0 && scale->y != 0 && scale->z != 0) || hg_fail(error, "a scale of 0 leaves nothing to draw");
}

static const struct hg_option_type hg_option_scale = {"X,Y,Z", 0, parse_scale};

#define HG_SETTINGS struct model_settings
static const struct hg_option model_options[] = {
    {HG_OPTION("file", text, file, NULL)},
    {HG_OPTION("scale", scale, transform.scale, "1")},
    {HG_OPTION("rotate", vector, transform.rotation, "0,0,0")},
    {HG_OPTION("translate", vector, transform.translation, "0,0,0")},
    {0},
};
#undef HG_SETTINGS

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

/* What nested scenes share: each file is read once, however often it is placed. */
struct file_cache {
    const struct hg_scene_rules *rules;
    struct hg_arena *arena;
    struct hg_chunk_list *others;
    struct hg_names paths;
    HG_LIST(struct hg_scene) scenes; /* for each path; without a mesh while it is being read */
    int depth;
};

/* A section of a file, on its way into a builder. */
struct section_reading {
    struct file_cache *cache;
    struct hg_builder *builder;
    const struct hg_ini *ini;
    const struct hg_ini_section *section;
};

enum scope { OWN_KEYS_ONLY, OBJECT_KEYS, SCENE_KEYS };

/* Files that make one scene, and the options for the tools that read them. */
struct inputs {
    const char *const *paths;
    size_t count;
    struct hg_setting_list options;
};

static bool compose(struct file_cache *cache, struct inputs inputs, struct hg_scene *scene, struct hg_error *error);

static bool fail_at_line(const struct section_reading *reading, size_t line, struct hg_error *error)
{
    return hg_fail_at(error, "%s:%zu", reading->ini->file.name, line);
}

static bool refuse_key(const struct hg_scene_rules *rules, const char *key, const struct hg_option *const *own,
                       enum scope scope, struct hg_error *error)
{
    const struct hg_option *misplaced = hg_tables_find(rules->stage_tables, key);
    if (misplaced)
        return hg_fail(error, "'%s' does not belong here; move it to [scene]%s", key,
                       misplaced->per_object ? ", a [model] or an [object]" : "");
    if (hg_find_choice(rules->style_options, key))
        return hg_fail(error, "'%s' does not belong here; move it to [scene]", key);
    if (hg_option_find(hg_lens_options, key))
        return hg_fail(error, "'%s' does not belong here; move it to a [camera] section", key);

    struct hg_suggestion suggestion = {.typed = key};
    for (int shared = 0; shared <= (scope != OWN_KEYS_ONLY); shared++)
        for (const struct hg_option *const *table = shared ? rules->stage_tables : own; *table; table++)
            for (const struct hg_option *option = *table; option->name; option++)
                hg_suggestion_offer(&suggestion, option->name);
    if (suggestion.best)
        return hg_fail(error, "unknown key '%s'; did you mean %s?", key, suggestion.best);
    return hg_fail(error, "unknown key '%s'; hanga --help=all lists the options, and a key of your own starts with x-",
                   key);
}

/* Puts a PNG file into the stream, and gives the value its name there. */
static bool embed_image(const struct section_reading *reading, const char **value, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_image image;
    const bool ok = hg_png_read(hg_file_relative(&reading->ini->file, *value, &scratch), &scratch, &image, error);
    if (ok)
        *value = hg_builder_embed(reading->builder, hg_base_name(*value), &image);
    hg_arena_free(&scratch);
    return ok;
}

static bool read_entry(const struct section_reading *reading, const struct hg_ini_entry *entry,
                       const struct hg_option *const *own, enum scope scope, struct hg_setting_list *settings,
                       struct hg_error *error)
{
    const struct hg_scene_rules *rules = reading->cache->rules;
    const struct hg_option *option = hg_tables_find(own, entry->key);
    const struct hg_option *shared = scope == OWN_KEYS_ONLY ? NULL : hg_tables_find(rules->stage_tables, entry->key);
    const struct hg_option *choice = scope == SCENE_KEYS ? hg_find_choice(rules->style_options, entry->key) : NULL;
    if (!option && choice)
        return hg_option_check(choice, entry->value, error) || hg_fail_at(error, "%s", entry->key);
    if (!option && shared && (shared->per_object || scope == SCENE_KEYS))
        option = shared;
    if (!option && (scope == OWN_KEYS_ONLY || strncmp(entry->key, "x-", 2) != 0))
        return refuse_key(rules, entry->key, own, scope, error);

    struct hg_setting setting = {HG_NONE, entry->key, entry->value};
    const bool names_file =
        option && option->type == &hg_option_image && hg_option_choice_index(option, entry->value) < 0;
    if ((option && !hg_option_check(option, entry->value, error)) ||
        (names_file && !embed_image(reading, &setting.value, error)))
        return hg_fail_at(error, "%s", entry->key);
    HG_PUSH(reading->builder->arena, settings, setting);
    return true;
}

/* Checks a section's keys against its own tables and, as far as `scope` allows, the stages'. */
static bool read_keys(const struct section_reading *reading, const struct hg_option *const *own, enum scope scope,
                      struct hg_context *keys, struct hg_error *error)
{
    *keys = (struct hg_context){0};
    for (size_t i = 0; i < reading->section->entries.count; i++) {
        const struct hg_ini_entry *entry = &reading->section->entries.items[i];
        if (!read_entry(reading, entry, own, scope, &keys->command_line, error))
            return fail_at_line(reading, entry->line, error);
    }
    return true;
}

static bool read_scene_section(const struct section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    if (!read_keys(reading, HG_TABLES(NULL), SCENE_KEYS, &keys, error))
        return false;
    for (size_t i = 0; i < keys.command_line.count; i++)
        HG_PUSH(reading->builder->arena, &reading->builder->settings, keys.command_line.items[i]);
    return true;
}

static bool read_light(const struct section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    struct light_settings light = {0};
    if (!read_keys(reading, HG_TABLES(light_options), OWN_KEYS_ONLY, &keys, error) ||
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

static bool read_camera(const struct section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    struct hg_lens_settings lens = {0};
    struct key_settings key = {-1};
    if (!read_keys(reading, HG_TABLES(hg_lens_options, key_options), OWN_KEYS_ONLY, &keys, error) ||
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
        return fail_at_line(reading, reading->section->line, error);
    const char *name = *reading->section->name ? reading->section->name : "camera";
    HG_PUSH(reading->builder->arena, &reading->builder->cameras,
            (struct hg_scene_camera){name, trial.view, (uint32_t)key.frame});
    return true;
}

/* The library goes into the stream too. If it cannot be read, that is for the stage that needs it to say. */
static void store_choices(const struct hg_ini *ini, const struct hg_scene_rules *rules, struct hg_builder *builder)
{
    struct hg_setting_list choices = {0};
    hg_add_choices(ini, rules, &choices, builder->arena);
    for (size_t i = 0; i < choices.count; i++) {
        if (strcmp(choices.items[i].name, HG_LIBRARY_KEY) == 0)
            hg_library_embed(choices.items[i].value, builder);
        else
            HG_PUSH(builder->arena, &builder->settings, choices.items[i]);
    }
}

/* What a stored stream says about the pipe does not count once a scene places it. */
static void forget_choices(const struct file_cache *cache, struct hg_scene *scene)
{
    struct hg_setting_list kept = {0};
    for (size_t i = 0; i < scene->setting_count; i++) {
        const char *name = scene->settings[i].name;
        if (!hg_find_choice(cache->rules->style_options, name) && strcmp(name, HG_FROM_SCENE_KEY) != 0)
            HG_PUSH(cache->arena, &kept, scene->settings[i]);
    }
    scene->settings = kept.items;
    scene->setting_count = kept.count;
}

/* NOLINTBEGIN(misc-no-recursion): a scene may place scenes, to a depth that load_model limits. */

static bool load_model(const struct section_reading *reading, const char *path, struct hg_setting_list options,
                       struct hg_scene *scene, struct hg_error *error)
{
    struct file_cache *cache = reading->cache;
    const char *place =
        hg_arena_format(cache->arena, "%s:%zu: %s", reading->ini->file.name, reading->section->line, path);
    if (access(path, R_OK) != 0)
        return hg_fail(error, "%s: cannot open: %s", place, strerror(errno));

    const char *recipe = path;
    for (size_t i = 0; i < options.count; i++)
        recipe = hg_arena_format(cache->arena, "%s\n%s=%s", recipe, options.items[i].name, options.items[i].value);
    const uint32_t number = hg_names_add(&cache->paths, recipe, cache->arena);
    const bool is_new = number == cache->scenes.count;
    if (is_new)
        HG_PUSH(cache->arena, &cache->scenes, (struct hg_scene){0});
    if (!hg_arena_ok(cache->arena, error))
        return false;
    *scene = cache->scenes.items[number];
    if (scene->has_mesh)
        return true;
    if (!is_new || cache->depth >= HG_MAX_SCENE_NESTING)
        return hg_fail(error, "%s: this scene places itself, or scenes are nested more than %d deep", place,
                       HG_MAX_SCENE_NESTING);

    cache->depth++;
    const bool ok = compose(cache, (struct inputs){&path, 1, options}, scene, error);
    cache->depth--;
    if (ok)
        forget_choices(cache, scene);
    cache->scenes.items[number] = *scene;
    return ok;
}

/* Moves the keys that are for the tool that reads a model to a list of their own. */
static bool take_source_options(const struct section_reading *reading, const char *path, struct hg_setting_list *keys,
                                struct hg_setting_list *options, struct hg_error *error)
{
    const struct hg_scene_rules *rules = reading->cache->rules;
    const struct hg_stage *source = rules->source_of(path);
    size_t kept = 0;
    for (size_t i = 0; i < keys->count; i++) {
        const struct hg_setting key = keys->items[i];
        if (!hg_tables_find(rules->source_tables, key.name))
            keys->items[kept++] = key;
        else if (source && hg_stage_option(source, key.name))
            HG_PUSH(reading->builder->arena, options, key);
        else
            return hg_fail(error, "%s:%zu: '%s' means nothing for %s; take it out", reading->ini->file.name,
                           reading->section->line, key.name, path);
    }
    keys->count = kept;
    return true;
}

/* Reads the file that a section names. What is left of its keys is not for the tool that reads it. */
static bool load_file(const struct section_reading *reading, const char *file, struct hg_setting_list *keys,
                      struct hg_scene *scene, struct hg_error *error)
{
    if (!file)
        return hg_fail(error, "%s:%zu: %s needs a line such as file = pine.obj", reading->ini->file.name,
                       reading->section->line, strcmp(reading->section->kind, "model") == 0 ? "a model" : "an input");
    const char *path = hg_file_relative(&reading->ini->file, file, reading->builder->arena);
    struct hg_setting_list options = {0};
    return take_source_options(reading, path, keys, &options, error) &&
           load_model(reading, path, options, scene, error);
}

/* A section's own table, and those of the tools that read files. */
static const struct hg_option *const *with_source_tables(const struct section_reading *reading,
                                                         const struct hg_option *own)
{
    struct hg_arena *arena = reading->builder->arena;
    HG_LIST(const struct hg_option *) tables = {0};
    HG_PUSH(arena, &tables, own);
    for (const struct hg_option *const *table = reading->cache->rules->source_tables; *table; table++)
        HG_PUSH(arena, &tables, *table);
    HG_PUSH(arena, &tables, NULL);
    return arena->failed ? reading->cache->rules->source_tables : tables.items;
}

static bool read_input(const struct section_reading *reading, struct hg_error *error)
{
    const struct hg_option file_option[] = {model_options[0], {0}};
    struct hg_context keys;
    struct model_settings input = {0};
    struct hg_scene scene;
    if (!read_keys(reading, with_source_tables(reading, file_option), OWN_KEYS_ONLY, &keys, error) ||
        !hg_settings_for_scene(&keys, file_option, &input, error) ||
        !load_file(reading, input.file, &keys.command_line, &scene, error))
        return false;
    hg_builder_add_scene(reading->builder, &scene);
    return true;
}

static bool read_model(const struct section_reading *reading, struct hg_error *error)
{
    struct hg_builder *builder = reading->builder;
    struct hg_context keys;
    struct model_settings model = {0};
    struct hg_scene scene;
    if (!read_keys(reading, with_source_tables(reading, model_options), OBJECT_KEYS, &keys, error) ||
        !hg_settings_for_scene(&keys, model_options, &model, error) ||
        !load_file(reading, model.file, &keys.command_line, &scene, error))
        return false;

    const char *base = hg_base_name(model.file);
    const char *name =
        *reading->section->name ? reading->section->name : hg_arena_text(builder->arena, base, strcspn(base, "."));
    const struct hg_instance instance = {name, model.transform, reading->cache->rules->stage_tables};
    const size_t first_object = builder->objects.count;
    if (!hg_builder_add_instance(builder, &scene, &instance, error))
        return fail_at_line(reading, reading->section->line, error);

    for (size_t i = 0; i < keys.command_line.count; i++) {
        const struct hg_setting *key = &keys.command_line.items[i];
        for (size_t object = first_object; object < builder->objects.count && !hg_option_find(model_options, key->name);
             object++)
            hg_builder_add_setting(builder, (struct hg_setting){(uint32_t)object, key->name, key->value}, &instance);
    }
    return true;
}

static bool read_object(const struct section_reading *reading, struct hg_error *error)
{
    struct hg_builder *builder = reading->builder;
    const char *pattern = reading->section->name;
    struct hg_context keys;
    if (!read_keys(reading, HG_TABLES(NULL), OBJECT_KEYS, &keys, error))
        return false;

    bool matched = false;
    for (uint32_t object = 0; object < builder->objects.count; object++) {
        const char *name = builder->objects.items[object].name;
        if (strcmp(pattern, name) != 0 && fnmatch(pattern, name, FNM_LEADING_DIR) != 0)
            continue;
        matched = true;
        for (size_t i = 0; i < keys.command_line.count; i++)
            HG_PUSH(builder->arena, &builder->settings,
                    (struct hg_setting){object, keys.command_line.items[i].name, keys.command_line.items[i].value});
    }
    return matched || hg_fail(error, "%s:%zu: no object is named '%s'; hangainfo lists a stream's objects",
                              reading->ini->file.name, reading->section->line, pattern);
}

/* [object] sections wait until every input has been placed. */
static bool read_sections(struct section_reading reading, bool all_placed, struct hg_error *error)
{
    static const struct {
        const char *kind;
        bool (*read)(const struct section_reading *reading, struct hg_error *error);
        bool waits;
    } kinds[] = {{"scene", read_scene_section, false}, {"camera", read_camera, false}, {"light", read_light, false},
                 {"input", read_input, false},         {"model", read_model, false},   {"object", read_object, true}};

    for (size_t i = 0; i < reading.ini->sections.count; i++) {
        reading.section = &reading.ini->sections.items[i];
        size_t k = 0;
        while (k < HG_COUNT(kinds) && strcmp(kinds[k].kind, reading.section->kind) != 0)
            k++;
        if (k == HG_COUNT(kinds))
            return hg_fail(
                error,
                "%s:%zu: unknown section [%s]; use [scene], [camera], [light], [input], [model NAME] or [object NAME]",
                reading.ini->file.name, reading.section->line, reading.section->kind);
        if (kinds[k].waits == all_placed && !kinds[k].read(&reading, error))
            return false;
    }
    return true;
}

/* Refuses too many copies of models before any is made, which would take all the memory that there is. */
static bool check_copies(struct file_cache *cache, const struct hg_ini *ini, struct hg_error *error)
{
    const struct hg_instance_counts counts = cache->depth == 0
                                                 ? hg_count_instances(ini, cache->rules->source_tables, cache->arena)
                                                 : (struct hg_instance_counts){0};
    double triangles = 0;
    for (size_t i = 0; i < counts.copies.count; i++) {
        const struct section_reading reading = {cache, NULL, ini, &ini->sections.items[0]};
        struct hg_scene model;
        if (counts.copies.items[i] < MANY_COPIES)
            continue;
        if (!load_model(&reading, counts.paths.list.items[i], (struct hg_setting_list){0}, &model, error))
            return false;
        triangles += counts.copies.items[i] * (double)model.mesh.triangle_count;
    }
    return triangles <= HG_MAX_TRIANGLES ||
           hg_fail(error, "%s: places %.10g triangles, and the limit is 2^28; place fewer copies", ini->file.name,
                   triangles);
}

static bool compose(struct file_cache *cache, struct inputs inputs, struct hg_scene *scene, struct hg_error *error)
{
    const char *const *paths = inputs.paths;
    const size_t count = inputs.count;
    struct hg_builder builder = {.arena = cache->arena};
    bool has_scene_file = false;
    struct hg_ini *files = HG_NEW(cache->arena, struct hg_ini, count);
    if (!hg_arena_ok(cache->arena, error))
        return false;

    for (size_t i = 0; i < count; i++) {
        const enum hg_file_kind kind = hg_kind_of(paths[i]);
        if (kind == HG_KIND_SCENE || (kind == HG_KIND_UNKNOWN && count == 1 && hg_is_standard(paths[i]))) {
            if (!hg_ini_read(paths[i], cache->arena, &files[i], error) || !check_copies(cache, &files[i], error) ||
                !read_sections((struct section_reading){cache, &builder, &files[i], NULL}, false, error))
                return false;
            if (cache->depth == 0)
                store_choices(&files[i], cache->rules, &builder);
            has_scene_file = true;
        } else if (hg_source_load(cache->rules->source_of(paths[i]), paths[i], &inputs.options, cache->arena, scene,
                                  cache->others, error)) {
            if (count > 1 && kind == HG_KIND_PAPER)
                scene->setting_count = 0; /* how to stand a sheet up by itself is no guide to a group */
            hg_builder_add_scene(&builder, scene);
        } else {
            return false;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (!read_sections((struct section_reading){cache, &builder, &files[i], NULL}, true, error))
            return false;
    if (has_scene_file && builder.paper_vertices.count > 0)
        HG_PUSH(builder.arena, &builder.settings, (struct hg_setting){HG_NONE, HG_FROM_SCENE_KEY, "yes"});
    if (builder.objects.count == 0 && count > 0)
        hg_warn(error, "%s: has no model; add a [model] section with a line such as file = pine.obj",
                files[0].file.name ? files[0].file.name : paths[0]);
    return hg_builder_finish(&builder, scene, error);
}

/* NOLINTEND(misc-no-recursion) */

bool hg_compose(const char *const *paths, size_t count, const struct hg_scene_rules *rules, struct hg_arena *arena,
                struct hg_composition *composition, struct hg_error *error)
{
    *composition = (struct hg_composition){0};
    struct file_cache cache = {.rules = rules, .arena = arena, .others = &composition->others};
    return compose(&cache, (struct inputs){.paths = paths, .count = count}, &composition->scene, error);
}
