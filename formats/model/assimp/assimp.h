/* FBX, Collada, 3DS and every other model format that has no reader here, through Assimp. Each node that has meshes is
 * an object. */
#ifndef HG_FORMATS_MODEL_ASSIMP_ASSIMP_H
#define HG_FORMATS_MODEL_ASSIMP_ASSIMP_H

#include "formats/model/import.h"

/*
 * Adds the meshes, colours, animations, cameras and lights, in the file's own coordinates. Unnamed nodes go to the
 * default object. A bad file can crash Assimp, and the process is rationed while it reads, so call this through
 * hg_read_isolated.
 */
bool hg_assimp_read(struct hg_model_import *import, struct hg_error *error);

#endif
