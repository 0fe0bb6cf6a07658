/* Stanford's PLY, as text or binary: the x, y and z of `vertex`, and the corners of `face` and `tristrips`. */
#ifndef HG_FORMATS_MODEL_PLY_H
#define HG_FORMATS_MODEL_PLY_H

#include "formats/text/text.h"
#include "scene/builder.h"

/* Each face is a polygon of `object`, and so is each triangle of a strip. A file without either adds nothing. */
bool hg_ply_read(struct hg_file *file, struct hg_arena *file_memory, const char *object, struct hg_builder *builder,
                 struct hg_error *error);

#endif
