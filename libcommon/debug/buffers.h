/* Pictures of what the stages have added to a frame, for looking into a pipe. */
#ifndef HG_DEBUG_BUFFERS_H
#define HG_DEBUG_BUFFERS_H

#include "raster/image.h"
#include "scene/settings.h"

/* In the order of the option's choices. */
enum hg_buffer {
    HG_BUFFER_AUTO,
    HG_BUFFER_IDS,
    HG_BUFFER_DEPTH,
    HG_BUFFER_NORMAL,
    HG_BUFFER_FACES,
    HG_BUFFER_REFERENCE,
    HG_BUFFER_SEGMENTS,
    HG_BUFFER_STROKES,
    HG_BUFFER_COLOUR
};

struct hg_buffer_settings {
    int buffer;
};

extern const struct hg_option hg_buffer_options[];

/* The chunk that a buffer is pictured from. */
const struct hg_layout *hg_buffer_layout(enum hg_buffer buffer);

/* The picture lives in the frame's memory. */
bool hg_buffer_picture(struct hg_frame *frame, const struct hg_scene *scene, enum hg_buffer buffer,
                       struct hg_image *picture, struct hg_error *error);

#endif
