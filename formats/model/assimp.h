/* 3DS, glTF and every model format that has no reader here, through Assimp. Each node that has meshes is an object. */
#ifndef HG_FORMATS_MODEL_ASSIMP_H
#define HG_FORMATS_MODEL_ASSIMP_H

#include "formats/text/text.h"
#include "scene/builder.h"

/*
 * Adds the meshes, colours, cameras and lights, in the file's own coordinates. Unnamed nodes go to `default_object`.
 * A bad file can crash Assimp, and the process is rationed while it reads, so call this through hg_read_isolated.
 */
bool hg_assimp_read(struct hg_file *file, struct hg_arena *file_memory, const char *default_object,
                    struct hg_builder *builder, struct hg_error *error);

#endif
