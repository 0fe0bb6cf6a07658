/* model2mesh: start a stream with the mesh of a model file. */
#include "formats/model/model.h"
#include "pipeline/stage/stage.h"

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_scene scene;
    return hg_model_read(hg_command_input(command), &command->memory, &scene, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

const struct hg_stage hg_model2mesh = {
    .name = "model2mesh",
    .role = HG_SOURCE,
    .operands = "[MODEL]",
    .summary =
        "Reads a model (OBJ, 3DS, STL, PLY, glTF, or another that Assimp knows) and starts a stream with its mesh.",
    .example = "model2mesh examples/models/skiff.obj -z -o skiff.hgs",
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout),
    .callbacks = HG_CALLBACKS(.run = run),
};
