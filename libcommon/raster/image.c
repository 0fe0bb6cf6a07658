#include "raster/image.h"

#include <string.h>

#define HG_RECORD struct hg_colour_image
const struct hg_layout hg_colour_layout =
    HG_LAYOUT("COLR", "colour image", "bokashi", HG_VALUE("width", HG_U32, 1, image.width),
              HG_VALUE("height", HG_U32, 1, image.height), HG_VALUE("channels", HG_U32, 1, image.channels),
              HG_VALUE("window", HG_F32, 4, window), HG_ARRAY("pixels", HG_U8, 1, image.pixels, byte_count));
#undef HG_RECORD

bool hg_colour_get(const struct hg_frame *frame, struct hg_colour_image *colour, struct hg_error *error)
{
    const struct hg_layout *layout = &hg_colour_layout;
    const struct hg_image *image = &colour->image;
    const float *window = colour->window;
    return hg_frame_get(frame, layout, colour, error) &&
           hg_layout_check(layout, image->width == frame->camera.width && image->height == frame->camera.height,
                           "its size is not the camera's", error) &&
           hg_layout_check(layout, image->channels == 3 || image->channels == 4, "it has neither 3 nor 4 channels",
                           error) &&
           hg_layout_check(layout, colour->byte_count == hg_image_row_size(image) * image->height,
                           "its pixels do not fill it", error) &&
           hg_layout_check(layout,
                           window[0] >= 0 && window[0] <= window[2] && window[2] <= (float)image->width &&
                               window[1] >= 0 && window[1] <= window[3] && window[3] <= (float)image->height,
                           "its window is not inside it", error);
}

uint8_t *hg_colour_edit(struct hg_frame *frame, struct hg_colour_image *colour, struct hg_error *error)
{
    if (!hg_colour_get(frame, colour, error))
        return NULL;
    for (size_t i = 0; i < frame->chunks.count; i++)
        if (hg_chunk_is(&frame->chunks.items[i], hg_colour_layout.tag))
            frame->chunks.items[i].checked_crc = 0;

    /* A frame owns its chunks' memory. They are const only so that nothing changes one behind its checksum. */
    uint8_t *pixels = NULL;
    memcpy(&pixels, &colour->image.pixels, sizeof pixels);
    return pixels;
}

uint8_t *hg_colour_add(struct hg_frame *frame, struct hg_colour_image shape, struct hg_error *error)
{
    shape.image.pixels = NULL;
    shape.byte_count = hg_image_row_size(&shape.image) * shape.image.height;
    return hg_frame_put(frame, &hg_colour_layout, &shape, error) ? hg_colour_edit(frame, &shape, error) : NULL;
}
