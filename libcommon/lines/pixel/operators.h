/* Lines that are found in the face buffer, by an operator on a few pixels, and inked into the colour image. */
#ifndef HG_LINES_PIXEL_OPERATORS_H
#define HG_LINES_PIXEL_OPERATORS_H

#include "lines/pixel/paper_walk.h"
#include "paint/background.h"
#include "raster/faces.h"
#include "raster/pen.h"

struct hg_pixel_line_settings {
    double width; /* in thousandths of the picture's shorter side */
    struct hg_ink ink;
    double flat_strength;
    double least_jump; /* in the same thousandths */
    double least_bend; /* degrees */
    double layer_shade;
    double thickness; /* of one layer, in thousandths of the picture */
};

struct hg_operator_settings {
    bool roberts, sobel, laplacian, thin;
};

extern const struct hg_option hg_pixel_line_options[], hg_operator_options[];

/* What holds for every view of a scene. */
struct hg_pixel_lines {
    const struct hg_scene *scene;
    const struct hg_pixel_line_settings *settings; /* of each object */
    struct hg_operator_settings operators;
    struct hg_background background;
    const uint32_t *facets, *panels; /* of each polygon: parted by any crease, and by folds only */
    int threads;
    bool has_relief;
    struct hg_paper_sides sides;       /* only with that */
    const bool *has_own_flat_strength; /* of each object */
};

bool hg_pixel_lines_prepare(const struct hg_context *context, struct hg_pixel_lines *pixel_lines,
                            struct hg_error *error);

/* Inks over the frame's colour image, or if it has none, over the plain ground. */
bool hg_pixel_lines_ink(const struct hg_pixel_lines *pixel_lines, struct hg_frame *frame, struct hg_error *error);

/* One frame, as an operator works on it. */
struct hg_pixel_line_search {
    const struct hg_pixel_lines *pixel_lines;
    const struct hg_camera *camera;
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_paper_walker walker; /* only with relief */
    const float *flatness;         /* the same. Of each panel: 1 if it is a plane, and 0 if it is curved */
    struct hg_pen_marks marks;
    struct hg_arena *arena;
};

/* Of the lines of a face's object, in pixels. */
float hg_pixel_line_width(const struct hg_pixel_line_search *search, uint32_t face);

/* Adds a mark, in the ink of a face's object. */
void hg_pixel_line_mark(struct hg_pixel_line_search *search, uint32_t face, struct hg_pen_mark mark);

#endif
