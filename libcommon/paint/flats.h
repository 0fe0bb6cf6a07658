/* Prints the shapes of the scenery over a backdrop's sky. They are cut on the CPU for both back ends, once. */
#ifndef HG_PAINT_FLATS_H
#define HG_PAINT_FLATS_H

#include "paint/backdrop.h"

bool hg_flats_print(const struct hg_backdrop *backdrop, struct hg_error *error);

#endif
