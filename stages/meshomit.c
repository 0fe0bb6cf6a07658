/* meshomit: leave objects out. */
#include "mesh/omit.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct hg_rig rig;
    bool is_lost = false;
    return hg_rig_read(&job->scene_chunks, job->context.scene, job->context.memory, &rig, &is_lost, error) &&
           hg_omit(&job->context, &rig, job->state, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    const struct hg_omission *omission = job->state;
    if (!omission->scene.has_mesh)
        return true;
    const struct hg_scene posed = hg_omission_pose(omission, &job->context);
    return hg_job_send_mesh(job, &posed, error);
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    return hg_outlook_may_set(outlook, hg_omit_options->name, "") ? HG_WANTED_ON_SCENE : HG_UNWANTED;
}

const struct hg_stage hg_meshomit = {
    .name = "meshomit",
    .summary = "Leaves objects out of the mesh altogether.",
    .example = "model2mesh examples/models/sailboat.obj | meshomit --omit sail -o bare.hgs",
    .title = "Objects",
    .topic = "models",
    .options = HG_TABLES(hg_omit_options),
    .reads = HG_LAYOUTS(&hg_graph_layout, &hg_corner_layout, &hg_rig_layout),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout),
    .demand = demand,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct hg_omission), .prepare = prepare, .pose = pose,
                              .frame = hg_job_pass_frame, .makes_frames = true),
};
