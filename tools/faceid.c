/* faceid: find the face that is seen at each pixel. */
#include "pipeline/filter.h"
#include "pipeline/programs.h"
#include "raster/faces.h"

struct hg_state {
    struct hg_face_settings settings;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_settings_for_scene(&job->context, hg_face_options, &job->state->settings, error);
}

static bool draw_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_face_buffer faces;
    return hg_faces_draw(&job->context, &job->state->settings, &frame->camera, &frame->memory, &faces, error) &&
           hg_frame_put(frame, &hg_face_layout, &faces, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {.prepare = prepare, .frame = draw_frame};
    return hg_filter_run(command, &filter, &(struct hg_state){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_faceid, run);
}
