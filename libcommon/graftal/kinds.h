/* Kinds of graftal, as a library holds them. */
#ifndef HG_GRAFTAL_KINDS_H
#define HG_GRAFTAL_KINDS_H

#include "base/options.h"
#include "raster/image.h"

enum { HG_MAX_SPINE_POINTS = 200, HG_MAX_SPINE_REACH = 4 };

/* In heights of the graftal, whose root is at (0, 0) and whose top is at y = 1. */
struct hg_spine_point {
    double x, y, width;
};

enum hg_spine_drawing { HG_SPINE_FILLED, HG_SPINE_OUTLINED, HG_SPINE_LINE };

/* The polyline and the table of widths of Noordhuis's Figure 1. */
struct hg_spine {
    HG_LIST(struct hg_spine_point) points;
    int drawing;
    double line_width;
};

struct hg_kind {
    const char *name;
    const char *texture; /* its file in the library's folder; NULL if it has a spine instead */
    struct hg_spine spine;
    struct hg_image image; /* RGBA: the one or the other */
    double scale;          /* its height, in radii of the ball that has its object's area */
    double cover;          /* how many there are, by default, in a square as wide as one is high */
    struct hg_habit habit;
};

struct hg_library {
    const char *folder;
    HG_LIST(struct hg_kind) kinds;
};

/* For a `struct hg_habit`: none, surface, or an ink. */
extern const struct hg_option_type hg_option_tint;

/* Letters, digits, '-' and '_', but not one of the words that options give another meaning. */
bool hg_kind_name_check(const char *name, struct hg_error *error);

/* NULL, with an error that lists those there are, if the library has none by that name. */
const struct hg_kind *hg_library_find(const struct hg_library *library, const char *name, struct hg_error *error);

/* White where it is filled, and black where it is inked. If memory runs out, the arena has failed. */
struct hg_image hg_spine_draw(const struct hg_spine *spine, struct hg_arena *arena);

#endif
