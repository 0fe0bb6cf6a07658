/* meshcreases: draw the crease pattern of paper as strokes. */
#include "lines/inking/notation.h"
#include "lines/strokes/creases.h"
#include "pipeline/stage/outlook.h"

#include <string.h>

struct meshcreases_state {
    struct hg_crease_chains creases;
    bool has_warned;
};

static bool has_other_models(const struct hg_scene *scene)
{
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        if (!hg_is_paper(&scene->paper, scene->mesh.polygons[t]))
            return true;
    return false;
}

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct meshcreases_state *state = job->state;
    const struct hg_scene *scene = job->context.scene;
    struct hg_open_sheets sheets;
    if (!hg_sheets_need(scene, job->context.memory, &sheets, error))
        return false;

    if (!state->has_warned && has_other_models(scene)) {
        hg_warn(error, "the models that are not paper have no crease pattern, and are left out");
        state->has_warned = true;
    }
    state->creases = hg_creases_chain(scene, &sheets, job->context.memory);
    return hg_arena_ok(job->context.memory, error);
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct meshcreases_state *state = job->state;
    const struct hg_strokes strokes = hg_creases_project(&state->creases, &frame->camera, &frame->memory);
    return hg_arena_ok(&frame->memory, error) && hg_frame_put(frame, &hg_stroke_layout, &strokes, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    if (outlook->is_of_sheets)
        return strncmp(option, "folded", strlen("folded")) == 0 ? "on a crease pattern, which is drawn unfolded" : NULL;
    return hg_option_find(hg_notation_options, option) ? "outside style creases" : NULL;
}

const struct hg_stage hg_meshcreases = {
    .name = "meshcreases",
    .summary = "Adds the crease pattern of each sheet of paper, unfolded, as strokes that are marked with their kind.",
    .example = "oripa2mesh examples/origami/crane.opx | meshview --open-sheets --parallel | meshcreases | "
               "strips2svg -o pattern.svg",
    .needs = HG_LAYOUTS(&hg_paper_layout),
    .makes = HG_LAYOUTS(&hg_stroke_layout),
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshcreases_state), .prepare = prepare, .frame = draw_frame),
};
