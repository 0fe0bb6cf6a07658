/* Strips: strokes given a width, as ribs across the line that quadrilaterals join. */
#ifndef HG_LINES_INKING_STRIPS_H
#define HG_LINES_INKING_STRIPS_H

#include "base/shapes.h"
#include "lines/inking/brush.h"
#include "lines/strokes/strokes.h"

#include <cglm/struct/vec2.h>

struct hg_rib {
    vec2s centre;
    vec2s across;     /* from the centre to one side, for a half width of 1: a unit vector times the mitre factor */
    float half_width; /* in pixels */
    float along;      /* from 0 at the stroke's start to 1 at its end */
    float nearness;
    float weight; /* of the line here, from 0 to 1 */
};

/* Both of its ends are round. A stroke is several strips if it doubles back. */
struct hg_strip {
    uint32_t first, count; /* of its ribs: at least two */
    uint32_t object;       /* or for a crease, the number of its brush */
    float stroke_length;   /* in pixels */
    bool is_hidden, is_hatching;
    float opacity;
};

struct hg_strips {
    HG_LIST(struct hg_rib) ribs;
    HG_LIST(struct hg_strip) strips;
};

/*
 * The rib between two stretches, given as unit directions. It is square to their mean, and is lengthened by
 * 1 / (rib · normal), up to the limit, so that both keep their width.
 */
vec2s hg_mitre(vec2s incoming, vec2s outgoing, float limit);

/* Whether a stroke is long enough to be drawn. A hidden one was judged before it was cut into dashes. */
bool hg_stroke_is_drawn(struct hg_polyline line, const struct hg_brush *brush, const struct hg_camera *camera);

/* `brushes` are those of hg_brushes_prepare. */
bool hg_strips_build(const struct hg_strokes *strokes, const struct hg_brush *brushes, const struct hg_camera *camera,
                     struct hg_arena *arena, struct hg_strips *strips, struct hg_error *error);

/* Adds the points round a strip, as a loop that is not closed yet. If memory runs out, the arena has failed. */
void hg_strip_outline(const struct hg_strips *strips, const struct hg_strip *strip, struct hg_loops *loops,
                      struct hg_arena *arena);

#endif
