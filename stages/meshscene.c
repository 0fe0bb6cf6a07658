/* meshscene: start a stream with what .scene files say. */
#include "fold/pose/pose.h"
#include "formats/scene/scene.h"
#include "pipeline/stage/stage.h"
#include "stages/planner/styles.h"

struct meshscene_settings {
    bool of_sheets;
};

#define HG_SETTINGS struct meshscene_settings
static const struct hg_option own_options[] = {
    {HG_OPTION("open-sheets", flag, of_sheets, NULL),
     .help = "leave each crease pattern unfolded, so that it need not be able to fold"},
    {0},
};
#undef HG_SETTINGS

static void pass_on(struct hg_setting_list *options, const char *name, double value, struct hg_arena *arena)
{
    HG_PUSH(arena, options, (struct hg_setting){HG_NONE, name, hg_arena_format(arena, "%.17g", value)});
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    static const char *const standard_input[] = {"-"};
    const size_t count = command->operands.count;
    const struct hg_scene_rules rules = hg_scene_rules(&command->memory);
    struct meshscene_settings settings = {0};
    struct hg_folding_settings folding = {0};
    struct hg_setting_list options = {0};
    hg_command_settings(command, own_options, &settings);
    hg_command_settings(command, hg_folding_options, &folding);

    /* A pattern that cannot lie flat must be told of its share as it is read. */
    const double folded = settings.of_sheets ? 0 : hg_folding_furthest(&folding);
    if (hg_given(folded))
        pass_on(&options, "folded", folded, &command->memory);
    if (folding.time_limit > 0)
        pass_on(&options, "time-limit", folding.time_limit, &command->memory);

    struct hg_composition composition;
    return hg_compose(count ? command->operands.items : standard_input, count ? count : 1, options, &rules,
                      &command->memory, &composition, error) &&
           hg_command_put_scene(command, &composition.scene, &composition.others, error);
}

const struct hg_stage hg_meshscene = {
    .name = "meshscene",
    .role = HG_SOURCE,
    .operands = "[INPUT...]",
    .summary = "Starts a stream with what .scene files say. Models and stored streams among the inputs join the scene.",
    .example = "meshscene examples/boxes.scene -z -o boxes.hgs",
    .command_options = HG_TABLES(hg_folding_options),
    .own_options = own_options,
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_setting_layout),
    .input = HG_KIND_SCENE,
    .callbacks = HG_CALLBACKS(.run = run),
};
