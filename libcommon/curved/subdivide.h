/* Loop subdivision, with creases and corners. */
#ifndef HG_CURVED_SUBDIVIDE_H
#define HG_CURVED_SUBDIVIDE_H

#include "scene/builder.h"

/*
 * Cuts each of the builder's triangles in four, moves the vertices toward a smooth surface, and builds the edge graph
 * again. Edges without HG_EDGE_SMOOTH become smooth curves of their own, and stay put where they branch or turn
 * sharply. The graph that is there must come from hg_builder_connect, with no stitches. Graftals keep their places.
 */
bool hg_builder_subdivide(struct hg_builder *builder, struct hg_error *error);

#endif
