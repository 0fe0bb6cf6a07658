/* The marks that paint dabs make. A mark runs from left to right. */
#ifndef HG_STAMP_BRUSHES_H
#define HG_STAMP_BRUSHES_H

#include "scene/settings.h"

/* A mark's grey multiplies its paint, and this one leaves the paint as it is. So bristles can lighten as well. */
#define HG_NEUTRAL_GREY 0.8F

/* A built-in brush has so many marks, and each dab takes one. */
enum { HG_BRUSH_MARKS = 4 };

/* Those of the built-in brushes, and then NULL. */
extern const char *const hg_dab_brush_names[];

bool hg_dab_brush_is_built_in(const char *name);

/*
 * The RGBA image of a mark. `name` is the mark's number, one digit, and then the brush's name or that of an image.
 * An image paints where it is opaque; if it is so all over, where it differs from its rim, be that light or dark.
 */
bool hg_dab_brush_image(const struct hg_context *context, const char *name, struct hg_image *image,
                        struct hg_error *error);

#endif
