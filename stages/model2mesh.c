/* model2mesh: start a stream with the mesh of a model file. */
#include "formats/model/model.h"
#include "pipeline/stage/stage.h"

#define HG_SETTINGS struct hg_model_settings
static const struct hg_option options[] = {
    {HG_OPTION("cutouts", flag, cutouts, "yes"),
     .help = "cut faces away where their texture or their material is clear"},
    {HG_OPTION("mtl-colours", choice, mtl_space, "auto"), .choices = HG_CHOICES("auto", "linear", "srgb"),
     .help = "what the numbers of an OBJ's materials are; auto goes by the program that its header names, and else is "
             "linear"},
    {0},
};
#undef HG_SETTINGS

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_model_settings settings = {0};
    struct hg_scene scene;
    hg_command_settings(command, options, &settings);
    return hg_model_read(hg_command_input(command), &settings, &command->memory, &scene, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

const struct hg_stage hg_model2mesh = {
    .name = "model2mesh",
    .role = HG_SOURCE,
    .operands = "[MODEL]",
    .summary = "Reads a model (glTF, OBJ, STL, PLY, 3MF, or another that Assimp knows; also in a ZIP file) and starts "
               "a stream "
               "with its mesh, its colours and its animations.",
    .example = "model2mesh examples/models/skiff.obj -z -o skiff.hgs",
    .title = "Model",
    .topic = "models",
    .options = HG_TABLES(options),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_corner_layout, &hg_rig_layout),
    .callbacks = HG_CALLBACKS(.run = run),
};
