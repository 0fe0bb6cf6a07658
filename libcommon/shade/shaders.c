#include "shade/shaders.h"

struct shader_settings {
    int shader;
    bool flag;
};

#define HG_SETTINGS struct shader_settings
const struct hg_option hg_shader_options[] = {
    {HG_OPTION("shader", choice, shader, "auto"), .per_object = true,
     .choices = HG_CHOICES("auto", "paper", "flat", "gouraud", "phong", "toon", "matte", "none"),
     .help = "auto is paper for folded paper, and else phong; none leaves what an earlier stage has painted"},
    {0},
};

const struct hg_option hg_shader_flags[] = {
    {HG_OPTION("paper", flag, flag, NULL), .help = "--shader paper: two sides, darker where valleys meet"},
    {HG_OPTION("flat", flag, flag, NULL), .help = "--shader flat: one colour for each face"},
    {HG_OPTION("gouraud", flag, flag, NULL), .help = "--shader gouraud: lit at the corners"},
    {HG_OPTION("phong", flag, flag, NULL), .help = "--shader phong: lit at each pixel"},
    {HG_OPTION("toon", flag, flag, NULL), .help = "--shader toon: a few tones, from a table"},
    {HG_OPTION("matte", flag, flag, NULL), .help = "--shader matte: from warm to cool, as in a technical illustration"},
    {0},
};
#undef HG_SETTINGS

/* The command line, with each shorthand spelt out. */
static struct hg_setting_list spell_out(const struct hg_context *context)
{
    struct hg_setting_list list = {0};
    for (size_t i = 0; i < context->command_line.count; i++) {
        struct hg_setting setting = context->command_line.items[i];
        const struct hg_option *option = hg_option_find(hg_shader_flags, setting.name);
        struct shader_settings given = {0};
        struct hg_error not_a_flag;
        if (option && hg_option_apply(option, setting.value, &given, &not_a_flag) && given.flag)
            setting = (struct hg_setting){HG_NONE, hg_shader_options->name, setting.name};
        HG_PUSH(context->memory, &list, setting);
    }
    return list;
}

const enum hg_shader *hg_shaders_choose(const struct hg_context *context, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_context spelt = *context;
    spelt.command_line = spell_out(context);
    enum hg_shader *shaders = HG_NEW(context->memory, enum hg_shader, scene->object_count);
    const struct shader_settings *settings =
        hg_settings_for_objects(&spelt, hg_shader_options, sizeof *settings, error);
    if (!settings)
        return NULL;

    for (size_t t = 0; t < scene->mesh.triangle_count && scene->paper.corner_count; t++)
        if (hg_is_paper(&scene->paper, scene->mesh.polygons[t]))
            shaders[hg_scene_object_of(scene, t)] = HG_SHADER_PAPER;
    for (size_t i = 0; i < scene->object_count; i++) {
        if (settings[i].shader != HG_SHADER_AUTO)
            shaders[i] = (enum hg_shader)settings[i].shader;
        else if (shaders[i] == HG_SHADER_AUTO)
            shaders[i] = HG_SHADER_PHONG;
    }
    return shaders;
}
