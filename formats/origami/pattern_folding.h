/* From a crease pattern as its file has it to folded paper: flat where that is meant, and otherwise in space. */
#ifndef HG_FORMATS_ORIGAMI_PATTERN_FOLDING_H
#define HG_FORMATS_ORIGAMI_PATTERN_FOLDING_H

#include "fold/order/fold.h"
#include "formats/origami/import.h"

/* The request must have a progress. On failure the error has the cause, with the places in the file's own terms. */
bool hg_import_fold(const struct hg_pattern_import *import, const struct hg_fold_request *request,
                    struct hg_fold_result *result, struct hg_error *error);

/* Takes a shape that came folded back to the share that the settings ask for, if they do. */
bool hg_import_refold(const struct hg_pattern_import *import, struct hg_progress *progress,
                      struct hg_fold_result *result);

#endif
