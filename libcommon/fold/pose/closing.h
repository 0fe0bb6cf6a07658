/* The way of an open sheet to the angles of its design. A path's marks are the shares of them that are aimed at. */
#ifndef HG_FOLD_POSE_CLOSING_H
#define HG_FOLD_POSE_CLOSING_H

#include "fold/pose/path.h"

/* What is known of the folded paper. */
enum hg_knowledge {
    HG_UNKNOWN,
    HG_LOOSE, /* a shape that stretches or passes through itself, and whose folds are far from their angles */
    HG_ROUGH, /* the same, but with its layers together */
    HG_SETTLED,
};

struct hg_closing {
    double share;   /* to end on */
    bool wants_way; /* or else only that end */

    enum hg_knowledge knowledge;
    const struct hg_vec3 *known;
    double known_share;
};

/* Guesses the whole design's shape, with no way there. The path is empty, and its springs are those of an open sheet.
 */
enum hg_knowledge hg_closing_guess(struct hg_path *path, struct hg_vec3 *shape, struct hg_arena *arena);

/* Fills such a path. */
bool hg_closing_plan(struct hg_path *path, const struct hg_closing *closing, struct hg_arena *arena,
                     struct hg_error *error);

#endif
