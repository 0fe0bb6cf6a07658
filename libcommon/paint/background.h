/* What is behind the subject. */
#ifndef HG_PAINT_BACKGROUND_H
#define HG_PAINT_BACKGROUND_H

#include "paint/ink.h"
#include "raster/image.h"
#include "scene/settings.h"

struct hg_ground {
    struct hg_ink background;
    bool transparent;
};

extern const struct hg_option hg_ground_options[], hg_clear_options[];

/* From both tables. */
bool hg_ground_choose(const struct hg_context *context, struct hg_ground *ground, struct hg_error *error);

/* Opaque, unless the ground is transparent. Auto is white. */
void hg_ground_colour(const struct hg_ground *ground, uint8_t rgba[4]);

/* The pixels of the frame's colour image, to be changed. A frame that has none gets a plain one. NULL on failure. */
uint8_t *hg_ground_lay(const struct hg_ground *ground, struct hg_frame *frame, struct hg_colour_image *colour,
                       struct hg_error *error);

#endif
