/* What a glTF material says about colour: its base colour and texture, and where it is clear. */
#ifndef HG_FORMATS_MODEL_GLTF_MATERIALS_H
#define HG_FORMATS_MODEL_GLTF_MATERIALS_H

#include "formats/model/gltf/document.h"

/* What a mesh needs of its material, to work out its corners. */
struct hg_gltf_material {
    const char *name; /* no other has it */
    bool is_read;
    double factor[4]; /* in linear light */
    bool is_textured;
    size_t uv_set;
    double uv_map[2][3]; /* a texture's u and v, from the mesh's u, v and 1 */
};

/* One for each of the file's, and then one for primitives that have none. NULL on failure. */
struct hg_gltf_material *hg_gltf_materials_start(struct hg_gltf *gltf);

/* The part of an object that has a material. The first call for each material reads it. */
uint32_t hg_gltf_part(struct hg_gltf *gltf, const char *object, struct hg_gltf_material *materials, size_t index);

#endif
