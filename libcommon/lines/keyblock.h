/* Prints strips onto a picture, as the key block prints the lines over the colours. */
#ifndef HG_LINES_KEYBLOCK_H
#define HG_LINES_KEYBLOCK_H

#include "lines/strips.h"
#include "lines/veil.h"

struct hg_keyblock {
    const struct hg_strips *strips;
    const struct hg_brush *brushes; /* of each object */
    double unit;                    /* pixels in a thousandth of the picture */
    int threads;
    struct hg_veil veil;
};

/*
 * Inks `pixels`, which are laid out as `colour` says, within its window. Where strips overlap, the ink is no darker:
 * they are one block.
 */
bool hg_keyblock_print(const struct hg_keyblock *block, const struct hg_colour_image *colour, uint8_t *pixels,
                       struct hg_error *error);

#endif
