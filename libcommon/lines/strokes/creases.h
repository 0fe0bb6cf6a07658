/* A crease pattern as strokes: each crease of the open sheets once, joined to those of its kind that continue it. */
#ifndef HG_LINES_STROKES_CREASES_H
#define HG_LINES_STROKES_CREASES_H

#include "lines/strokes/strokes.h"
#include "scene/sheets.h"

struct hg_crease_chain {
    uint32_t first, count; /* of its points. A closed one ends on its first */
    uint32_t object;
    enum hg_mark_kind kind;
    float opacity; /* of a mountain or a valley, its angle in the design as a share of 180 degrees; else 1 */
};

struct hg_crease_chains {
    HG_LIST(struct hg_crease_chain) chains;
    HG_LIST(struct hg_vec2) points; /* where the sheets are laid */
};

/* If memory runs out in either, the arena has failed. */
struct hg_crease_chains hg_creases_chain(const struct hg_scene *scene, const struct hg_open_sheets *sheets,
                                         struct hg_arena *arena);

/* A camera behind the sheets sees mountains as valleys. */
struct hg_strokes hg_creases_project(const struct hg_crease_chains *creases, const struct hg_camera *camera,
                                     struct hg_arena *arena);

#endif
