/* A crease pattern as a planar graph, and a sheet that has been folded. Neither owns its arrays. */
#ifndef HG_FOLD_PATTERN_PATTERN_H
#define HG_FOLD_PATTERN_PATTERN_H

#include "scene/scene.h"

struct hg_crease {
    uint32_t ends[2];
    uint32_t faces[2]; /* to the left and to the right of ends[0] → ends[1]; HG_NONE where there is no paper */
    enum hg_assignment assignment;
    double opening; /* the degrees by which the design leaves a mountain or a valley short of shut */
};

/* In degrees, and positive for a valley. NaN if it turns freely. */
static inline double hg_crease_angle(const struct hg_crease *crease)
{
    return hg_full_angle(crease->assignment) * (180 - crease->opening) / 180;
}

/*
 * The sheet lies in the x-y plane with y up and its front toward +z. Each face is a simple polygon that runs
 * counter-clockwise, convex or not. No crease crosses another, or has a vertex inside it.
 */
struct hg_pattern {
    size_t vertex_count;
    const struct hg_vec2 *points;
    size_t crease_count;
    const struct hg_crease *creases;

    size_t face_count;
    const uint32_t *offsets; /* face f has the corners from offsets[f] up to offsets[f + 1] */
    const uint32_t *corners; /* vertices */
    const uint32_t *sides;   /* the crease from each corner to the next */
};

static inline uint32_t hg_pattern_next(const struct hg_pattern *pattern, uint32_t face, uint32_t corner)
{
    return corner + 1 < pattern->offsets[face + 1] ? corner + 1 : pattern->offsets[face];
}

struct hg_origami {
    struct hg_pattern pattern;
    const struct hg_vec3 *positions; /* of each vertex, folded */
    struct hg_layers layers;
    bool is_partial; /* its creases were asked for only a share of their angles */
    double share;
};

/* One of a file's orders: `face` lies against the front of `other` if `side` is 1, and against its back if -1. */
struct hg_face_order {
    uint32_t face, other;
    int side;
};

/* Why a pattern does not fold, and where. */
enum hg_fault_kind {
    HG_FAULT_DRAWING,  /* at a vertex: a loose end, a gap in the border */
    HG_FAULT_KAWASAKI, /* at a vertex */
    HG_FAULT_MAEKAWA,  /* at a vertex */
    HG_FAULT_TEAR,     /* at a vertex that its faces would put in different places, as around a hole */
    HG_FAULT_CONFLICT, /* a face: these have no order among them */
};

struct hg_fault {
    enum hg_fault_kind kind;
    uint32_t index; /* of the vertex or the face */
};

struct hg_fault_list {
    struct hg_fault *items;
    size_t count;
    size_t capacity;
};

#endif
