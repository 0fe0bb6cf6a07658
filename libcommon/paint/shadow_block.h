/* The block that prints shadows: one flat tint, over all the colours, where the strongest light does not reach. */
#ifndef HG_PAINT_SHADOW_BLOCK_H
#define HG_PAINT_SHADOW_BLOCK_H

#include "paint/palette.h"
#include "raster/image.h"

struct hg_shadow_block {
    struct hg_ink ink;
};

extern const struct hg_option hg_shadow_block_options[];

/* Onto the frame's colour image, if it has shadows. */
bool hg_shadow_block_print(const struct hg_shadow_block *block, const struct hg_palette *palette,
                           const struct hg_scene *scene, struct hg_frame *frame, struct hg_error *error);

#endif
