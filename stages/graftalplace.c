/* graftalplace: fix graftals to the surface, or take them away. */
#include "formats/scene/graftal_library.h"
#include "graftal/place.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"
#include "raster/faces.h"
#include "scene/anchor.h"

struct graftalplace_state {
    bool has_placed;
    size_t face_count;           /* of the mesh that they were placed on */
    struct hg_chunk_list chunks; /* these last for the run */
};

static bool place(struct hg_job *job, const struct hg_frame *frame, struct hg_error *error)
{
    struct graftalplace_state *state = job->state;
    struct hg_context lasting = job->context;
    lasting.memory = &job->command->memory;
    *state = (struct graftalplace_state){.has_placed = true, .face_count = lasting.scene->mesh.triangle_count};
    return hg_graftals_place(&lasting, hg_library_for_scene, frame, &state->chunks, error) &&
           hg_writer_put_all(&job->command->writer, &state->chunks, error);
}

/* A mesh that only moves keeps its graftals. They are sent again only if a stage before this one may have been. */
static bool send_graftals(struct hg_job *job, struct hg_error *error)
{
    const struct graftalplace_state *state = job->state;
    const struct hg_scene *scene = job->context.scene;
    if (state->has_placed && state->face_count == scene->mesh.triangle_count)
        return !scene->planting_count || hg_writer_put_all(&job->command->writer, &state->chunks, error);

    /* A pixel can be looked up only in a frame. */
    struct hg_placing_settings settings = {0};
    hg_command_settings(job->command, hg_placing_options, &settings);
    return hg_given(settings.pixel[0]) || place(job, NULL, error);
}

static bool send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct graftalplace_state *state = job->state;
    return (state->has_placed || (hg_frame_load_camera(frame, error) && place(job, frame, error))) &&
           hg_job_send_frame(job, frame, error);
}

static bool finish(struct hg_job *job, struct hg_error *error)
{
    struct graftalplace_state *state = job->state;
    return state->has_placed || place(job, NULL, error);
}

/* A plain model's pipe is spared this stage. What a scene asks for cannot be known without reading it. */
static enum hg_demand demand(const struct hg_outlook *outlook)
{
    if (!outlook->inputs.may_have_graftals &&
        !hg_settings_mention(outlook->command_line, HG_TABLES(hg_planting_options)) &&
        !hg_settings_have(outlook->presets, "graftal-fallback"))
        return HG_UNWANTED;
    return hg_settings_have(outlook->command_line, "graftal-pixel") ? HG_WANTED_ON_FRAMES : HG_WANTED_ON_SCENE;
}

const struct hg_stage hg_graftalplace = {
    .name = "graftalplace",
    .summary = "Fixes graftals, such as fur, leaves and grass, to the surface, or takes them away.",
    .example = "model2mesh examples/models/squirrel.obj | graftalplace --graftal fur -o furry.hgs",
    .title = "Graftals",
    .topic = "graftals",
    .options = HG_TABLES(hg_planting_options, hg_object_options),
    .command_options = HG_TABLES(hg_placing_options),
    .reads = HG_LAYOUTS(&hg_face_layout),
    .makes = HG_LAYOUTS(&hg_planting_layout, &hg_graftal_layout),
    .demand = demand,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct graftalplace_state), .pose = send_graftals,
                              .frame = send_frame, .finish = finish, .makes_frames = true),
};
