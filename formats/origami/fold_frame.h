/* One frame of a FOLD file, with what it inherits. */
#ifndef HG_FORMATS_ORIGAMI_FOLD_FRAME_H
#define HG_FORMATS_ORIGAMI_FOLD_FRAME_H

#include "fold/pattern/diagram.h"

#include <jansson.h>

/* Frame 0 is the file's own object, and the others are its file_frames. */
struct hg_fold_frame {
    const json_t *file;
    size_t number;
};

/* The frame's own object. */
const json_t *hg_fold_frame_object(struct hg_fold_frame frame);

/* The frame that it inherits from, or SIZE_MAX. */
size_t hg_fold_frame_parent(struct hg_fold_frame frame);

/* NULL if the frame neither has nor inherits that key. The parents must have been checked: none leads in a circle. */
const json_t *hg_fold_frame_get(struct hg_fold_frame frame, const char *key);

/* Each adds to a diagram, in this order; a frame may lack any. Coordinates become positions. */
bool hg_fold_frame_vertices(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error);
bool hg_fold_frame_edges(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error);
bool hg_fold_frame_faces(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error);
bool hg_fold_frame_orders(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error);

#endif
