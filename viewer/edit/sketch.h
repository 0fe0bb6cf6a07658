/* A graftal's texture, as it is painted with a mouse or a pen. */
#ifndef HG_EDIT_SKETCH_H
#define HG_EDIT_SKETCH_H

#include "base/arena.h"
#include "base/plane.h"
#include "raster/image.h"

enum { HG_SKETCH_SIDE = 256, HG_SKETCH_AREA = HG_SKETCH_SIDE * HG_SKETCH_SIDE };

struct hg_sketch_pen {
    float colour[3]; /* sRGB, 0 to 1 */
    double width;    /* in texels, at full pressure */
    bool erases;
};

struct hg_nib {
    struct hg_vec2 place; /* in texels, from the top left corner */
    double pressure;      /* 0 to 1; a mouse has 1 */
};

/* With no touches, it clears the sheet. */
struct hg_sketch_stroke {
    struct hg_sketch_pen pen;
    HG_LIST(struct hg_nib) touches;
};

/* It starts zeroed, and is too large for the stack. If memory runs out, strokes are lost. */
struct hg_sketch {
    HG_LIST(struct hg_sketch_stroke) strokes;
    bool is_down;
    uint8_t pixels[HG_SKETCH_AREA][4]; /* RGBA, with alpha not multiplied in */
    uint8_t under[HG_SKETCH_AREA][4];  /* as they were before the last stroke */
    uint8_t cover[HG_SKETCH_AREA];     /* by that stroke, whose rim stays soft where it crosses itself */
    struct hg_arena memory;
};

/* A stroke is a smooth curve from its first touch to its last. Moving a pen that is not down does nothing. */
void hg_sketch_press(struct hg_sketch *sketch, struct hg_sketch_pen pen, struct hg_nib touch);
void hg_sketch_move(struct hg_sketch *sketch, struct hg_nib touch);
void hg_sketch_lift(struct hg_sketch *sketch);

/* Clearing is undone like a stroke. */
void hg_sketch_clear(struct hg_sketch *sketch);
void hg_sketch_undo(struct hg_sketch *sketch);

bool hg_sketch_is_blank(const struct hg_sketch *sketch);

/* It points into the sketch. */
static inline struct hg_image hg_sketch_image(const struct hg_sketch *sketch)
{
    return (struct hg_image){HG_SKETCH_SIDE, HG_SKETCH_SIDE, 4, (const uint8_t *)sketch->pixels};
}

#endif
