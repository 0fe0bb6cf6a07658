/* Links segments into strokes, along the edge graph and never from one object to another. */
#ifndef HG_LINES_STROKES_LINK_H
#define HG_LINES_STROKES_LINK_H

#include "lines/strokes/strokes.h"

struct hg_link_settings {
    double angle; /* degrees */
    int depth;
    double gap; /* pixels */
    bool reversed;
};

extern const struct hg_option hg_link_options[];

struct hg_link_inputs {
    const struct hg_camera *camera;
    const struct hg_important_edges *edges;
    const struct hg_segments *segments;
    const struct hg_link_settings *settings; /* of each object */
};

/*
 * Surer links come first: two ends alone at a node, then the straightest pairs at a junction, then across edges
 * that have no segment, and last between ends that are close in space.
 */
bool hg_link_segments(const struct hg_link_inputs *inputs, struct hg_arena *arena, struct hg_strokes *strokes,
                      struct hg_error *error);

#endif
