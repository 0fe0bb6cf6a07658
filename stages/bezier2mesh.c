/* bezier2mesh: start a stream with the mesh of some Bezier patches. */
#include "curved/tessellate.h"
#include "formats/model/bpt.h"
#include "pipeline/stage/stage.h"

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_tessellation_settings settings = {0};
    struct hg_scene scene;
    hg_command_settings(command, hg_tessellation_options, &settings);
    return hg_bpt_read(hg_command_input(command), settings.tolerance, &command->memory, &scene, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

const struct hg_stage hg_bezier2mesh = {
    .name = "bezier2mesh",
    .role = HG_SOURCE,
    .operands = "[PATCHES]",
    .summary = "Reads Bezier patches (.bpt, or Newell's index format) and starts a stream with their mesh, their "
               "parameters and their normals.",
    .example = "bezier2mesh examples/models/vase.bpt --patch-tolerance 0.001 -o vase.hgs",
    .title = "Patches",
    .topic = "models",
    .options = HG_TABLES(hg_tessellation_options),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_patch_layout),
    .input = HG_KIND_PATCHES,
    .callbacks = HG_CALLBACKS(.run = run),
};
