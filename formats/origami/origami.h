/* Reads a crease pattern or a folded shape, in whichever format it comes, and folds it. */
#ifndef HG_FORMATS_ORIGAMI_ORIGAMI_H
#define HG_FORMATS_ORIGAMI_ORIGAMI_H

#include "fold/order/fold.h"
#include "formats/origami/import.h"

/*
 * NULL or "-" is standard input. With `count`, the result has the number of states: those that a pattern has, or
 * those that a file of folded shapes holds. A pattern that does not fold fails with its places, in the file's terms.
 */
bool hg_origami_read(const char *path, const struct hg_pattern_settings *settings, bool count, struct hg_arena *arena,
                     struct hg_fold_result *result, struct hg_error *error);

#endif
