/* Sheets of paper, and where a drawing goes on one. Lengths are in millimetres, from the top left corner. */
#ifndef HG_PLOT_PAGE_H
#define HG_PLOT_PAGE_H

#include "base/extent.h"
#include "base/lengths.h"

/* In the order of the option's choices. */
enum hg_orientation { HG_ORIENTATION_AUTO, HG_PORTRAIT, HG_LANDSCAPE };

struct hg_page_size {
    double width, height; /* 0 if there is no page */
    bool is_named;        /* so either way round will do */
};

struct hg_margins {
    double top, right, bottom, left;
    bool given;
};

struct hg_page {
    struct hg_page_size size;
    int orientation;
    struct hg_margins margins; /* 10 mm all round, unless they are given */
};

/* Each with the type of its member. */
extern const struct hg_option_type hg_option_page_size; /* struct hg_page_size, from a name, WxH or none */
extern const struct hg_option_type hg_option_margins;   /* struct hg_margins, from 1, 2 or 4 lengths, as in CSS */

/* A point p of the drawing goes to p * scale + offset. */
struct hg_page_layout {
    struct hg_vec2 sheet;  /* width and height, as it is turned */
    struct hg_extent room; /* within the margins */
    double scale;
    struct hg_vec2 offset;
};

/* Its width and height. `landscape` decides where that is left open. */
struct hg_vec2 hg_page_turned(const struct hg_page *page, bool landscape);

/* A usage error if the margins leave no room, whichever way the page may be turned. */
bool hg_page_check(const struct hg_page *page, struct hg_error *error);

/*
 * Centres `subject` between the margins of a checked page, turned the way that has more room for it. It gets the
 * given scale, or if that is NaN, the largest that fits. It must be more than a point.
 */
struct hg_page_layout hg_page_place(const struct hg_page *page, struct hg_extent subject, double scale);

#endif
