/* Wavefront OBJ. Each `o` or `g` is an object, and each `f` a polygon. Normals, textures, lines and points are passed
 * over. */
#ifndef HG_FORMATS_MODEL_OBJ_H
#define HG_FORMATS_MODEL_OBJ_H

#include "formats/text/text.h"
#include "scene/builder.h"

/* Faces that no `o` or `g` names go to `default_object`. */
bool hg_obj_read(struct hg_file *file, struct hg_arena *file_memory, const char *default_object,
                 struct hg_builder *builder, struct hg_error *error);

#endif
