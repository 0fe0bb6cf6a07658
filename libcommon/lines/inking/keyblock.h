/* Prints strips onto a picture, as the key block prints the lines over the colours. */
#ifndef HG_LINES_INKING_KEYBLOCK_H
#define HG_LINES_INKING_KEYBLOCK_H

#include "lines/inking/strips.h"
#include "lines/strokes/veil.h"
#include "raster/image.h"

struct hg_keyblock {
    const struct hg_strips *strips;
    const struct hg_brush *brushes; /* of each object */
    double unit;                    /* pixels in a thousandth of the picture */
    int threads;
    struct hg_veil veil;
};

/*
 * Inks `pixels`, which are laid out as `colour` says, within its window. Where strips overlap, the ink is no darker:
 * they are one block. A picture of one channel takes the ink's cover, with no grain.
 */
bool hg_keyblock_print(const struct hg_keyblock *block, const struct hg_colour_image *colour, uint8_t *pixels,
                       struct hg_error *error);

/* The rest is shared with gl_keyblock.h. */

/* The piece of a strip between two ribs. */
struct hg_piece {
    const struct hg_rib *ribs;
    const struct hg_strip *strip;
    const struct hg_texture *texture;
    bool round[2]; /* the rib is an end of the strip */

    float half_widths[2]; /* square to the piece */
    float opacity;
};

/* The piece that starts at a rib of a strip. */
struct hg_piece hg_piece_at(const struct hg_keyblock *block, const struct hg_strip *strip, uint32_t rib);

/* The pixels of an area that the piece between two ribs may touch. */
struct hg_rectangle hg_piece_reach(const struct hg_rib ribs[2], struct hg_rectangle within);

/* How many cells of the substrate's tooth go to a pixel. */
double hg_keyblock_cells(const struct hg_keyblock *block);

#endif
