/* meshround: subdivide coarse meshes of curved things. */
#include "curved/round.h"
#include "mesh/normals.h"
#include "pipeline/stage/filter.h"

struct meshround_state {
    bool has_rounded;
};

/* The new mesh follows the old one down the stream, and so replaces it. */
static bool send_rounded(struct hg_job *job, struct hg_error *error)
{
    struct meshround_state *state = job->state;
    struct hg_scene rounded;
    struct hg_chunk_list chunks = {0};
    if (!hg_round_scene(&job->context, &rounded, error))
        return false;

    /* If a moving mesh has stopped needing it, the plain one must replace the rounded one in its turn. */
    const struct hg_scene *scene = job->context.scene;
    const struct hg_scene plain = {.mesh = scene->mesh,
                                   .graph = scene->graph,
                                   .paper = scene->paper,
                                   .patches = scene->patches,
                                   .graftals = scene->graftals,
                                   .graftal_count = scene->graftal_count,
                                   .has_mesh = true,
                                   .has_graph = scene->has_graph};
    state->has_rounded |= rounded.has_mesh;
    if (state->has_rounded && !rounded.has_mesh)
        rounded = plain;
    hg_scene_write(&rounded, &chunks, job->context.memory);
    return hg_arena_ok(job->context.memory, error) && hg_writer_put_all(&job->command->writer, &chunks, error);
}

static bool send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshround_state *state = job->state;
    if (state->has_rounded)
        hg_frame_forget_drawing(frame);
    return hg_job_send_frame(job, frame, error);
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
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshround_state), .pose = send_rounded, .frame = send_frame,
                              .makes_frames = true),
};
