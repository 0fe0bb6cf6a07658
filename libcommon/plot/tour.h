/* Orders paths so that the pen travels little between them. */
#ifndef HG_PLOT_TOUR_H
#define HG_PLOT_TOUR_H

#include "plot/paths.h"

/*
 * Sorts the paths, turns them round, and chooses the point at which each loop starts. The pen comes from `start`, or
 * if that is NULL, begins wherever is best. The same paths always give the same order, in about n log n time.
 * Returns false if memory runs out.
 */
bool hg_tour_order(struct hg_pen_paths paths, const struct hg_vec2 *start);

#endif
