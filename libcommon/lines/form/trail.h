/* Adds lines to a list point by point, as a pen would, each with a mark that tells its kind and its weight. */
#ifndef HG_LINES_FORM_TRAIL_H
#define HG_LINES_FORM_TRAIL_H

#include "lines/finding/lines.h"

struct hg_trail_point {
    struct hg_vec3 position;
    float weight; /* from 0, where nothing is drawn, to 1 */
    uint32_t face;
};

/* The caller sets the first four, and zeroes the rest. */
struct hg_trail {
    struct hg_line_list *list;
    const struct hg_camera *camera;
    struct hg_arena *arena; /* which fails if memory runs out */
    uint32_t next_node;

    uint32_t object;
    enum hg_mark_kind kind;
    double lift;
    bool is_down;
    struct hg_trail_point last;
};

/*
 * Starts another line. Its points slide toward the eye by `lift`, in the model's units. That does not move them in the
 * picture, and keeps a chord of a curved surface from being hidden by that surface.
 */
void hg_trail_start(struct hg_trail *trail, uint32_t object, enum hg_mark_kind kind, double lift);

void hg_trail_to(struct hg_trail *trail, struct hg_trail_point point);

/* To each of some points, but for those that are within `tolerance` of a straight line, and whose weights are too. */
void hg_trail_through(struct hg_trail *trail, const struct hg_trail_point *points, size_t count, double tolerance);

/* Takes up the lines that earlier stages have left in a frame, but for those of the kind that is to be drawn anew. */
bool hg_trail_resume(struct hg_trail *trail, const struct hg_frame *frame, const struct hg_scene *scene,
                     enum hg_mark_kind kind, struct hg_error *error);

/* Leaves all the lines there, for refimg. */
bool hg_trail_store(const struct hg_trail *trail, struct hg_frame *frame, struct hg_error *error);

#endif
