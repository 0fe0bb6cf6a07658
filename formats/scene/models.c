#include "formats/scene/models.h"

#include "base/noise.h"
#include "base/words.h"
#include "formats/scene/arrangement.h"
#include "formats/scene/shipped.h"
#include "mesh/omit.h"
#include "scene/merge.h"
#include "scene/upright.h"

#include <string.h>

struct model_settings {
    const char *file, *prop, *only;
    struct hg_standing standing;
    int copy_count;
    double size_spread, turn_spread;
    int seed, frame;
};

#define HG_SETTINGS struct model_settings
static const struct hg_option file_options[] = {
    {HG_OPTION("file", text, file, NULL)},
    {HG_OPTION("prop", text, prop, NULL)},
    {HG_OPTION("only", text, only, NULL)},
    {0},
};

/* An input keeps the axes that it has. */
static const struct hg_option model_options[] = {
    {HG_OPTION("model-up", vector, standing.up, NULL)},
    {HG_OPTION("model-front", vector, standing.front, NULL)},
    {HG_OPTION("scatter", integer, copy_count, NULL), .least = 1, .most = HG_MAX_SCATTERED},
    {HG_OPTION("scatter-size", number, size_spread, "0.25"), .most = 0.99},
    {HG_OPTION("scatter-turn", number, turn_spread, "180"), .most = 180},
    {0},
};

/* A key of the stages, which checks it. */
static const struct hg_option seed_option[] = {{HG_OPTION("seed", integer, seed, "0"), .most = 1e9}, {0}};

static const struct hg_option frame_option[] = {
    {HG_OPTION("frame", integer, frame, NULL), .most = HG_MAX_TRACK_FRAMES - 1}, {0}};
#undef HG_SETTINGS

#define OWN_TABLES file_options, hg_siting_options, hg_support_options

struct model_reading {
    const struct hg_section_reading *reading;
    struct hg_arena *arena;
    bool is_input;
    struct hg_context keys;
    struct model_settings settings;
    struct hg_scene scene;
    struct hg_move move;

    bool stands;
    struct hg_pose upright; /* from its own axes to the scene's */
    struct hg_body body;    /* after that */
};

const char *hg_model_name(const char *file, struct hg_arena *arena)
{
    const char *base = hg_base_name(file);
    return hg_arena_text(arena, base, strcspn(base, "."));
}

static bool fail_here(const struct model_reading *model, struct hg_error *error)
{
    return hg_section_fail(model->reading, model->reading->section->line, error);
}

static bool read_keys(struct model_reading *model, struct hg_error *error)
{
    HG_LIST(const struct hg_option *) tables = {0};
    for (const struct hg_option *const *table = HG_TABLES(OWN_TABLES, model->is_input ? NULL : model_options); *table;
         table++)
        HG_PUSH(model->arena, &tables, *table);
    for (const struct hg_option *const *table = model->reading->rules->source_tables; *table; table++)
        HG_PUSH(model->arena, &tables, *table);
    HG_PUSH(model->arena, &tables, NULL);

    const struct hg_context *keys = &model->keys;
    return hg_arena_ok(model->arena, error) &&
           hg_section_keys(model->reading, tables.items, model->is_input ? HG_OWN_KEYS_ONLY : HG_OBJECT_KEYS,
                           &model->keys, error) &&
           hg_settings_for_scene(keys, file_options, &model->settings, error) &&
           hg_settings_for_scene(keys, model_options, &model->settings, error) &&
           hg_settings_for_scene(keys, seed_option, &model->settings, error) &&
           hg_settings_for_scene(keys, hg_siting_options, &model->move.siting, error) &&
           hg_settings_for_scene(keys, hg_support_options, &model->move.support, error);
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

static bool check_prop(const struct model_reading *model, struct hg_error *error)
{
    const struct hg_names props = hg_list_props(model->arena);
    struct hg_bytes list = {0};
    if (hg_names_find(&props, model->settings.prop) != HG_NONE)
        return true;
    for (size_t i = 0; i < props.list.count; i++)
        hg_bytes_format(model->arena, &list, "%s%s", i ? ", " : "choose from ", props.list.items[i]);
    return hg_fail(error, "there is no prop '%s'; %s", model->settings.prop,
                   list.count ? hg_bytes_string(model->arena, &list)
                              : "this copy of hanga has none, so install it again");
}

/* What is then left of the keys is not for the tool that reads it. */
static bool load_file(struct model_reading *model, struct hg_error *error)
{
    const struct hg_section_reading *reading = model->reading;
    const struct model_settings *settings = &model->settings;
    if (!settings->file && !settings->prop)
        return hg_fail(error, "%s needs a line such as file = pine.obj", model->is_input ? "an input" : "a model") ||
               fail_here(model, error);
    if (settings->file && settings->prop)
        return hg_fail(error, "it has both a file and a prop; take one out") || fail_here(model, error);
    if (settings->prop && !check_prop(model, error))
        return fail_here(model, error);

    const char *value = settings->file ? settings->file : settings->prop;
    const char *path = hg_model_path(reading->ini, settings->file ? "file" : "prop", value, model->arena);
    struct hg_setting_list options = {0};
    model->move.name = *reading->section->name ? reading->section->name : hg_model_name(value, model->arena);
    return take_source_options(reading, path, &model->keys.command_line, &options, error) &&
           reading->load(reading, path, options, &model->scene, error);
}

/* What `omit` names goes at once too, if it would otherwise count in the model's size. */
static bool choose_objects(struct model_reading *model, struct hg_error *error)
{
    const char *omitted = model->stands ? hg_settings_value(model->keys.command_line, hg_omit_options->name) : NULL;
    const size_t count = model->scene.object_count;
    if (!model->settings.only && !omitted)
        return true;

    struct hg_scene named = model->scene;
    struct hg_object *objects = HG_NEW(model->arena, struct hg_object, count);
    bool *is_marked = HG_NEW(model->arena, bool, count);
    for (size_t i = 0; objects && i < count; i++)
        objects[i].name = hg_arena_format(model->arena, "%s/%s", model->move.name, named.objects[i].name);
    named.objects = objects;
    if (!hg_arena_ok(model->arena, error) ||
        (model->settings.only && !hg_mark_objects(&named, model->settings.only, "to be taken", is_marked, error)))
        return false;

    for (size_t i = 0; model->settings.only && i < count; i++)
        is_marked[i] = !is_marked[i];
    return (!omitted || hg_mark_objects(&named, omitted, NULL, is_marked, error)) &&
           (!memchr(is_marked, true, count) || !memchr(is_marked, false, count) ||
            hg_scene_leave_out(&model->scene, is_marked, model->arena, error));
}

/* The file's own word comes first, wherever it stands. An input gives its up to a scene that has none. */
static struct hg_vec3 find_up(const struct model_reading *model)
{
    const struct hg_builder *builder = model->reading->builder;
    const struct hg_setting *said = &model->reading->survey->up;
    if (!said->name && model->is_input)
        return hg_up_in(model->scene.settings, model->scene.setting_count);
    for (size_t i = builder->settings.count; !said->name && i-- > 0;)
        said = strcmp(builder->settings.items[i].name, "model-up") == 0 ? &builder->settings.items[i] : said;
    return hg_up_in(said, said->name != NULL);
}

static struct hg_pose find_upright(const struct model_reading *model)
{
    const struct hg_standing given = model->settings.standing;
    const bool has_up = hg_length(given.up) > 0;
    const struct hg_vec3 front = hg_length(given.front) > 0 || has_up
                                     ? given.front
                                     : hg_standing_in(model->scene.settings, model->scene.setting_count).front;
    struct hg_pose own = hg_level_axes(has_up ? given.up : hg_up_in(model->scene.settings, model->scene.setting_count));
    const struct hg_vec3 right = hg_normalize(hg_cross(own.y, front));
    if (hg_length(right) > 0)
        own = (struct hg_pose){right, own.y, hg_cross(right, own.y), {0, 0, 0}};

    const struct hg_pose scene_axes = hg_level_axes(model->move.up);
    const struct hg_pose from_own = hg_pose_invert(&own);
    return hg_pose_compose(&scene_axes, &from_own);
}

static void stand_up(struct model_reading *model)
{
    const struct hg_mesh *mesh = &model->scene.mesh;
    struct hg_vec3 *points = HG_NEW_RAW(model->arena, struct hg_vec3, mesh->vertex_count);
    model->move.up = find_up(model);
    model->upright = model->is_input ? HG_UNMOVED : find_upright(model);
    for (size_t i = 0; points && i < mesh->vertex_count; i++)
        points[i] = hg_pose_point(&model->upright, mesh->positions[i]);
    model->body = (struct hg_body){points, points ? mesh->vertex_count : 0, model->move.up};
    model->move.foot = hg_body_foot(&model->body);
}

/* A key starts from the model's own siting, and its size is measured as the model is turned there. */
static bool read_key(struct model_reading *model, const struct hg_section_reading *reading, struct hg_error *error)
{
    struct hg_context keys;
    struct model_settings own = {.frame = -1};
    struct hg_siting siting = model->move.siting;
    if (!hg_section_keys(reading, HG_TABLES(hg_siting_options, frame_option), HG_OWN_KEYS_ONLY, &keys, error) ||
        !hg_settings_for_scene(&keys, frame_option, &own, error))
        return false;
    keys.presets = model->keys.command_line;
    if (!hg_settings_for_scene(&keys, hg_siting_options, &siting, error))
        return false;

    const struct hg_vec3 rotation = siting.rotation;
    siting.rotation = model->move.siting.rotation;
    const bool ok = (own.frame >= 0 || hg_fail(error, "a key needs a line such as frame = 48")) &&
                    (hg_given(siting.at.x) == hg_given(model->move.siting.at.x) ||
                     hg_fail(error, "this key has 'at', so its [model] needs one to start from")) &&
                    hg_siting_fit(&siting, &model->body, error);
    siting.rotation = rotation;
    for (size_t i = 0; ok && i < model->move.keys.count; i++)
        if (model->move.keys.items[i].frame == (uint32_t)own.frame)
            return hg_fail(error, "'%s' has two keys for frame %d; change one", model->move.name, own.frame) ||
                   hg_section_fail(reading, reading->section->line, error);
    HG_PUSH(model->arena, &model->move.keys, (struct hg_model_key){(uint32_t)own.frame, siting});
    return ok || hg_section_fail(reading, reading->section->line, error);
}

static int compare_keys(const void *left, const void *right)
{
    return HG_COMPARE(((const struct hg_model_key *)left)->frame, ((const struct hg_model_key *)right)->frame);
}

/* The model's own siting is its key for frame 0, unless it has one. */
static bool fit(struct model_reading *model, struct hg_error *error)
{
    struct hg_move *move = &model->move;
    struct hg_section_reading reading = *model->reading;
    bool has_first = false;
    for (size_t i = 0; i < reading.survey->keys.count; i++) {
        reading.section = reading.survey->keys.items[i];
        if (strcmp(reading.section->name, move->name) == 0 && !read_key(model, &reading, error))
            return false;
    }
    if (!hg_siting_fit(&move->siting, &model->body, error))
        return fail_here(model, error);

    for (size_t i = 0; i < move->keys.count; i++)
        has_first |= move->keys.items[i].frame == 0;
    if (move->keys.count && !has_first)
        HG_PUSH(model->arena, &move->keys, (struct hg_model_key){0, move->siting});
    hg_sort(move->keys.items, move->keys.count, sizeof *move->keys.items, compare_keys);
    move->siting = move->keys.count ? move->keys.items[0].siting : move->siting;
    return true;
}

static bool add_instance(const struct model_reading *model, const char *name, struct hg_pose pose,
                         struct hg_error *error)
{
    struct hg_builder *builder = model->reading->builder;
    const struct hg_instance instance = {model->is_input ? NULL : name,
                                         model->stands ? hg_pose_compose(&pose, &model->upright) : pose,
                                         model->reading->rules->stage_tables};
    const size_t first_object = builder->objects.count;
    if (model->is_input && !hg_settings_mention(model->keys.command_line, HG_TABLES(hg_siting_options)) &&
        !model->move.keys.count)
        hg_builder_add_scene(builder, &model->scene);
    else if (!hg_builder_add_instance(builder, &model->scene, &instance, error))
        return fail_here(model, error);

    for (size_t i = 0; i < model->keys.command_line.count; i++) {
        struct hg_setting key = model->keys.command_line.items[i];
        if (hg_tables_find(HG_TABLES(OWN_TABLES, model_options), key.name))
            continue;
        key = hg_setting_move(key, &instance, model->arena);
        for (key.object = (uint32_t)first_object; key.object < builder->objects.count; key.object++)
            HG_PUSH(model->arena, &builder->settings, key);
    }
    return true;
}

static bool check_scatter(const struct model_reading *model, struct hg_error *error)
{
    const struct hg_move *move = &model->move;
    const double triangles = (double)move->copy_count * (double)model->scene.mesh.triangle_count;
    if (!move->support.name)
        return hg_fail(error, "scatter needs a model to go over; add a line such as stand-on = ground");
    if (move->keys.count || move->has_level || hg_settings_have(model->keys.command_line, "translate"))
        return hg_fail(error, "scatter chooses the places, so it takes no at, translate or [key]; to move all the "
                              "copies, put them in a scene of their own");
    return triangles <= HG_MAX_TRIANGLES ||
           hg_fail(error, "this places %.10g triangles, and the limit is 2^28; scatter fewer copies", triangles);
}

static bool add_copies(struct model_reading *model, struct hg_error *error)
{
    struct hg_move *move = &model->move;
    double *radii = HG_NEW(model->arena, double, move->copy_count);
    if (!hg_arena_ok(model->arena, error) || !check_scatter(model, error))
        return fail_here(model, error);

    move->siting.at = (struct hg_vec3){0, 0, 0};
    move->foot_radii = radii;
    const struct hg_pose plain = hg_siting_pose(&move->siting, move->foot.middle);
    for (uint32_t i = 0; i < move->copy_count; i++) {
        const double size = 1 + model->settings.size_spread * hg_random_signed(hg_hash(move->seed, 1), i);
        const double angle = model->settings.turn_spread * HG_DEGREE * hg_random_signed(hg_hash(move->seed, 2), i);
        const struct hg_pose turn = hg_pose_turn(move->up, angle);
        const struct hg_pose sized = hg_pose_scaled(&plain, size);
        radii[i] = move->foot.radius * cbrt(fabs(hg_pose_volume(&sized)));
        if (!add_instance(model, hg_arena_format(model->arena, "%s/%u", move->name, i + 1),
                          hg_pose_compose(&turn, &sized), error))
            return false;
    }
    return true;
}

static void note_move(struct model_reading *model, size_t first_object)
{
    const size_t count = model->reading->builder->objects.count - first_object;
    uint32_t *objects = HG_NEW(model->arena, uint32_t, count);
    for (size_t i = 0; objects && i < count; i++)
        objects[i] = (uint32_t)(first_object + i);
    model->move.objects = (struct hg_bucket){objects, count};
    HG_PUSH(model->arena, &model->reading->arrangement->list, model->move);
}

/* A scene that only scales, turns and moves a model has always taken it on the axes of its file. */
bool hg_read_model_section(const struct hg_section_reading *reading, struct hg_error *error)
{
    struct model_reading model = {reading, reading->builder->arena, strcmp(reading->section->kind, "input") == 0,
                                  .move = {reading->ini, reading->section->line, .up = {0, 1, 0}, .is_placed = true}};
    struct hg_move *move = &model.move;
    if (!read_keys(&model, error) || !load_file(&model, error))
        return false;

    move->copy_count = (size_t)model.settings.copy_count;
    move->seed = hg_hash_text((uint32_t)model.settings.seed, move->name);
    move->has_level = hg_given(move->siting.at.x);
    model.stands = move->has_level || hg_given(move->siting.height) || hg_given(move->siting.width) ||
                   hg_settings_mention(model.keys.command_line, HG_TABLES(hg_support_options, model_options));
    if (!choose_objects(&model, error))
        return fail_here(&model, error);
    if (model.stands)
        stand_up(&model);
    else
        model.body = (struct hg_body){model.scene.mesh.positions, model.scene.mesh.vertex_count, move->up};

    const size_t first_object = reading->builder->objects.count;
    if (!fit(&model, error) ||
        !(move->copy_count ? add_copies(&model, error)
                           : add_instance(&model, move->name, hg_siting_pose(&move->siting, move->foot.middle), error)))
        return false;
    if (move->keys.count || hg_settings_mention(model.keys.command_line, HG_TABLES(hg_support_options)))
        note_move(&model, first_object);
    return true;
}

bool hg_read_key_section(const struct hg_section_reading *reading, struct hg_error *error)
{
    for (size_t i = 0; i < reading->arrangement->list.count; i++) {
        const struct hg_move *move = &reading->arrangement->list.items[i];
        if (move->ini == reading->ini && move->keys.count && strcmp(move->name, reading->section->name) == 0)
            return true;
    }
    return hg_fail(error, "%s:%zu: this file has no [model %s] for the key to move; give the key a model's name",
                   reading->ini->file.name, reading->section->line, reading->section->name);
}
