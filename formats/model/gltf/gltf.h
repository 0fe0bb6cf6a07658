/* glTF 2.0, as text or binary. Each node that has a mesh is an object. */
#ifndef HG_FORMATS_MODEL_GLTF_GLTF_H
#define HG_FORMATS_MODEL_GLTF_GLTF_H

#include "formats/model/import.h"

/* A file of version 1, or one that needs Draco, is marked as being for Assimp. */
bool hg_gltf_read(struct hg_model_import *import, struct hg_error *error);

#endif
