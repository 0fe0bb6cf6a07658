/* Segments: the visible pieces of the important edges, and on request the hidden ones. */
#ifndef HG_LINES_VISIBILITY_TRACE_H
#define HG_LINES_VISIBILITY_TRACE_H

#include "lines/visibility/hidden.h"
#include "lines/visibility/reference.h"
#include "mesh/meshlets.h"

/* Which of its edge's ends a segment reaches. Only there can it be linked through the edge graph. */
enum hg_touch { HG_TOUCHES_START = 1, HG_TOUCHES_END = 2 };

/* It runs the way that its edge does. */
struct hg_segment {
    struct hg_screen_point ends[2];
};

struct hg_segments {
    size_t count;
    const struct hg_segment *segments;
    const uint32_t *edges;  /* the important edge of each */
    const uint8_t *touches; /* with HG_HIDDEN */
};

struct hg_trace_settings {
    int search_width; /* pixels of the reference image, on each side */
    int max_misses;
    bool exact;
};

extern const struct hg_option hg_trace_options[];
extern const struct hg_layout hg_segment_layout;

struct hg_trace_inputs {
    const struct hg_mesh *mesh;
    const struct hg_camera *camera;
    const struct hg_important_edges *edges;
    const struct hg_reference_image *reference; /* or NULL, which leaves every edge to geometry */
    const struct hg_trace_settings *settings;   /* of each object */
    struct hg_stacking stacking;
    double precision;                        /* of the mesh */
    const struct hg_hidden_settings *hidden; /* of each object; NULL for no hidden lines */
    struct hg_meshlets meshlets;
    int threads;
};

/*
 * Traces each edge in the reference image. With `exact`, that result stands only for an edge that is clear of
 * everything and is found whole; any other that is not buried is settled by geometry. Where lines coincide, one
 * stays. Hidden segments come last, and none runs along a visible one.
 */
bool hg_trace_edges(const struct hg_trace_inputs *inputs, struct hg_arena *arena, struct hg_segments *segments,
                    struct hg_error *error);

/* Reads the segments, and the edges that they are of. */
bool hg_segments_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_important_edges *edges,
                     struct hg_segments *segments, struct hg_error *error);

#endif
