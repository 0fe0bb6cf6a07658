/* SVG for pen plotters: Inkscape layers of plain paths, with no fill, clip or transform. */
#ifndef HG_FORMATS_SVG_PLOT_H
#define HG_FORMATS_SVG_PLOT_H

#include "plot/plot.h"

/* The bytes of a file. If memory runs out, the arena has failed. */
struct hg_bytes hg_svg_encode_plot(const struct hg_plot *plot, struct hg_arena *arena);

#endif
