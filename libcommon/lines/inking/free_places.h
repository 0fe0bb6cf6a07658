/* Finds where lettering can stand without covering the subject. */
#ifndef HG_LINES_INKING_FREE_PLACES_H
#define HG_LINES_INKING_FREE_PLACES_H

#include "lines/strokes/strokes.h"
#include "raster/image.h"

/* A coarse grid over the picture's window. */
struct hg_clutter {
    struct hg_extent window;
    double cell; /* in pixels */
    int columns, rows;
    struct hg_clutter_cell {
        float busy; /* high where a line or an outline is; less on a plain surface, and on an edge of the backdrop */
        float darkness; /* from 0 to 1 */
    } * cells;
};

/* Any of the three may be NULL. If memory runs out, the arena has failed. */
struct hg_clutter hg_clutter_find(struct hg_extent window, const struct hg_runs *faces,
                                  const struct hg_strokes *strokes, const struct hg_image *colours,
                                  struct hg_arena *arena);

struct hg_place_wish {
    struct hg_vec2 size;
    bool is_high; /* it belongs in an upper corner, and not in a lower one */

    const struct hg_extent *beside; /* a place next to this is nearly as good as a corner; or NULL */
};

struct hg_free_place {
    struct hg_extent box;
    double busy, darkness; /* the means under it */
    double cost;           /* the first, and how far it is from where it belongs */
};

struct hg_free_place hg_clutter_search(const struct hg_clutter *clutter, struct hg_place_wish wish);

/* Keeps later lettering off it. */
void hg_clutter_take(const struct hg_clutter *clutter, struct hg_extent box);

#endif
