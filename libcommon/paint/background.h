/* What is behind the subject. */
#ifndef HG_PAINT_BACKGROUND_H
#define HG_PAINT_BACKGROUND_H

#include "paint/ink.h"
#include "raster/image.h"
#include "scene/settings.h"

struct hg_background {
    struct hg_ink ink;
    bool transparent;
};

extern const struct hg_option hg_background_options[], hg_transparency_options[];

/* From both tables. */
bool hg_background_choose(const struct hg_context *context, struct hg_background *background, struct hg_error *error);

/* Opaque, unless the ground is transparent. Auto is white. */
void hg_background_colour(const struct hg_background *background, uint8_t rgba[4]);

/* The pixels of the frame's colour image, to be changed. A frame that has none gets a plain one. NULL on failure. */
uint8_t *hg_background_lay(const struct hg_background *background, struct hg_frame *frame,
                           struct hg_colour_image *colour, struct hg_error *error);

#endif
