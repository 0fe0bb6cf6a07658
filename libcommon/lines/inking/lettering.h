/* Lettering: filled outlines that a sink prints with the lines, such as a title and its frame. */
#ifndef HG_LINES_INKING_LETTERING_H
#define HG_LINES_INKING_LETTERING_H

#include "lines/strokes/strokes.h"
#include "raster/fill.h"

#include <cglm/struct/vec3.h>

struct hg_filled_loops {
    struct hg_loops loops; /* in pixels */
    vec3s colour;
};

struct hg_lettering {
    struct hg_filled_loops *items;
    size_t count;
    size_t capacity;
};

extern const struct hg_layout hg_lettering_layout;

bool hg_lettering_put(const struct hg_lettering *lettering, struct hg_frame *frame, struct hg_error *error);

/* Empty if the frame has none. */
bool hg_lettering_get(struct hg_frame *frame, struct hg_lettering *lettering, struct hg_error *error);

/* For a pen: adds the outlines of the frame's lettering to its strokes. */
bool hg_lettering_add_to_strokes(struct hg_frame *frame, struct hg_strokes *strokes, struct hg_error *error);

/* Inks `pixels`, which are laid out as `image` says. */
bool hg_lettering_print(const struct hg_lettering *lettering, const struct hg_image *image, uint8_t *pixels,
                        struct hg_error *error);

#endif
