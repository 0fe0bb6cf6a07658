/* bokashi: print the colours. */
#include "formats/image/png_read.h"
#include "paint/press.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_press press;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    return hg_press_prepare(&job->context, &job->state->press, error);
}

static bool make_backdrop(struct hg_job *job, const struct hg_camera *camera, struct hg_error *error)
{
    return hg_press_make_backdrop(&job->state->press, camera, error);
}

static bool print_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_face_buffer faces;
    return hg_faces_get(frame, job->context.scene, &faces, error) &&
           hg_press_print(&job->state->press, &faces, frame, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    const struct hg_filter filter = {
        .prepare = prepare, .foresee = make_backdrop, .frame = print_frame, .uses_gl = true, .load_image = hg_png_read};
    struct hg_state state = {0};
    const bool ok = hg_filter_run(command, &filter, &state, error);
    hg_press_free(&state.press);
    return ok;
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_bokashi, run);
}
