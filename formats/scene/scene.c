#include "formats/scene/scene.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/scene/graftal_library.h"
#include "formats/scene/instance_counts.h"
#include "formats/scene/sections.h"
#include "pipeline/input/sniff.h"
#include "pipeline/source/source.h"
#include "scene/merge.h"
#include "scene/upright.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* With fewer copies, a scene past the limit needs models that are nearly as large. */
enum { MANY_COPIES = 16 };

struct model_settings {
    const char *file;
    struct hg_transform transform;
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

/* What nested scenes share: each file is read once, however often it is placed. */
struct hg_file_cache {
    const struct hg_scene_rules *rules;
    struct hg_arena *arena;
    struct hg_chunk_list *others;
    struct hg_names paths;
    HG_LIST(struct hg_scene) scenes; /* for each path; without a mesh while it is being read */
    struct hg_setting_list options;  /* for every tool that reads a file */
    int depth;
};

/* Files that make one scene, and the options for the tools that read them. */
struct inputs {
    const char *const *paths;
    size_t count;
    struct hg_setting_list options;
};

static bool compose(struct hg_file_cache *cache, struct inputs inputs, struct hg_scene *scene, struct hg_error *error);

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
static void forget_choices(const struct hg_file_cache *cache, struct hg_scene *scene)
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

static bool load_model(const struct hg_section_reading *reading, const char *path, struct hg_setting_list options,
                       struct hg_scene *scene, struct hg_error *error)
{
    struct hg_file_cache *cache = reading->cache;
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

/* Moves the keys that are for the tool that reads a model to a list of their own. A later stage may want one too. */
static bool take_source_options(const struct hg_section_reading *reading, const char *path,
                                struct hg_setting_list *keys, struct hg_setting_list *options, struct hg_error *error)
{
    const struct hg_scene_rules *rules = reading->rules;
    const struct hg_stage *source = rules->source_of(path);
    size_t kept = 0;
    for (size_t i = 0; i < keys->count; i++) {
        const struct hg_setting key = keys->items[i];
        const bool is_for_sources = hg_tables_find(rules->source_tables, key.name);
        const struct hg_option *shared = hg_tables_find(rules->stage_tables, key.name);
        const bool stays = !is_for_sources || (shared && shared->per_object);
        if (stays)
            keys->items[kept++] = key;
        if (is_for_sources && source && hg_stage_option(source, key.name))
            HG_PUSH(reading->builder->arena, options, key);
        else if (!stays)
            return hg_fail(error, "%s:%zu: '%s' means nothing for %s; take it out", reading->ini->file.name,
                           reading->section->line, key.name, path);
    }
    keys->count = kept;
    return true;
}

/* Reads the file that a section names. What is left of its keys is not for the tool that reads it. */
static bool load_file(const struct hg_section_reading *reading, const char *file, struct hg_setting_list *keys,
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
static const struct hg_option *const *with_source_tables(const struct hg_section_reading *reading,
                                                         const struct hg_option *own)
{
    struct hg_arena *arena = reading->builder->arena;
    HG_LIST(const struct hg_option *) tables = {0};
    HG_PUSH(arena, &tables, own);
    for (const struct hg_option *const *table = reading->rules->source_tables; *table; table++)
        HG_PUSH(arena, &tables, *table);
    HG_PUSH(arena, &tables, NULL);
    return arena->failed ? reading->rules->source_tables : tables.items;
}

static bool read_input(const struct hg_section_reading *reading, struct hg_error *error)
{
    const struct hg_option file_option[] = {model_options[0], {0}};
    struct hg_context keys;
    struct model_settings input = {0};
    struct hg_scene scene;
    if (!hg_section_keys(reading, with_source_tables(reading, file_option), HG_OWN_KEYS_ONLY, &keys, error) ||
        !hg_settings_for_scene(&keys, file_option, &input, error) ||
        !load_file(reading, input.file, &keys.command_line, &scene, error))
        return false;

    struct hg_builder *builder = reading->builder;
    const size_t first_object = builder->objects.count;
    hg_builder_add_scene(builder, &scene);
    for (size_t i = 0; i < keys.command_line.count; i++) {
        const struct hg_setting *key = &keys.command_line.items[i];
        for (size_t object = first_object; object < builder->objects.count && !hg_option_find(file_option, key->name);
             object++)
            HG_PUSH(builder->arena, &builder->settings, (struct hg_setting){(uint32_t)object, key->name, key->value});
    }
    return true;
}

static bool read_model(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_builder *builder = reading->builder;
    struct hg_context keys;
    struct model_settings model = {0};
    struct hg_scene scene;
    if (!hg_section_keys(reading, with_source_tables(reading, model_options), HG_OBJECT_KEYS, &keys, error) ||
        !hg_settings_for_scene(&keys, model_options, &model, error) ||
        !load_file(reading, model.file, &keys.command_line, &scene, error))
        return false;

    const char *base = hg_base_name(model.file);
    const char *name =
        *reading->section->name ? reading->section->name : hg_arena_text(builder->arena, base, strcspn(base, "."));
    const struct hg_instance instance = {name, model.transform, reading->rules->stage_tables};
    const size_t first_object = builder->objects.count;
    if (!hg_builder_add_instance(builder, &scene, &instance, error))
        return hg_section_fail(reading, reading->section->line, error);

    for (size_t i = 0; i < keys.command_line.count; i++) {
        const struct hg_setting *key = &keys.command_line.items[i];
        for (size_t object = first_object; object < builder->objects.count && !hg_option_find(model_options, key->name);
             object++)
            hg_builder_add_setting(builder, (struct hg_setting){(uint32_t)object, key->name, key->value}, &instance);
    }
    return true;
}

/* [object] and [material] sections wait until every input has been placed. */
static bool read_sections(struct hg_section_reading reading, bool all_placed, struct hg_error *error)
{
    static const struct {
        const char *kind;
        bool (*read)(const struct hg_section_reading *reading, struct hg_error *error);
        bool waits;
    } kinds[] = {{"scene", hg_read_scene_section, false},
                 {"camera", hg_read_camera_section, false},
                 {"light", hg_read_light_section, false},
                 {"input", read_input, false},
                 {"model", read_model, false},
                 {"object", hg_read_object_section, true},
                 {"material", hg_read_material_section, true}};

    struct hg_object_table table = {0};
    reading.table = &table;
    for (size_t i = 0; i < reading.ini->sections.count; i++) {
        reading.section = &reading.ini->sections.items[i];
        size_t k = 0;
        while (k < HG_COUNT(kinds) && strcmp(kinds[k].kind, reading.section->kind) != 0)
            k++;
        if (k == HG_COUNT(kinds))
            return hg_fail(
                error,
                "%s:%zu: unknown section [%s]; use [scene], [camera], [light], [input], [model NAME], [object NAME] "
                "or [material NAME]",
                reading.ini->file.name, reading.section->line, reading.section->kind);
        if (kinds[k].waits == all_placed && !kinds[k].read(&reading, error))
            return false;
    }
    return true;
}

/* Refuses too many copies of models before any is made, which would take all the memory that there is. */
static bool check_copies(struct hg_file_cache *cache, const struct hg_ini *ini, struct hg_error *error)
{
    const struct hg_instance_counts counts = cache->depth == 0
                                                 ? hg_count_instances(ini, cache->rules->source_tables, cache->arena)
                                                 : (struct hg_instance_counts){0};
    double triangles = 0;
    for (size_t i = 0; i < counts.copies.count; i++) {
        const struct hg_section_reading reading = {cache->rules, cache, NULL, ini, .section = &ini->sections.items[0]};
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

/* `files` has no name for an input that is no scene file. */
static bool has_other_models(const struct hg_ini *files, size_t count, size_t own)
{
    bool has = false;
    for (size_t i = 0; i < count; i++) {
        has |= i != own && !files[i].file.name;
        for (size_t k = 0; k < files[i].sections.count; k++)
            has |= strcmp(files[i].sections.items[k].kind, "model") == 0 ||
                   strcmp(files[i].sections.items[k].kind, "input") == 0;
    }
    return has;
}

static bool add_scene_file(struct hg_file_cache *cache, const struct hg_ini *ini, struct hg_builder *builder,
                           struct hg_error *error)
{
    if (!check_copies(cache, ini, error) ||
        !read_sections((struct hg_section_reading){cache->rules, cache, builder, .ini = ini}, false, error))
        return false;
    if (cache->depth == 0)
        store_choices(ini, cache->rules, builder);
    return true;
}

static bool add_other_file(struct hg_file_cache *cache, struct inputs inputs, const struct hg_ini *files, size_t index,
                           struct hg_builder *builder, struct hg_error *error)
{
    const char *path = inputs.paths[index];
    const struct hg_stage *source = cache->rules->source_of(path);
    struct hg_scene scene;
    struct hg_setting_list options = {0};
    for (size_t i = 0; i < inputs.options.count; i++)
        HG_PUSH(cache->arena, &options, inputs.options.items[i]);
    for (size_t i = 0; i < cache->options.count; i++)
        HG_PUSH(cache->arena, &options, cache->options.items[i]);
    if (!hg_source_load(source, path, &options, cache->arena, &scene, cache->others, error))
        return false;
    if (source && source->input == HG_KIND_PAPER && has_other_models(files, inputs.count, index))
        scene.setting_count = 0; /* how to stand a sheet up by itself is no guide to a group */
    hg_builder_add_scene(builder, &scene);
    return true;
}

/* Standard input is a scene file, unless it shows itself to be something else. */
static bool is_scene_file(struct inputs inputs, size_t index)
{
    const enum hg_file_kind kind = hg_kind_of(inputs.paths[index]);
    return kind == HG_KIND_SCENE ||
           (kind == HG_KIND_UNKNOWN && inputs.count == 1 && hg_is_standard(inputs.paths[index]));
}

static bool names_up(const struct hg_ini *ini)
{
    bool names = false;
    for (size_t k = 0; k < ini->sections.count; k++)
        for (size_t i = 0; i < ini->sections.items[k].entries.count; i++)
            names |= strcmp(ini->sections.items[k].entries.items[i].key, "model-up") == 0;
    return names;
}

/* A guess at how a model stands yields to a scene, and holds for a group only if each model has brought the same. */
static void drop_lone_guesses(const struct hg_ini *files, size_t count, struct hg_builder *builder)
{
    size_t models = 0;
    size_t votes = 0;
    bool is_overruled = false;
    for (size_t i = 0; i < count; i++) {
        models += !files[i].file.name;
        is_overruled |= has_other_models(&files[i], 1, 0) || names_up(&files[i]);
    }
    for (size_t i = 0; i < builder->settings.count; i++)
        votes += strcmp(builder->settings.items[i].name, HG_LIKELY_UP_KEY) == 0;

    size_t kept = 0;
    for (size_t i = 0; i < builder->settings.count; i++) {
        const char *name = builder->settings.items[i].name;
        const bool is_agreed = strcmp(name, HG_LIKELY_UP_KEY) == 0 ? votes == models : models == 1;
        if (!hg_is_guess(name) || (is_agreed && !is_overruled))
            builder->settings.items[kept++] = builder->settings.items[i];
    }
    builder->settings.count = kept;
}

static bool compose(struct hg_file_cache *cache, struct inputs inputs, struct hg_scene *scene, struct hg_error *error)
{
    struct hg_builder builder = {.arena = cache->arena};
    bool has_scene_file = false;
    struct hg_ini *files = HG_NEW(cache->arena, struct hg_ini, inputs.count);
    bool ok = hg_arena_ok(cache->arena, error);
    for (size_t i = 0; ok && i < inputs.count; i++) {
        ok = !is_scene_file(inputs, i) || hg_ini_read(inputs.paths[i], cache->arena, &files[i], error);
        has_scene_file |= files[i].file.name != NULL;
    }
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = files[i].file.name ? add_scene_file(cache, &files[i], &builder, error)
                                : add_other_file(cache, inputs, files, i, &builder, error);
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = read_sections((struct hg_section_reading){cache->rules, cache, &builder, .ini = &files[i]}, true, error);
    if (!ok)
        return false;

    drop_lone_guesses(files, inputs.count, &builder);
    if (has_scene_file && builder.paper_vertices.count > 0)
        HG_PUSH(builder.arena, &builder.settings, (struct hg_setting){HG_NONE, HG_FROM_SCENE_KEY, "yes"});
    if (builder.objects.count == 0 && inputs.count > 0)
        hg_warn(error, "%s: has no model; add a [model] section with a line such as file = pine.obj",
                files[0].file.name ? files[0].file.name : inputs.paths[0]);
    return hg_builder_finish(&builder, scene, error);
}

/* NOLINTEND(misc-no-recursion) */

bool hg_compose(const char *const *paths, size_t count, struct hg_setting_list options,
                const struct hg_scene_rules *rules, struct hg_arena *arena, struct hg_composition *composition,
                struct hg_error *error)
{
    *composition = (struct hg_composition){0};
    struct hg_file_cache cache = {.rules = rules, .arena = arena, .others = &composition->others, .options = options};
    return compose(&cache, (struct inputs){.paths = paths, .count = count}, &composition->scene, error);
}
