/* Where the faces of a crease pattern go when it is folded flat. */
#ifndef HG_FOLD_ORDER_REFLECT_H
#define HG_FOLD_ORDER_REFLECT_H

#include "fold/order/fans.h"

/* A face is mirrored in the x axis if it is flipped, then turned about the origin, and then shifted. */
struct hg_face_placement {
    struct hg_vec2 turn; /* cosine and sine */
    struct hg_vec2 shift;
};

struct hg_reflection {
    const struct hg_pattern *pattern;
    bool *flipped;     /* for each face */
    uint32_t *anchors; /* the first face of its piece of paper, which stays where it is */
    struct hg_face_placement *placements;
    struct hg_vec2 *positions; /* for each vertex */
    double *gaps;              /* the furthest that one of its faces would have it from there */
    double widest_gap;
};

/* Reflects each face in the crease that leads to it. If memory runs out, the arena fails. */
struct hg_reflection hg_reflect(const struct hg_pattern *pattern, struct hg_arena *arena);

/* Shares the errors of an imprecise drawing out by least squares, so that they do not add up from face to face. */
bool hg_reflection_relax(struct hg_reflection *reflection, struct hg_progress *progress);

#endif
