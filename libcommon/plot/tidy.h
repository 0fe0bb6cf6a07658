/* Turns a heap of lines into few and plain paths, in which nothing is drawn twice. */
#ifndef HG_PLOT_TIDY_H
#define HG_PLOT_TIDY_H

#include "plot/paths.h"

struct hg_pen_lines {
    struct hg_pen_line *items;
    size_t count;
    size_t capacity;
};

/* In steps. */
struct hg_tolerances {
    double merge;    /* ends this close are joined, and lines that run this close are drawn once */
    double simplify; /* how far a path may stray */
};

/* Rounds the ends to whole steps, and appends the line unless they are then the same. */
void hg_pen_lines_add(struct hg_pen_lines *lines, struct hg_pen_line line, struct hg_arena *arena);

/*
 * The paths of each layer, in the order of their earliest lines. Where lines of any layers run together, a visible one
 * wins over a hidden one, and else the longer. If memory runs out, the arena has failed.
 */
struct hg_pen_paths *hg_tidy_lines(struct hg_pen_lines lines, size_t layer_count, struct hg_tolerances tolerances,
                                   struct hg_arena *arena);

#endif
