/* Rectangles of pixels, and pictures in 8-bit sRGB. */
#ifndef HG_BASE_PIXELS_H
#define HG_BASE_PIXELS_H

#include "base/geometry.h"

#include <stddef.h>
#include <stdint.h>

/* Pixels from (left, top) up to, and without, (right, bottom). */
struct hg_rectangle {
    int left, top, right, bottom;
};

/* The part of one that is in another. It may be empty. */
static inline struct hg_rectangle hg_rectangle_within(struct hg_rectangle box, struct hg_rectangle area)
{
    return (struct hg_rectangle){HG_MAX(box.left, area.left), HG_MAX(box.top, area.top), HG_MIN(box.right, area.right),
                                 HG_MIN(box.bottom, area.bottom)};
}

/* Rows run from the top, with no gaps. Alpha is not multiplied in. */
struct hg_image {
    uint32_t width, height;
    uint32_t channels; /* 3 or 4; or where that is said, 1 */
    const uint8_t *pixels;
};

static inline size_t hg_image_row_size(const struct hg_image *image)
{
    return (size_t)image->width * image->channels;
}

#endif
