/* mesh2fold: write a stream's folded paper as FOLD. */
#include "fold/pattern/convert.h"
#include "formats/origami/fold_write.h"
#include "pipeline/source/source.h"
#include "pipeline/stage/stage.h"

/* Of the paper's size: a face that is bent by no more is flat, but for the digits of its file. */
static const double rounding = 2e-5;

/* The name of the first object that is paper. */
static const char *title_of(const struct hg_scene *scene)
{
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        if (hg_is_paper(&scene->paper, scene->mesh.polygons[t]))
            return scene->objects[hg_scene_object_of(scene, t)].name;
    return "paper";
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    struct hg_scene scene;
    struct hg_origami origami;
    if (!hg_source_load_stream(hg_command_input(command), arena, &scene, &(struct hg_chunk_list){0}, error) ||
        !hg_origami_from_scene(&scene, rounding, arena, &origami, error))
        return false;

    const struct hg_bytes text = hg_fold_encode(&origami, title_of(&scene), arena);
    return hg_arena_ok(arena, error) && hg_output_save(command->run.output, text.items, text.count, error);
}

const struct hg_stage hg_mesh2fold = {
    .name = "mesh2fold",
    .role = HG_EXPORTER,
    .summary = "Writes folded paper as FOLD 1.2, with its layer order and its crease pattern. Of an animation, it "
               "takes the first frame.",
    .example = "oripa2mesh examples/origami/crane.opx | mesh2fold -o crane.fold",
    .needs = HG_LAYOUTS(&hg_paper_layout),
    .callbacks = HG_CALLBACKS(.run = run),
};
