/* Assimp's nodes and meshes, with their bones and morph targets. */
#ifndef HG_FORMATS_MODEL_ASSIMP_MESHES_H
#define HG_FORMATS_MODEL_ASSIMP_MESHES_H

#include "formats/model/assimp/library.h"

/* Lists the nodes, and adds the meshes of each. */
bool hg_assimp_add_meshes(struct hg_assimp_scene *scene, struct hg_error *error);

#endif
