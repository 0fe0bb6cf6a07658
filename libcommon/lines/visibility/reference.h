/* The reference image: each important edge, drawn in its own number wherever the face buffer lets it show. */
#ifndef HG_LINES_VISIBILITY_REFERENCE_H
#define HG_LINES_VISIBILITY_REFERENCE_H

#include "lines/finding/edges.h"
#include "raster/faces.h"

/* What the pixels on both sides of an edge say, all along it. Two that agree have a bit in common. */
enum hg_verdict { HG_DOUBTFUL, HG_BURIED, HG_CLEAR };

struct hg_reference_image {
    struct hg_runs runs; /* of edge numbers */
    size_t edge_count;
    const uint8_t *verdicts; /* for each edge. They come from the face buffer, so they hold at any scale */
};

struct hg_reference_settings {
    double scale;
    double depth_offset; /* in pixel widths */
};

extern const struct hg_option hg_reference_options[];
extern const struct hg_layout hg_reference_layout;

struct hg_reference_inputs {
    const struct hg_mesh *mesh;
    const struct hg_camera *camera;
    const struct hg_face_buffer *faces;
    const struct hg_important_edges *edges;
    struct hg_stacking stacking;
};

bool hg_reference_draw(const struct hg_reference_inputs *inputs, const struct hg_reference_settings *settings,
                       struct hg_arena *arena, struct hg_reference_image *image, struct hg_error *error);

bool hg_reference_get(const struct hg_frame *frame, struct hg_reference_image *image, struct hg_error *error);

#endif
