/* The animations of a glTF file. */
#ifndef HG_FORMATS_MODEL_GLTF_ANIMATIONS_H
#define HG_FORMATS_MODEL_GLTF_ANIMATIONS_H

#include "formats/model/gltf/meshes.h"

/* What has become of one of the file's nodes. */
struct hg_gltf_node {
    bool is_animated;
    bool has_parent;
    uint32_t in_rig; /* HG_NONE until it has been reached */
    struct hg_gltf_range targets;
};

/* Marks the nodes whose place an animation changes. */
void hg_gltf_mark_animated(struct hg_gltf *gltf, struct hg_gltf_node *nodes);

/* Once all the nodes are in the rig, and all the objects in the builder. */
void hg_gltf_add_animations(struct hg_gltf *gltf, const struct hg_gltf_node *nodes);

#endif
