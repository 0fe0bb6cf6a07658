#include "formats/image/raster.h"

#include "formats/image/pam.h"
#include "formats/image/png_write.h"
#include "formats/image/y4m.h"

bool hg_sink_write_image(struct hg_sink *sink, struct hg_frame *frame, const struct hg_image *image,
                         struct hg_error *error)
{
    if (sink->format == HG_FORMAT_PAM)
        return hg_sink_write(sink, frame, hg_pam_encode(image, &frame->memory), error);
    const struct hg_bytes bytes =
        sink->format == HG_FORMAT_Y4M
            ? hg_y4m_encode(image, sink->settings.fps, hg_sink_is_at_start(sink), &frame->memory)
            : hg_png_encode_at(image, sink->pixels_per_mm, sink->settings.compression, sink->threads, &frame->memory);
    return hg_sink_write(sink, frame, bytes, error);
}
