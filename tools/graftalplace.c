/* graftalplace: fix graftals to the surface, or take them away. */
#include "formats/scene/graftal_library.h"
#include "graftal/place.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    bool waits_for_frame; /* to look up a pixel */
    bool has_placed;
    size_t face_count;           /* of the mesh that they were placed on */
    struct hg_chunk_list chunks; /* these last for the run */
};

static bool place(struct hg_job *job, const struct hg_frame *frame, struct hg_error *error)
{
    struct hg_state *state = job->state;
    struct hg_context lasting = job->context;
    lasting.memory = &job->command->memory;
    *state = (struct hg_state){.has_placed = true, .face_count = lasting.scene->mesh.triangle_count};
    return hg_graftals_place(&lasting, hg_library_load, frame, &state->chunks, error) &&
           hg_writer_put_all(&job->command->writer, &state->chunks, error);
}

/* A mesh that only moves keeps its graftals. They are sent again only if a stage before this one may have been. */
static bool prepare(struct hg_job *job, struct hg_error *error)
{
    const struct hg_state *state = job->state;
    const struct hg_scene *scene = job->context.scene;
    if (state->has_placed && state->face_count == scene->mesh.triangle_count)
        return !scene->planting_count || hg_writer_put_all(&job->command->writer, &state->chunks, error);
    return state->waits_for_frame || place(job, NULL, error);
}

static bool send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    return (job->state->has_placed || (hg_frame_load_camera(frame, error) && place(job, frame, error))) &&
           hg_job_send_frame(job, frame, error);
}

static bool finish(struct hg_job *job, struct hg_error *error)
{
    return job->state->has_placed || place(job, NULL, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = send_frame, .finish = finish, .makes_frames = true};
    struct hg_placing_settings settings = {0};
    hg_command_settings(command, hg_placing_options, &settings);
    return hg_filter_run(command, &filter, &(struct hg_state){.waits_for_frame = hg_given(settings.pixel[0])}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_graftalplace, run);
}
