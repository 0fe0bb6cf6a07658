#include "formats/scene/scene.h"

#include "base/output.h"
#include "base/words.h"
#include "formats/scene/arrangement.h"
#include "formats/scene/graftal_library.h"
#include "formats/scene/instance_counts.h"
#include "formats/scene/models.h"
#include "pipeline/input/sniff.h"
#include "pipeline/source/source.h"
#include "scene/merge.h"
#include "scene/upright.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* With fewer copies, a scene past the limit needs models that are nearly as large. */
enum { MANY_COPIES = 16 };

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

static bool read_object_settings(const struct hg_section_reading *reading, struct hg_error *error)
{
    return hg_read_object_section(reading, HG_TABLES(hg_siting_options, hg_support_options), error);
}

/* All the inputs go through each before the next. Points that an [object] sets are where its objects have come to. */
enum pass { PLACING, MOVING, SETTING, PASS_COUNT };

static struct hg_file_survey survey_file(const struct hg_ini *ini, struct hg_arena *arena)
{
    struct hg_file_survey survey = {0};
    for (size_t s = 0; s < ini->sections.count; s++) {
        const struct hg_ini_section *section = &ini->sections.items[s];
        if (strcmp(section->kind, "key") == 0)
            HG_PUSH(arena, &survey.keys, section);
        for (size_t i = 0; i < section->entries.count && strcmp(section->kind, "scene") == 0; i++)
            if (strcmp(section->entries.items[i].key, "model-up") == 0)
                survey.up = (struct hg_setting){HG_NONE, "model-up", section->entries.items[i].value};
    }
    return survey;
}

static bool read_sections(struct hg_section_reading reading, const struct hg_ini *ini, enum pass pass,
                          struct hg_error *error)
{
    static const struct {
        const char *kind;
        bool (*read[PASS_COUNT])(const struct hg_section_reading *reading, struct hg_error *error);
    } kinds[] = {{"scene", {hg_read_scene_section}},
                 {"camera", {hg_read_camera_section}},
                 {"light", {hg_read_light_section}},
                 {"input", {hg_read_model_section}},
                 {"model", {hg_read_model_section}},
                 {"key", {[MOVING] = hg_read_key_section}},
                 {"object", {[MOVING] = hg_read_object_move, [SETTING] = read_object_settings}},
                 {"material", {[SETTING] = hg_read_material_section}}};

    const struct hg_file_survey survey = survey_file(ini, reading.builder->arena);
    reading.ini = ini;
    reading.survey = &survey;
    for (size_t i = 0; i < ini->sections.count; i++) {
        reading.section = &ini->sections.items[i];
        size_t k = 0;
        while (k < HG_COUNT(kinds) && strcmp(kinds[k].kind, reading.section->kind) != 0)
            k++;
        if (k == HG_COUNT(kinds))
            return hg_fail(error,
                           "%s:%zu: unknown section [%s]; use [scene], [camera], [light], [input], [model NAME], "
                           "[key NAME], [object NAME] or [material NAME]",
                           ini->file.name, reading.section->line, reading.section->kind);
        if (kinds[k].read[pass] && !kinds[k].read[pass](&reading, error))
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

static size_t count_sections(const struct hg_ini *ini, const char *kind)
{
    size_t count = 0;
    for (size_t i = 0; i < ini->sections.count; i++)
        count += strcmp(ini->sections.items[i].kind, kind) == 0;
    return count;
}

/* `files` has no name for an input that is no scene file. */
static bool has_other_models(const struct hg_ini *files, size_t count, size_t own)
{
    bool has = false;
    for (size_t i = 0; i < count; i++)
        has |= (i != own && !files[i].file.name) || count_sections(&files[i], "model") ||
               count_sections(&files[i], "input");
    return has;
}

static bool add_scene_file(const struct hg_section_reading *reading, const struct hg_ini *ini, struct hg_error *error)
{
    if (!check_copies(reading->cache, ini, error) || !read_sections(*reading, ini, PLACING, error))
        return false;
    if (reading->cache->depth == 0)
        store_choices(ini, reading->rules, reading->builder);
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

/* A guess at how a model stands yields to a scene, and holds for a group only if each model has brought the same. */
static void drop_lone_guesses(const struct hg_ini *files, size_t count, struct hg_builder *builder)
{
    size_t models = 0;
    size_t votes = 0;
    bool is_overruled = false;
    for (size_t i = 0; i < count; i++) {
        models += !files[i].file.name + count_sections(&files[i], "input");
        is_overruled |= count_sections(&files[i], "model") || survey_file(&files[i], builder->arena).up.name;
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

static bool has_supports(const struct hg_moves *moves)
{
    bool has = false;
    for (size_t i = 0; i < moves->list.count; i++)
        has |= moves->list.items[i].support.name != NULL;
    return has;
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

    struct hg_object_table table = {0};
    struct hg_moves arrangement = {0};
    const struct hg_section_reading reading = {
        cache->rules, cache, &builder, .table = &table, .arrangement = &arrangement, .load = load_model};
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = files[i].file.name ? add_scene_file(&reading, &files[i], error)
                                : add_other_file(cache, inputs, files, i, &builder, error);
    if (ok)
        drop_lone_guesses(files, inputs.count, &builder);
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = read_sections(reading, &files[i], MOVING, error);
    ok = ok && hg_moves_make(&reading, error);
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = read_sections(reading, &files[i], SETTING, error);
    if (!ok)
        return false;

    if (has_supports(&arrangement))
        HG_PUSH(builder.arena, &builder.settings, (struct hg_setting){HG_NONE, HG_LIKELY_ELEVATION_KEY, "13"});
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
