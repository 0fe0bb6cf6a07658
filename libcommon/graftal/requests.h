/* The options of graftalplace, and what they ask for on each object. */
#ifndef HG_GRAFTAL_REQUESTS_H
#define HG_GRAFTAL_REQUESTS_H

#include "scene/settings.h"

/* Lists are text, with commas between their items. The nth item of each goes with the nth graftal. */
struct hg_planting_settings {
    const char *kinds, *densities, *counts, *sizes, *tints, *removals;
    int spread;
    int face;
};

/* What only a command line can say. */
struct hg_placing_settings {
    const char *library, *objects, *fallback;
    double pixel[2];
};

extern const struct hg_option hg_planting_options[], hg_placing_options[];

/* A number, or else a multiple of what suits the graftal. */
struct hg_amount {
    double value;
    bool is_relative, is_given;
};

static inline double hg_amount_of(struct hg_amount amount, double suitable)
{
    return !amount.is_given ? suitable : amount.is_relative ? amount.value * suitable : amount.value;
}

struct hg_request {
    const char *name;
    uint32_t polygon; /* or HG_NONE */
    struct hg_amount density, count, size;
    const char *tint; /* NULL for the library's */
    bool has_point;
    struct hg_vec3 point; /* where one is to stand, in shares of the sides of the polygon's bounds */
};

struct hg_requests {
    struct hg_request *items;
    size_t count;
    size_t capacity;
};

/* One for each item of `names`, which is one of the settings' lists. If memory runs out, the arena has failed. */
struct hg_requests hg_requests_of(const struct hg_planting_settings *settings, const char *names,
                                  struct hg_arena *arena);

/* One of the lists of amounts and tints that has more items than there are kinds to place; or NULL. */
const char *hg_overlong_list(const struct hg_planting_settings *settings);

/* `none` for the whole scene is a request too, but for one object it is only an exception. */
bool hg_settings_ask_for_graftals(const struct hg_setting *settings, size_t count);

#endif
