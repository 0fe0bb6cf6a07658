/* Turns loose lines into a planar graph, at a given tolerance. */
#ifndef HG_FOLD_PATTERN_ARRANGE_H
#define HG_FOLD_PATTERN_ARRANGE_H

#include "fold/pattern/diagram.h"

struct hg_arrangement {
    struct hg_diagram graph; /* points and lines */
    bool is_planar;          /* false if moving points kept making new crossings */
    double clearance;        /* the least distance left from a vertex to another, or to a line that is not its own */
    size_t clashes;          /* lines that were drawn both as a mountain and as a valley. The later one counts */
};

/*
 * Merges points that are within the tolerance, and splits lines where they cross or pass that near a point. Of lines
 * that then coincide, one is kept, by rank. The clearance is measured no farther than `horizon`.
 */
bool hg_arrange(const struct hg_diagram *drawing, double tolerance, double horizon, struct hg_arena *arena,
                struct hg_arrangement *arrangement, struct hg_error *error);

#endif
