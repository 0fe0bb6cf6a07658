/* buf2png: picture what a stage has added to a stream. */
#include "debug/buffers.h"
#include "formats/image/raster.h"
#include "lines/strokes/strokes.h"
#include "pipeline/stage/stage.h"

static bool picture_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_buffer_settings settings = {0};
    struct hg_image picture;
    hg_command_settings(job->command, hg_buffer_options, &settings);
    return hg_buffer_picture(frame, job->context.scene, (enum hg_buffer)settings.buffer, &picture, error) &&
           hg_sink_write_image(&job->sink, frame, &picture, error);
}

const struct hg_stage hg_buf2png = {
    .name = "buf2png",
    .role = HG_SINK,
    .summary = "Pictures what a stage has added to a stream, as PNG files or Y4M video.",
    .example = "model2mesh examples/models/skiff.obj | meshview | faceid | buf2png --buffer depth -o depth.png",
    .topic = "pipe",
    .command_options = HG_TABLES(hg_buffer_options),
    .reads = HG_LAYOUTS(&hg_face_layout, &hg_important_layout, &hg_reference_layout, &hg_segment_layout,
                        &hg_stroke_layout, &hg_colour_layout),
    .output = HG_FORMAT_PNG,
    .callbacks = HG_CALLBACKS(.frame = picture_frame),
};
