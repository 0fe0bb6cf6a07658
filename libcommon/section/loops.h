/* The outlines of a cut: its loose edges, put together into loops, and those into caps with holes. */
#ifndef HG_SECTION_LOOPS_H
#define HG_SECTION_LOOPS_H

#include "base/extent.h"
#include "scene/scene.h"

/* Where the plane has crossed a face. It runs the way that the face is wound. */
struct hg_cut_edge {
    uint32_t ends[2]; /* vertices */
    uint32_t shell, object;
    uint32_t plane; /* loops in different ones have nothing to do with each other */
};

struct hg_cut_loop {
    uint32_t *vertices; /* counter-clockwise, as seen from what is cut away */
    struct hg_vec2 *points;
    size_t count;
    uint32_t shell, object, plane;
    double area;
    struct hg_extent extent;
    bool is_reversed; /* most of its faces are wound the other way */
    uint32_t cap;     /* the loop that it is a hole in; or its own number, if it is filled */
};

struct hg_cut_loops {
    struct hg_cut_loop *items;
    size_t count;
    size_t capacity;
};

/*
 * From the largest to the smallest. The ends of a shell's open chains are joined to the nearest others. `normals` has
 * that of each plane. It sorts the edges. If memory runs out, the arena has failed.
 */
struct hg_cut_loops hg_cut_loops_find(struct hg_cut_edge *edges, size_t count, const struct hg_vec3 *positions,
                                      const struct hg_vec3 *normals, struct hg_arena *arena);

#endif
