/* What Assimp's materials say about colour. */
#ifndef HG_FORMATS_MODEL_ASSIMP_MATERIALS_H
#define HG_FORMATS_MODEL_ASSIMP_MATERIALS_H

#include "formats/model/assimp/library.h"

/* What a mesh needs of its material, to work out its corners. */
struct hg_assimp_material {
    const char *name; /* no other has it */
    bool is_read, is_textured, needs_uvs;
    float factor[3]; /* of glTF, in linear light */
    unsigned uv_set;
    struct aiUVTransform transform;
};

/* One for each; NULL if memory runs out. */
struct hg_assimp_material *hg_assimp_materials_start(const struct hg_assimp_scene *scene);

/* The part of an object that has a material. The first call for each material reads it. */
uint32_t hg_assimp_part(const struct hg_assimp_scene *scene, const char *object, struct hg_assimp_material *materials,
                        unsigned index);

/* A texture coordinate of Assimp's, as the stream has it. */
void hg_assimp_uv(const struct hg_assimp_material *material, struct aiVector3D source, float uv[2]);

#endif
