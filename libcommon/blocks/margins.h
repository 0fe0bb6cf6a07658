/* What a plate has in its margin: marks to register it by, and room for its name. */
#ifndef HG_BLOCKS_MARGINS_H
#define HG_BLOCKS_MARGINS_H

#include "blocks/plates.h"

/* The width of the narrowest margin, in pixels. If that is too narrow: 0, or where marks are asked for, a usual one. */
double hg_margin_of(const struct hg_colour_image *colour, bool is_needed);

/* They are the same on every plate. If memory runs out, the arena has failed. */
struct hg_loops hg_registration_marks(const struct hg_colour_image *colour, enum hg_plate_marks kind,
                                      struct hg_arena *arena);

#endif
