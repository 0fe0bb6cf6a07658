/*
 * The substrate: the mulberry paper that a print is pulled on. Its texture is laid out in thousandths of the picture,
 * so it looks the same at any size.
 */
#ifndef HG_PAINT_SUBSTRATE_H
#define HG_PAINT_SUBSTRATE_H

#include "base/arena.h"

/* Each plane has a value for every pixel, with HG_PAPER_RANGE standing for 1. */
enum { HG_SUBSTRATE_RANGE = 48 };

struct hg_substrate {
    uint32_t width, height;
    uint32_t seed;
    int8_t *fibre; /* how light it is when bare: clouds of pulp, the lines of the mould, and single fibres */
    int8_t *tooth; /* the small hollows that take less ink */
};

/* Pixels in a thousandth of its shorter side. */
float hg_substrate_unit(const struct hg_substrate *substrate);

/* Fills rows `top` to `bottom` - 1 of both planes. False if memory runs out. */
bool hg_substrate_make_rows(const struct hg_substrate *substrate, uint32_t top, uint32_t bottom);

#endif
