/* mesh2obj: write a stream's mesh as OBJ or STL. */
#include "base/words.h"
#include "formats/model/mesh_write.h"
#include "pipeline/source/source.h"
#include "pipeline/stage/stage.h"

#include <string.h>

struct mesh2obj_settings {
    bool is_stl;
};

#define HG_SETTINGS struct mesh2obj_settings
static const struct hg_option options[] = {
    {HG_OPTION("stl", flag, is_stl, NULL), .help = "write binary STL, as a name that ends in .stl does"},
    {0},
};
#undef HG_SETTINGS

static bool choose_format(const struct hg_command *command, bool *is_stl, struct hg_error *error)
{
    struct mesh2obj_settings settings = {0};
    const char *name = command->run.output;
    hg_command_settings(command, options, &settings);
    *is_stl = settings.is_stl;
    if (hg_is_standard(name))
        return true;

    const bool names_obj = hg_has_extension(name, ".obj");
    const bool names_stl = hg_has_extension(name, ".stl");
    *is_stl |= names_stl;
    if (names_obj && *is_stl)
        return hg_fail_usage(error, "%s: would hold STL; end its name in .stl, or leave out --stl", name);
    return names_obj || names_stl || !strchr(hg_base_name(name), '.') ||
           hg_fail_usage(error, "%s: cannot write that format; end the name in .obj or .stl", name);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    struct hg_scene scene;
    bool is_stl = false;
    if (!choose_format(command, &is_stl, error) ||
        !hg_source_load_stream(hg_command_input(command), arena, &scene, &(struct hg_chunk_list){0}, error))
        return false;
    if (scene.mesh.triangle_count == 0)
        return hg_fail(error, "the mesh has no faces, so there is nothing to write; give a model");

    struct hg_output output = {0};
    const struct hg_bytes bytes = is_stl ? hg_stl_encode(&scene.mesh, arena) : hg_obj_encode(&scene, arena);
    const bool ok = hg_arena_ok(arena, error) && hg_output_open(&output, command->run.output, is_stl, error) &&
                    hg_output_write(&output, bytes.items, bytes.count, error) && hg_output_commit(&output, error);
    hg_output_discard(&output);
    return ok;
}

const struct hg_stage hg_mesh2obj = {
    .name = "mesh2obj",
    .role = HG_EXPORTER,
    .summary = "Writes the mesh as OBJ or STL, as it is posed. Of an animation, it takes the first frame.",
    .example = "oripa2mesh examples/origami/crane.opx | foldpose --open 10 | mesh2obj -o crane.obj",
    .own_options = options,
    .needs = HG_LAYOUTS(&hg_vertex_layout),
    .callbacks = HG_CALLBACKS(.run = run),
};
