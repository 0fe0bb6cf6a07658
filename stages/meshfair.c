/* meshfair: read a mesh at the scale of the picture, and take the noise out of it. */
#include "form/fairing.h"
#include "pipeline/stage/filter.h"
#include "pipeline/stage/sending.h"

#include <string.h>

struct meshfair_state {
    const struct hg_fair_settings *settings; /* of each object */
    bool is_wanted;
    const struct hg_face_side *sides;
    struct hg_reading reading;
    double unit; /* of the picture that it was made for; 0 if it is out of date */
    struct hg_arena reading_memory;
    bool has_new_pose;
};

/* A stored stream may have been here already, and is not smoothed twice. */
static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct meshfair_state *state = job->state;
    const struct hg_scene *scene = job->context.scene;
    struct hg_reading earlier;
    state->settings = hg_settings_for_objects(&job->context, hg_fair_options, sizeof *state->settings, error);
    if (!state->settings || !hg_scene_need_graph(scene, error) ||
        !hg_reading_get(&job->scene_chunks, scene, &earlier, error))
        return false;

    state->is_wanted = false;
    for (size_t t = 0; t < scene->mesh.triangle_count && !state->is_wanted && earlier.unit == 0; t++)
        state->is_wanted = state->settings[hg_scene_object_of(scene, t)].is_fair &&
                           !hg_is_paper(&scene->paper, scene->mesh.polygons[t]);
    state->unit = 0;
    state->sides = state->is_wanted ? hg_sides_link(scene, job->context.memory) : NULL;
    return hg_arena_ok(job->context.memory, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    (void)error;
    struct meshfair_state *state = job->state;
    state->has_new_pose = true;
    if (!job->context.scene->rest_positions)
        state->unit = 0;
    return true;
}

static bool send_fair_mesh(struct hg_job *job, struct hg_error *error)
{
    const struct meshfair_state *state = job->state;
    struct hg_mesh mesh = job->context.scene->mesh;
    struct hg_arena memory = {0};
    const struct hg_vec3 *positions = NULL;
    if (memchr(state->reading.face_roles, HG_FINE_FACE, state->reading.face_count)) {
        struct hg_form form = hg_form_make(job->context.scene, state->reading, state->sides, &memory);
        if (!memory.failed)
            hg_form_pose(&form, job->context.threads, &memory);
        positions = memory.failed ? NULL : hg_fair_positions(&form, state->settings, &memory);
    }

    /* What was sent for another scale must be replaced, even by the mesh as it came. */
    job->has_sent_mesh |= positions != NULL;
    mesh.positions = positions ? positions : mesh.positions;
    const bool ok =
        hg_arena_ok(&memory, error) && (!job->has_sent_mesh || hg_job_send(job, &hg_vertex_layout, &mesh, error));
    hg_arena_free(&memory);
    return ok;
}

static bool fair_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshfair_state *state = job->state;
    if (!state->is_wanted)
        return hg_job_send_frame(job, frame, error);
    if (!hg_frame_load_camera(frame, error))
        return false;

    const double unit = hg_picture_unit(job->context.scene, frame);
    const bool is_read_anew = unit != state->unit;
    state->unit = unit;
    if (is_read_anew) {
        hg_arena_free(&state->reading_memory);
        state->reading = hg_reading_make(job->context.scene, state->sides, unit, &state->reading_memory);
        if (!hg_arena_ok(&state->reading_memory, error) ||
            !hg_job_send(job, &hg_reading_layout, &state->reading, error))
            return false;
    }
    const bool ok = (!is_read_anew && !state->has_new_pose) || send_fair_mesh(job, error);
    state->has_new_pose = false;
    return ok && hg_job_pass_frame(job, frame, error);
}

static void release(struct hg_job *job)
{
    struct meshfair_state *state = job->state;
    hg_arena_free(&state->reading_memory);
}

const struct hg_stage hg_meshfair = {
    .name = "meshfair",
    .summary =
        "Tells true edges from facets and noise, at the scale of the picture, and smooths the noise of a scan away.",
    .example = "model2mesh examples/models/squirrel.obj | meshview | meshfair | faceid | refimg | buf2png -o fair.png",
    .title = "Form",
    .topic = "lines",
    .options = HG_TABLES(hg_fair_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_graph_layout),
    .makes = HG_LAYOUTS(&hg_reading_layout, &hg_vertex_layout),
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshfair_state), .prepare = prepare, .pose = pose,
                              .frame = fair_frame, .release = release, .makes_frames = true),
};
