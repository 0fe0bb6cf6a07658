/* Gives creases and boundaries a direction that no view changes. */
#ifndef HG_LINES_FINDING_ORIENT_H
#define HG_LINES_FINDING_ORIENT_H

#include "lines/finding/edges.h"

/*
 * Turns the lines of each unbranched chain to run head to tail, and the chain to run down and to the right, as a hand
 * would draw it from the front. If memory runs out, the arena has failed.
 */
void hg_orient_lines(struct hg_line_list *list, struct hg_arena *arena);

#endif
