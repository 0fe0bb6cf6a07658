/* Suyari-gasumi: the level, round-ended bands of mist with which a print breaks up its background. */
#ifndef HG_PAINT_MIST_H
#define HG_PAINT_MIST_H

#include "paint/span.h"

/* A bank reaches in from one side as two tongues with a hollow between. Lengths are shares of the picture. */
struct hg_mist_bank {
    float top;
    bool from_right; /* this also seeds its noise */
    float upper, hollow, lower;
};

enum { HG_MIST_BANKS = 2 };
extern const struct hg_mist_bank hg_mist_banks[HG_MIST_BANKS];

/* In radii of a tongue: how far the knife strays, and the size of a cell of the noise that it follows. */
#define HG_MIST_WANDER 0.45F
#define HG_MIST_CELL_WIDTH 9.0F
#define HG_MIST_CELL_HEIGHT 5.0F

/* That radius, in pixels. `window` is the picture's left, top, right and bottom. */
float hg_mist_radius(const float window[4]);

/* Lays the bands over a span's colours. */
void hg_mist_paint(const float window[4], vec3s ink, struct hg_span *span);

#endif
