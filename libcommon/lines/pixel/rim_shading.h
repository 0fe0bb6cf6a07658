/* Makes layers of paper stand off each other: a thin soft shadow outside each rim, and a rounded edge inside it. */
#ifndef HG_LINES_PIXEL_RIM_SHADING_H
#define HG_LINES_PIXEL_RIM_SHADING_H

#include "lines/pixel/operators.h"

/* Changes a colour image's pixels, within its window. The search has its walker. If memory runs out, its arena fails.
 */
void hg_rims_shade(const struct hg_pixel_line_search *search, const struct hg_colour_image *colour, uint8_t *pixels);

#endif
