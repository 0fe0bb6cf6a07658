/* Lines that are found in the face buffer, by an operator on a few pixels, and inked into the colour image. */
#ifndef HG_LINES_PIXEL_OPERATORS_H
#define HG_LINES_PIXEL_OPERATORS_H

#include "paint/background.h"
#include "raster/faces.h"
#include "raster/pen.h"

struct hg_contour_settings {
    double width; /* in thousandths of the picture's shorter side */
    struct hg_ink ink;
    double flat_strength;
    double least_jump; /* in the same thousandths */
    double least_bend; /* degrees */
};

struct hg_operator_settings {
    bool roberts, sobel, laplacian, thin;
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

/* One frame, as an operator works on it. */
struct hg_contour_search {
    const struct hg_contourer *contourer;
    const struct hg_camera *camera;
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_pen_marks marks;
    struct hg_arena *arena;
};

/* Of the lines of a face's object, in pixels. */
float hg_contour_width(const struct hg_contour_search *search, uint32_t face);

/* Adds a mark, in the ink of a face's object. */
void hg_contour_mark(struct hg_contour_search *search, uint32_t face, struct hg_pen_mark mark);

#endif
