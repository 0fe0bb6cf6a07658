/* Pulls an impression: prints the plates in order on the paper. Each has a plank of its own, and slips a little. */
#ifndef HG_BLOCKS_IMPRESSION_H
#define HG_BLOCKS_IMPRESSION_H

#include "blocks/plates.h"

/* Overwrites `pixels`, which are laid out as `image` says. A design with no runs is no woodblock print, and gets no
 * grain. */
bool hg_impression_pull(const struct hg_plates *plates, const struct hg_design *design, const struct hg_image *image,
                        uint8_t *pixels, struct hg_error *error);

/* The same for one plate, on white. */
bool hg_impression_of_one(const struct hg_plates *plates, size_t block, const struct hg_image *image, uint8_t *pixels,
                          struct hg_error *error);

#endif
