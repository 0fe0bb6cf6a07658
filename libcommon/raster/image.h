/* The colour image that a frame carries. */
#ifndef HG_RASTER_IMAGE_H
#define HG_RASTER_IMAGE_H

#include "base/extent.h"
#include "base/pixels.h"
#include "scene/frame.h"

/* What the colour stages have printed so far. */
struct hg_colour_image {
    struct hg_image image;
    float window[4]; /* left, top, right and bottom of the picture within its margin: ink stays inside */
    size_t byte_count;
};

extern const struct hg_layout hg_colour_layout;

static inline struct hg_extent hg_colour_window(const struct hg_colour_image *colour)
{
    return (struct hg_extent){{colour->window[0], colour->window[1]}, {colour->window[2], colour->window[3]}};
}

/* The pixels whose centres are in the window. */
static inline struct hg_rectangle hg_colour_inside(const struct hg_colour_image *colour)
{
    const float *window = colour->window;
    return (struct hg_rectangle){hg_floor(window[0] + 0.5), hg_floor(window[1] + 0.5), hg_floor(window[2] + 0.5),
                                 hg_floor(window[3] + 0.5)};
}

bool hg_colour_get(const struct hg_frame *frame, struct hg_colour_image *colour, struct hg_error *error);

/* The same, with pixels that may be changed where they lie in the frame. NULL on failure. */
uint8_t *hg_colour_edit(struct hg_frame *frame, struct hg_colour_image *colour, struct hg_error *error);

/* Gives the frame a colour image of this shape, and returns its pixels for the caller to fill. NULL on failure. */
uint8_t *hg_colour_add(struct hg_frame *frame, struct hg_colour_image shape, struct hg_error *error);

#endif
