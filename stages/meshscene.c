/* meshscene: start a stream with what .scene files say. */
#include "formats/scene/scene.h"
#include "pipeline/stage/stage.h"
#include "stages/planner/styles.h"

static bool run(struct hg_command *command, struct hg_error *error)
{
    static const char *const standard_input[] = {"-"};
    const size_t count = command->operands.count;
    const struct hg_scene_rules rules = hg_scene_rules(&command->memory);
    struct hg_composition composition;
    return hg_compose(count ? command->operands.items : standard_input, count ? count : 1, &rules, &command->memory,
                      &composition, error) &&
           hg_command_put_scene(command, &composition.scene, &composition.others, error);
}

const struct hg_stage hg_meshscene = {
    .name = "meshscene",
    .role = HG_SOURCE,
    .operands = "[INPUT...]",
    .summary = "Starts a stream with what .scene files say. Models and stored streams among the inputs join the scene.",
    .example = "meshscene examples/boxes.scene -z -o boxes.hgs",
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_setting_layout),
    .input = HG_KIND_SCENE,
    .callbacks = HG_CALLBACKS(.run = run),
};
