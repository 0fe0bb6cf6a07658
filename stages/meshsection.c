/* meshsection: cut a model open. */
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"
#include "section/section.h"

struct meshsection_state {
    bool has_warned;
};

static void tell_doubts(struct hg_job *job, struct hg_section_doubts doubts, const struct hg_error *log)
{
    struct meshsection_state *state = job->state;
    const struct hg_object *objects = job->context.scene->objects;
    if (state->has_warned)
        return;

    if (doubts.open != HG_NONE)
        hg_warn(
            log,
            "the section passes through an open surface of '%s', which has no inside to cap; close the mesh to get one",
            objects[doubts.open].name);
    else if (doubts.with_holes != HG_NONE)
        hg_warn(log, "'%s' is an open mesh with small holes, and is capped as if they were filled",
                objects[doubts.with_holes].name);
    if (doubts.paper != HG_NONE)
        hg_warn(log, "'%s' is paper, which a section leaves whole; --style xray shows its layers",
                objects[doubts.paper].name);
    state->has_warned = HG_MIN(doubts.open, HG_MIN(doubts.with_holes, doubts.paper)) != HG_NONE;
}

/* The cut depends on the pose. Its settings go, so that a stored stream is not cut a second time. */
static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct hg_scene made;
    struct hg_section_doubts doubts;
    if (!hg_section_cut(&job->context, &made, &doubts, error))
        return false;
    if (!made.has_mesh)
        return true;

    tell_doubts(job, doubts, error);
    job->has_new_tables = true;
    return hg_job_send_rows(job, &hg_material_layout, made.materials, made.material_count, error) &&
           hg_job_send_mesh(job, &made, error) &&
           hg_job_send_settings(job, hg_section_options, &(struct hg_setting){HG_NONE, HG_CAPPED_KEY, "yes"}, error);
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    return hg_outlook_may_set(outlook, hg_section_options->name, "") && !outlook->is_of_sheets ? HG_WANTED_ON_MESH
                                                                                               : HG_UNWANTED;
}

const struct hg_stage hg_meshsection = {
    .name = "meshsection",
    .summary = "Cuts away what lies beyond a plane, and caps the solids that it has cut.",
    .example = "model2mesh examples/models/chair.obj | meshsection --section x -o half.hgs",
    .title = "Section",
    .topic = "models",
    .options = HG_TABLES(hg_section_options),
    .reads = HG_LAYOUTS(&hg_graph_layout, &hg_corner_layout),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout),
    .demand = demand,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshsection_state), .pose = pose, .frame = hg_job_pass_frame,
                              .makes_frames = true),
};
