/* meshround: subdivide coarse meshes of curved things. */
#include "curved/round.h"
#include "mesh/normals.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/sending.h"

/* The new mesh follows the old one down the stream, and so replaces it. */
static bool send_rounded(struct hg_job *job, struct hg_error *error)
{
    struct hg_scene rounded;
    if (!hg_round_scene(&job->context, &rounded, error))
        return false;

    /* If a moving mesh has stopped needing it, the plain one must replace the rounded one in its turn. */
    const struct hg_scene *scene = job->context.scene;
    const struct hg_scene plain = {.mesh = scene->mesh,
                                   .graph = scene->graph,
                                   .paper = scene->paper,
                                   .patches = scene->patches,
                                   .corners = scene->corners,
                                   .rest_positions = scene->rest_positions,
                                   .graftals = scene->graftals,
                                   .graftal_count = scene->graftal_count,
                                   .has_mesh = true,
                                   .has_graph = scene->has_graph};
    if (job->has_sent_mesh && !rounded.has_mesh)
        rounded = plain;
    job->has_new_tables = true; /* what it rounds may depend on the pose */
    return !rounded.has_mesh || hg_job_send_mesh(job, &rounded, error);
}

const struct hg_stage hg_meshround = {
    .name = "meshround",
    .summary = "Subdivides coarse meshes of curved things, so that their outlines are curves.",
    .example = "model2mesh examples/models/skiff.obj | meshround --round always -o round.hgs",
    .title = "Rounding",
    .topic = "models",
    .options = HG_TABLES(hg_round_options, hg_surface_options),
    .reads = HG_LAYOUTS(&hg_graph_layout),
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout),
    .callbacks = HG_CALLBACKS(.pose = send_rounded, .frame = hg_job_pass_frame, .makes_frames = true),
};
