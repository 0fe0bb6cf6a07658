/* Ink on one pixel. */
#ifndef HG_LINES_INKING_PIXEL_INK_H
#define HG_LINES_INKING_PIXEL_INK_H

#include "base/srgb.h"
#include "paint/formulas.h"

#include <cglm/struct/vec3.h>

/* A pixel of one channel holds the cover of the ink, whatever its colour. */
HG_INLINE void hg_ink_pixel(uint8_t *pixel, uint32_t channels, vec3s colour, float opacity)
{
    const float under = (channels == 3 ? 1 : (float)pixel[channels - 1] / UINT8_MAX) * (1 - opacity);
    if (opacity + under <= 0)
        return;
    for (int c = 0; c < 3 && channels > 1; c++)
        pixel[c] = hg_to_byte(inked_over(colour.raw[c], opacity, (float)pixel[c] / UINT8_MAX, under));
    if (channels != 3)
        pixel[channels - 1] = hg_to_byte(opacity + under);
}

#endif
