/* bezier2mesh: start a stream with the mesh of some Bezier patches. */
#include "formats/model/bpt.h"
#include "pipeline/programs.h"

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_tessellation_settings settings = {0};
    struct hg_scene scene;
    hg_command_settings(command, hg_tessellation_options, &settings);
    return hg_bpt_read(hg_command_input(command), settings.tolerance, &command->memory, &scene, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_bezier2mesh, run);
}
