/* The tree of a glTF file's nodes, and all that hangs on it. */
#ifndef HG_FORMATS_MODEL_GLTF_NODES_H
#define HG_FORMATS_MODEL_GLTF_NODES_H

#include "formats/model/gltf/document.h"

/* Adds the meshes, cameras and lights of the file's default scene, and the animations. */
void hg_gltf_add_scene(struct hg_gltf *gltf);

#endif
