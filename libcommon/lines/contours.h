/* Lines that are found in the face buffer, by an operator on a few pixels, and inked into the colour image. */
#ifndef HG_LINES_CONTOURS_H
#define HG_LINES_CONTOURS_H

#include "paint/ground.h"
#include "raster/faces.h"

struct hg_contour_settings {
    double width; /* in thousandths of the picture's shorter side */
    struct hg_ink ink;
    double flat_strength;
};

struct hg_operator_settings {
    bool roberts;
};

extern const struct hg_option hg_contour_options[], hg_operator_options[];

/* What holds for every view of a scene. */
struct hg_contourer {
    const struct hg_scene *scene;
    const struct hg_contour_settings *settings; /* of each object */
    struct hg_operator_settings operators;
    struct hg_ground ground;
    const uint32_t *facets, *panels; /* of each polygon: parted by any crease, and by folds only */
    int threads;
};

bool hg_contourer_prepare(const struct hg_context *context, struct hg_contourer *contourer, struct hg_error *error);

/* Inks over the frame's colour image, or if it has none, over the plain ground. */
bool hg_contours_ink(const struct hg_contourer *contourer, struct hg_frame *frame, struct hg_error *error);

#endif
