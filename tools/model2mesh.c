/* model2mesh: start a stream with the mesh of a model file. */
#include "formats/model/model.h"
#include "pipeline/programs.h"

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_scene scene;
    return hg_model_read(hg_command_input(command), &command->memory, &scene, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_model2mesh, run);
}
