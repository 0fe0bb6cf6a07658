/* faceid: find the face that is seen at each pixel. */
#include "pipeline/stage/stage.h"
#include "raster/gl_faces.h"
#include "raster/visibility.h"
#include "scene/relief.h"

/* In degrees. In relief, the light changes at once where a polygon of paper is bent by about so much. */
static const double relief_angle = 30;

/* In pixels. A thinner face may be edge on. */
static const double least_width = 0.01;

struct faceid_state {
    struct hg_face_settings settings;
    bool has_warned;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct faceid_state *state = job->state;
    struct hg_face_settings *settings = &state->settings;
    bool has_relief = false;
    if (!hg_settings_for_scene(&job->context, hg_face_options, settings, error) ||
        !hg_settings_for_scene(&job->context, hg_stacking_options, &settings->rule, error) ||
        !hg_relief_choose(&job->context, &has_relief, error))
        return false;

    if (has_relief && settings->sharp_angle == 0)
        settings->sharp_angle = relief_angle;
    return true;
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    return !job->context.gl || hg_gl_faces_load(job->context.gl, job->context.scene, error);
}

static bool is_blank(const struct hg_face_buffer *faces)
{
    for (size_t i = 0; i < faces->runs.count; i++)
        if (faces->runs.values[i] != HG_NONE)
            return false;
    return faces->fragment_count == 0;
}

/* Nearly any face will do, so the search is short. */
static bool has_face_in_view(const struct hg_mesh *mesh, const struct hg_camera *camera)
{
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        struct hg_screen_point points[3];
        bool is_inside = true;
        for (int k = 0; k < 3 && is_inside; k++) {
            const struct hg_vec3 seen = hg_camera_to_eye(camera, hg_mesh_corner(mesh, t, k));
            points[k] = hg_camera_to_screen(camera, seen);
            is_inside = seen.z > camera->view.near && points[k].x > 0 && points[k].x < camera->width &&
                        points[k].y > 0 && points[k].y < camera->height;
        }
        if (is_inside && fabs(hg_screen_spanned(points[0], points[1], points[2])) >
                             least_width * hg_screen_distance(points[0], points[1]))
            return true;
    }
    return false;
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct faceid_state *state = job->state;
    const bool has_paper = job->context.scene->paper.corner_count > 0;
    struct hg_face_buffer faces;
    if (has_paper && !hg_frame_put(frame, &hg_stacking_layout, &state->settings.rule, error))
        return false;
    if (hg_job_drops(job, &hg_face_layout) &&
        (state->has_warned || has_face_in_view(&job->context.scene->mesh, &frame->camera)))
        return true;
    if (!hg_faces_draw(&job->context, &state->settings, &frame->camera, &frame->memory, &faces, error))
        return false;

    if (!state->has_warned && job->context.scene->mesh.triangle_count > 0 && is_blank(&faces)) {
        hg_warn(error, "frame %u shows no face: the model is out of view, or flat and seen edge on%s", frame->number,
                has_paper ? "; --open 10 gives paper some depth" : "");
        state->has_warned = true;
    }
    return hg_frame_put(frame, &hg_face_layout, &faces, error);
}

const struct hg_stage hg_faceid = {
    .name = "faceid",
    .summary = "Adds the face buffer: the face that is seen at each pixel.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | buf2png -o faces.png",
    .title = "Visibility",
    .topic = "view",
    .options = HG_TABLES(hg_face_options, hg_stacking_options, hg_relief_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_vertex_layout, &hg_camera_layout),
    .makes = HG_LAYOUTS(&hg_face_layout, &hg_stacking_layout),
    .callbacks = HG_CALLBACKS(.heeds_only_options = true, .state_size = sizeof(struct faceid_state), .prepare = prepare,
                              .pose = pose, .frame = draw_frame, .uses_gl = true),
};
