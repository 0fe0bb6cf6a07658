/* A round pen with a smooth edge, for lines that are found in a buffer. Where its marks overlap, the darkest counts. */
#ifndef HG_RASTER_PEN_H
#define HG_RASTER_PEN_H

#include "base/plane.h"
#include "raster/image.h"

struct hg_pen_mark {
    struct hg_vec2 from, to;
    float width;    /* in pixels */
    float strength; /* from 0 to 1 */
    uint8_t colour[3];
};

struct hg_pen_marks {
    struct hg_pen_mark *items;
    size_t count;
    size_t capacity;
};

/* Ink on one pixel. */
struct hg_blot {
    uint8_t cover;
    uint8_t colour[3];
};

/* Lays it over a pixel of 3 or 4 channels. Its cover is above 0. */
void hg_blot_ink(struct hg_blot blot, uint8_t *pixel, uint32_t channels);

/* Inks the marks over a colour image's pixels, within its window. If memory runs out, the arena has failed. */
void hg_pen_draw(const struct hg_pen_marks *marks, const struct hg_colour_image *colour, uint8_t *pixels, int threads,
                 struct hg_arena *arena);

#endif
