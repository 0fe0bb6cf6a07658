/* buf2png: picture what a stage has added to a stream. */
#include "debug/buffers.h"
#include "formats/image/raster.h"
#include "pipeline/programs.h"
#include "pipeline/stage/filter.h"

struct hg_state {
    struct hg_sink sink;
    struct hg_buffer_settings settings;
};

static bool picture_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_image picture;
    return hg_buffer_picture(frame, job->context.scene, (enum hg_buffer)job->state->settings.buffer, &picture, error) &&
           hg_sink_write_image(&job->state->sink, frame, &picture, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_state state = {0};
    hg_command_settings(command, hg_buffer_options, &state.settings);
    const bool ok = hg_sink_open(&state.sink, command, HG_FORMAT_PNG, error) &&
                    hg_filter_run(command, &(struct hg_filter){.frame = picture_frame}, &state, error);
    return hg_sink_close(&state.sink, ok, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_buf2png, run);
}
