/* Roberts's cross on polygon numbers: a line wherever the polygon that is seen changes. */
#ifndef HG_LINES_PIXEL_ROBERTS_H
#define HG_LINES_PIXEL_ROBERTS_H

#include "lines/pixel/operators.h"

/* Adds the marks. If memory runs out, the search's arena has failed. */
void hg_roberts_find(struct hg_pixel_line_search *search);

#endif
