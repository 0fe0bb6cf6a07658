#include "paint/base_colour.h"

#include "base/buckets.h"
#include "paint/patterns.h"
#include "section/section.h"

#include <fnmatch.h>
#include <string.h>

static bool parse_material_ink(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    struct hg_ink ink;
    return hg_option_assignment.parse(option, text, member, error) &&
           hg_option_ink.parse(option, strrchr(text, '=') + 1, &ink, error);
}

static const struct hg_option_type hg_option_material_ink = {"NAME=INK", 0, parse_material_ink};

#define HG_SETTINGS struct hg_base_colour_settings
const struct hg_option hg_base_colour_options[] = {
    {HG_OPTION("ink", ink, ink, "auto"), .per_object = true,
     .help =
         "an object's colour, or the front of paper, as in indigo, #c43d4b or 'ochre 40%'; auto follows its material"},
    {HG_OPTION("back-ink", ink, back_ink, "auto"), .per_object = true,
     .help = "the colour of faces that are seen from behind; auto is white for paper, and else the ink"},
    {HG_OPTION(HG_MATERIAL_INK_KEY, material_ink, material_ink, NULL), .per_object = true,
     .help = "the ink of the materials with this name, in which * and ? work as in a shell; it may be given again"},
    {HG_OPTION("model-colours", choice, model_colours, "all"), .per_object = true,
     .choices = HG_CHOICES("all", "materials", "none"),
     .help = "what auto takes from a model's file; materials leaves out its textures and vertex colours"},
    {0},
};

const struct hg_option hg_pattern_options[] = {
    {HG_OPTION("pattern", image, pattern, "none"), .per_object = true, .choices = hg_pattern_names,
     .help = "a tile that follows the object, or that the front of paper is printed with"},
    {HG_OPTION("pattern-ink", ink, pattern_ink, "auto"), .per_object = true,
     .help = "with auto, a PNG keeps its colours and a built-in pattern is bare paper"},
    {0},
};
#undef HG_SETTINGS

const struct hg_base_colour_settings *hg_base_colour_settings(const struct hg_context *context, struct hg_error *error)
{
    struct hg_base_colour_settings *settings =
        hg_settings_for_objects(context, hg_base_colour_options, sizeof *settings, error);
    const struct hg_base_colour_settings *patterns =
        settings ? hg_settings_for_objects(context, hg_pattern_options, sizeof *patterns, error) : NULL;
    for (size_t i = 0; patterns && i < context->scene->object_count; i++) {
        settings[i].pattern = patterns[i].pattern;
        settings[i].pattern_ink = patterns[i].pattern_ink;
    }
    return patterns ? settings : NULL;
}

bool hg_names_material(const char *pattern, const struct hg_material *material)
{
    return strcmp(pattern, material->name) == 0 || fnmatch(pattern, material->name, 0) == 0;
}

/* Carries out one setting, if it is a material's ink. Returns false if it is, and no material has that name. */
static bool ink_materials(const struct hg_context *context, const struct hg_setting *setting,
                          const struct hg_buckets *by_object, struct hg_part_base *bases)
{
    const struct hg_scene *scene = context->scene;
    const char *equals = strrchr(setting->value, '=');
    struct hg_error checked;
    struct hg_ink ink;
    if (strcmp(setting->name, HG_MATERIAL_INK_KEY) != 0 || !equals ||
        !hg_option_ink.parse(hg_base_colour_options, equals + 1, &ink, &checked))
        return true;

    const char *pattern = hg_arena_text(context->memory, setting->value, (size_t)(equals - setting->value));
    const struct hg_bucket parts = setting->object == HG_NONE ? (struct hg_bucket){by_object->items, scene->part_count}
                                                              : hg_buckets_get(by_object, setting->object);
    bool any = strcmp(pattern, HG_CAP_MATERIAL) == 0; /* the cut may be yet to come */
    for (size_t i = 0; i < 2 * parts.count; i++) {
        struct hg_part_base *base = &bases[parts.items[i / 2]];
        if ((i % 2 == 0 || base->back_is_own) &&
            hg_names_material(pattern, &scene->materials[base->sides[i % 2].material])) {
            base->sides[i % 2].ink = ink;
            any = true;
        }
    }
    return any;
}

/* In the order in which settings overrule each other. A material's ink wins over that of its object. */
static bool ink_all_materials(const struct hg_context *context, struct hg_part_base *bases, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_buckets by_object = hg_buckets_start(scene->object_count, context->memory);
    while (hg_buckets_pass(&by_object, context->memory))
        for (uint32_t i = 0; i < scene->part_count; i++)
            hg_buckets_add(&by_object, scene->parts[i].object, i);
    if (!hg_arena_ok(context->memory, error))
        return false;

    for (size_t i = 0; i < scene->setting_count; i++)
        if (scene->settings[i].object == HG_NONE)
            ink_materials(context, &scene->settings[i], &by_object, bases);
    for (size_t i = 0; i < context->command_line.count; i++)
        if (!ink_materials(context, &context->command_line.items[i], &by_object, bases))
            return hg_fail(error, "--%s %s: no material has that name; hangainfo lists a stream's materials",
                           HG_MATERIAL_INK_KEY, context->command_line.items[i].value);
    for (size_t i = 0; i < scene->setting_count; i++)
        if (scene->settings[i].object != HG_NONE)
            ink_materials(context, &scene->settings[i], &by_object, bases);
    return true;
}

const struct hg_part_base *hg_part_bases(const struct hg_context *context, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_part_base *bases = HG_NEW(context->memory, struct hg_part_base, scene->part_count);
    const struct hg_base_colour_settings *settings = hg_base_colour_settings(context, error);
    for (size_t i = 0; settings && i < scene->part_count; i++) {
        const struct hg_part *part = &scene->parts[i];
        const struct hg_base_colour_settings *own = &settings[part->object];
        const bool back_is_own = part->has_back && own->back_ink.kind == HG_INK_AUTO;
        bases[i] = (struct hg_part_base){
            own,
            {{.ink = own->ink, .material = part->material},
             {.ink = back_is_own ? own->ink : own->back_ink, .material = back_is_own ? part->back : part->material}},
            back_is_own};
    }
    if (!settings || !ink_all_materials(context, bases, error))
        return NULL;

    for (size_t i = 0; i < 2 * scene->part_count; i++) {
        struct hg_part_base *base = &bases[i / 2];
        struct hg_side_base *side = &base->sides[i % 2];
        side->heeds_material = base->settings->model_colours != HG_NO_COLOURS;
        side->varies = base->settings->model_colours == HG_ALL_COLOURS && side->ink.kind == HG_INK_AUTO &&
                       (i % 2 == 0 || base->back_is_own || base->sides[0].varies);
    }
    return bases;
}

/* Exporters give a model that nobody coloured one light grey material. */
static bool is_placeholder(const struct hg_scene *scene, vec3s colour)
{
    const bool has_caps = strcmp(scene->materials[scene->material_count - 1].name, HG_CAP_MATERIAL) == 0;
    return scene->material_count == 1U + has_caps && glms_vec3_max(colour) == glms_vec3_min(colour) &&
           colour.x >= 0.5F && colour.x < 0.99F;
}

bool hg_material_colour(const struct hg_scene *scene, size_t number, vec3s *colour)
{
    const struct hg_material *material = &scene->materials[number];
    *colour = (vec3s){{material->colour[0], material->colour[1], material->colour[2]}};
    return (material->has_colour && !is_placeholder(scene, *colour)) || hg_colour_from_name(material->name, colour);
}
