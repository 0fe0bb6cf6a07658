/* Every model format but OBJ, through the Assimp library. Each node that has meshes is an object. */
#ifndef HG_FORMATS_ASSIMP_H
#define HG_FORMATS_ASSIMP_H

#include "formats/text.h"
#include "scene/builder.h"

/* Adds the meshes, colours, cameras and lights, in the file's own coordinates. Unnamed nodes go to `default_object`. */
bool hg_assimp_read(const struct hg_file *file, const char *default_object, struct hg_builder *builder,
                    struct hg_error *error);

#endif
