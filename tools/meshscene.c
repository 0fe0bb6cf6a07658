/* meshscene: start a stream with what .scene files say. */
#include "formats/scene/scene.h"
#include "pipeline/programs.h"

static bool run(struct hg_command *command, struct hg_error *error)
{
    static const char *const standard_input[] = {"-"};
    const size_t count = command->operands.count;
    struct hg_composition composition;
    return hg_compose(count ? command->operands.items : standard_input, count ? count : 1, &command->memory,
                      &composition, error) &&
           hg_command_put_scene(command, &composition.scene, &composition.others, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_meshscene, run);
}
