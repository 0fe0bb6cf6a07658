/* Graftals on a huge ground: at their full density around the subject, and thinner with the distance from it. */
#ifndef HG_GRAFTAL_LAWN_H
#define HG_GRAFTAL_LAWN_H

#include "scene/builder.h"
#include "stamp/scatter.h"

/* About as many as a lawn has, however wide it is. */
enum { HG_LAWN_GRAFTALS = 300000 };

struct hg_lawn {
    const struct hg_scatter *scatter; /* by object */
    uint32_t object, seed;
    struct hg_vec3 centre; /* of the subject */
    double full_count;     /* that would cover all of the ground */
    uint32_t planting;
};

/*
 * Adds some of the domain's first `full_count` points, and returns a bound on their numbers. The density falls with
 * the square of the distance, as it does in a view from near the subject, so such a view misses none.
 */
uint32_t hg_lawn_sow(const struct hg_lawn *lawn, struct hg_graftal_list *graftals, struct hg_arena *arena);

#endif
