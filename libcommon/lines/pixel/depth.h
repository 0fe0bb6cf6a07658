/*
 * Lines from difference operators on depth, after the Dr. Dobb's article. Sobel's pair finds jumps, and the Laplacian
 * finds corners too. They work on nearness, less the plane of the face in the middle, so that a flat floor gives
 * nothing however steep it is. Depths are in pixel widths.
 */
#ifndef HG_LINES_PIXEL_DEPTH_H
#define HG_LINES_PIXEL_DEPTH_H

#include "lines/pixel/operators.h"

/* The article's operators on 3 by 3 depths: (|across| + |down|) / 8, and |8 times the middle - the rest| / 8. */
double hg_sobel(const double depths[9]);
double hg_laplacian(const double depths[9]);

/* Adds marks for the operators that the contourer names. If memory runs out, the search's arena has failed. */
void hg_depth_lines_find(struct hg_pixel_line_search *search);

#endif
