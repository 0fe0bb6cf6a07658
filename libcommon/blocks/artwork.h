/* A picture as shapes in layers, for the writers of SVG and PDF. Lengths are in its own units, and y runs down. */
#ifndef HG_BLOCKS_ARTWORK_H
#define HG_BLOCKS_ARTWORK_H

#include "paint/ink.h"
#include "raster/fill.h"

/* Densities from 0 to 1 along a line. A stop's x is its share of the way, and its y the density. */
struct hg_art_gradient {
    struct hg_vec2 from, to;
    const struct hg_vec2 *stops;
    size_t stop_count;
};

/* Shapes within a unit square, which repeats. */
struct hg_art_tile {
    struct hg_loops loops;
    struct hg_vec2 origin, axes[2];
};

/* It hides what is under it in its own layer, even at density 0. */
struct hg_art_shape {
    struct hg_loops loops;
    float density;
    const struct hg_art_gradient *gradient; /* in place of that; or NULL */
    const struct hg_art_tile *tile;         /* only this part of the shape is painted; or NULL */
    double stroke_width;                    /* above 0, each loop is an open line, drawn with a round pen */
    bool is_clipped;                        /* to the window */
};

struct hg_art_layer {
    const char *name;
    vec3s colour; /* at density 1; at 0 it is white */
    bool is_ink;  /* it is a spot colour, and multiplies what is under it. Else it covers that */
    HG_LIST(struct hg_art_shape) shapes;
};

struct hg_artwork {
    struct hg_vec2 size;
    struct hg_vec2 sheet; /* in millimetres, with the picture centred on it; 0 if a unit is a pixel of the screen */
    struct hg_extent window;
    int decimals;                   /* that a length needs */
    const struct hg_image *picture; /* under all; or NULL */
    struct hg_art_layer paper;      /* over that. It is not for a press */
    HG_LIST(struct hg_art_layer) layers;
};

#endif
