/* The edge graph: each edge of a mesh once, with the faces on its two sides. */
#ifndef HG_MESH_GRAPH_H
#define HG_MESH_GRAPH_H

#include "scene/builder.h"

/* A face with no area, as exporters use to close a T-junction: `middle` lies on the edge from `low` to `high`. */
struct hg_stitch {
    uint32_t low, middle, high; /* low < high */
};

struct hg_stitches {
    struct hg_stitch *items;
    size_t count;
    size_t capacity;
};

/*
 * Builds the edges of the builder's triangles, in order of their ends. Faces are neighbours if they share two
 * vertex numbers, however they are wound, or if stitches join them. Sorts the stitches.
 */
bool hg_builder_connect(struct hg_builder *builder, struct hg_stitches *stitches, struct hg_error *error);

#endif
