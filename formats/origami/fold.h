/* FOLD files: a crease pattern, folded forms, or both. */
#ifndef HG_FORMATS_ORIGAMI_FOLD_H
#define HG_FORMATS_ORIGAMI_FOLD_H

#include "formats/origami/import.h"

#include <jansson.h>

/* Reads a folded form if the file has one, with its sheet if the file has that too; otherwise the first pattern. */
bool hg_fold_read(const json_t *file, struct hg_pattern_import *import, struct hg_error *error);

#endif
