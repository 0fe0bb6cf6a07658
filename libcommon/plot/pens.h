/* The layers of a plot, and which lines go into each. */
#ifndef HG_PLOT_PENS_H
#define HG_PLOT_PENS_H

#include "lines/inking/brush.h"
#include "lines/strokes/strokes.h"
#include "plot/settings.h"

struct hg_pen {
    uint8_t colour[3];
    enum hg_mark_kind mark; /* of the lines that it is kept for: hatching, or a kind of crease; else unmarked */
    double width;           /* in millimetres */
};

/* It holds for a whole scene, so a layer has the same number in every frame. */
struct hg_pen_rack {
    enum hg_layer_rule rule;
    const struct hg_scene *scene;
    HG_LIST(struct hg_pen) pens; /* all different */
    uint32_t *pen_of;            /* each object */
    uint32_t *hidden_pen_of;     /* the same for dashes; a faint line needs a paler pen */
    uint32_t *hatch_pen_of;
    uint32_t crease_pens[HG_CREASE_KINDS];
    size_t layer_count;
};

/* `brushes` are those of hg_brushes_prepare, and each is told the width of its pen. */
bool hg_pen_rack_prepare(const struct hg_context *context, struct hg_brush *brushes, struct hg_pen_rack *rack,
                         struct hg_error *error);

/* Both are for the line that leads to a point. The first gives its place among the pens. */
uint32_t hg_pen_rack_pen(const struct hg_pen_rack *rack, uint32_t object, struct hg_point_look look);
uint32_t hg_pen_rack_layer(const struct hg_pen_rack *rack, uint32_t object, struct hg_point_look look);

const char *hg_pen_rack_layer_name(const struct hg_pen_rack *rack, uint32_t layer, struct hg_arena *arena);

#endif
