/* Finds the other files that a model is kept in, such as its materials or its buffers. */
#ifndef HG_FORMATS_MODEL_COMPANION_H
#define HG_FORMATS_MODEL_COMPANION_H

#include "formats/text/file.h"

/* As hg_file_relative, or else beside the model, since the path may be one on its maker's disk. NULL unless it is a
 * plain file. */
const char *hg_file_companion(const struct hg_file *file, const char *path, struct hg_arena *arena);

#endif
