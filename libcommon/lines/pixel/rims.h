/* Rims: the straight stretches in the picture where a layer of paper ends, or is folded out of sight. */
#ifndef HG_LINES_PIXEL_RIMS_H
#define HG_LINES_PIXEL_RIMS_H

#include "lines/pixel/operators.h"

struct hg_rim {
    uint32_t side; /* of the triangle that is seen inside it, as in mesh/paper_sides.h */
    struct hg_vec2 ends[2];
    struct hg_vec2 outward; /* a unit vector */
    struct hg_slope slope;  /* that triangle's nearness */
    int layers;             /* how many more lie just inside it than just outside. It may be 0 or less */
};

struct hg_rims {
    struct hg_rim *items;
    size_t count;
    size_t capacity;
};

/* The search has its walker. If memory runs out, its arena has failed. */
struct hg_rims hg_rims_find(const struct hg_pixel_line_search *search);

#endif
