/* The texture of a sheet of mulberry paper. It is laid out in thousandths of the picture, so any size shows the same
 * sheet. */
#ifndef HG_PAINT_SUBSTRATE_H
#define HG_PAINT_SUBSTRATE_H

#include "base/arena.h"

/* Each plane has a value for every pixel, with HG_PAPER_RANGE standing for 1. */
enum { HG_PAPER_RANGE = 48 };

struct hg_paper {
    uint32_t width, height;
    uint32_t seed;
    int8_t *fibre; /* how light the bare sheet is: clouds of pulp, the lines of the mould, and single fibres */
    int8_t *tooth; /* the small hollows that take less ink */
};

/* Pixels in a thousandth of the sheet's shorter side. */
float hg_paper_unit(const struct hg_paper *paper);

/* Fills rows `top` to `bottom` - 1 of both planes. False if memory runs out. */
bool hg_paper_make_rows(const struct hg_paper *paper, uint32_t top, uint32_t bottom);

#endif
