/* Joins lines into paths that a pen draws without lifting. */
#ifndef HG_PLOT_TRAILS_H
#define HG_PLOT_TRAILS_H

#include "plot/paths.h"

/*
 * Loose ends that are within `reach` of each other first get a bridge, the nearest first; no point moves. Each line and
 * bridge is then in exactly one path, and there are as few paths as Euler's rule allows: in each connected figure,
 * one for every two points where an odd number of lines meet, or else one loop. Paths run straight on through a
 * junction where they can. They come in the order of their earliest lines, and run the way that those do.
 *
 * If memory runs out, the arena has failed.
 */
struct hg_pen_paths hg_trails_join(const struct hg_pen_line *lines, size_t count, double reach, struct hg_arena *arena);

#endif
