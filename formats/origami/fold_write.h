/* Writes folded paper as FOLD 1.2. */
#ifndef HG_FORMATS_ORIGAMI_FOLD_WRITE_H
#define HG_FORMATS_ORIGAMI_FOLD_WRITE_H

#include "fold/pattern/pattern.h"

/*
 * The top frame is the folded form, in 2D if it lies in z = 0, and the crease pattern is a further frame.
 * If memory runs out, the arena has failed.
 */
struct hg_bytes hg_fold_encode(const struct hg_origami *origami, const char *title, struct hg_arena *arena);

#endif
