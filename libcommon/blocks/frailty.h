/* Finds what is too fine to hold on a plate: it would break off the wood, or wash out of a screen. */
#ifndef HG_BLOCKS_FRAILTY_H
#define HG_BLOCKS_FRAILTY_H

#include "base/arena.h"
#include "base/pixels.h"
#include "base/plane.h"

struct hg_frailty {
    size_t islands;       /* that would fit in a square of the least width */
    double thin_length;   /* in pixels, of the lines that are narrower than that */
    struct hg_vec2 place; /* of the first island, or else of the first such line */
};

/* `plate` has one channel, of densities. `least_width` is in pixels. If memory runs out, the arena has failed. */
struct hg_frailty hg_frailty_of(const struct hg_image *plate, double least_width, struct hg_arena *scratch);

#endif
