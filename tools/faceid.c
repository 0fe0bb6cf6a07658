/* faceid: find the face that is seen at each pixel. */
#include "pipeline/filter.h"
#include "pipeline/programs.h"
#include "raster/gl_faces.h"
#include "raster/visibility.h"

struct hg_state {
    struct hg_face_settings settings;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct hg_face_settings *settings = &job->state->settings;
    return hg_settings_for_scene(&job->context, hg_face_options, settings, error) &&
           hg_settings_for_scene(&job->context, hg_stacking_options, &settings->rule, error) &&
           (!job->context.gl || hg_gl_faces_load(job->context.gl, job->context.scene, error));
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_face_settings *settings = &job->state->settings;
    const bool has_paper = job->context.scene->contours.corner_count > 0;
    struct hg_face_buffer faces;
    return (!has_paper || hg_frame_put(frame, &hg_stacking_layout, &settings->rule, error)) &&
           hg_faces_draw(&job->context, settings, &frame->camera, &frame->memory, &faces, error) &&
           hg_frame_put(frame, &hg_face_layout, &faces, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = draw_frame, .uses_gl = true};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_faceid, run);
}
