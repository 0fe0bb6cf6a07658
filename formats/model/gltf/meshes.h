/* The meshes of a glTF file, with their skins and morph targets. */
#ifndef HG_FORMATS_MODEL_GLTF_MESHES_H
#define HG_FORMATS_MODEL_GLTF_MESHES_H

#include "formats/model/gltf/materials.h"

/* Things of the rig that are numbered in a row. */
struct hg_gltf_range {
    uint32_t first, count;
};

/* One copy of a mesh. */
struct hg_gltf_placing {
    uint32_t mesh;
    const char *object;
    struct hg_pose pose;
    uint32_t bone; /* that it follows as a whole; HG_NONE if it does not move */
    struct hg_gltf_range joints, targets;
};

/* The most that any of its primitives has. */
size_t hg_gltf_target_count(const json_t *mesh);

/* Its triangles, or if there are more of those, its vertices. No data is read. */
double hg_gltf_mesh_size(struct hg_gltf *gltf, const json_t *mesh);

void hg_gltf_add_mesh(struct hg_gltf *gltf, struct hg_gltf_material *materials, const struct hg_gltf_placing *placing);

#endif
