/* Colours as CSS writes them. */
#ifndef HG_FORMATS_SVG_COLOUR_H
#define HG_FORMATS_SVG_COLOUR_H

#include <stdbool.h>

/* A name, #rgb, #rrggbb (either with alpha), rgb() or hsl(), as red, green, blue and alpha from 0 to 1. */
bool hg_css_colour(const char *text, double rgba[4]);

#endif
