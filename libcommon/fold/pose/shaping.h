/* Folds a crease pattern in space, to the angles of its design. */
#ifndef HG_FOLD_POSE_SHAPING_H
#define HG_FOLD_POSE_SHAPING_H

#include "fold/order/fold.h"

/* What it took to fold a sheet. */
struct hg_damage {
    double strain;        /* the largest of an edge */
    struct hg_vec2 place; /* of that edge, on the sheet */
    double crossing;      /* the deepest, in sheets */
    double shortfall;     /* the share of their aims by which the creases fall short, over their length */
};

/*
 * Gives a pattern its positions with every crease at a share of its angle. Faces that bend are divided by joins.
 * If it has the positions and the layers of its finished state, those guide it; otherwise it has no positions yet.
 */
bool hg_fold_in_space(struct hg_origami *origami, double share, struct hg_damage *damage, struct hg_progress *progress,
                      struct hg_arena *arena);

#endif
