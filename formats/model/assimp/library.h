/* Assimp's functions, and a scene that it has read. */
#ifndef HG_FORMATS_MODEL_ASSIMP_LIBRARY_H
#define HG_FORMATS_MODEL_ASSIMP_LIBRARY_H

#include "base/plugin.h"
#include "formats/model/import.h"

#include <assimp/cimport.h>
#include <assimp/scene.h>
#include <assimp/version.h>

#define HG_ASSIMP_FUNCTIONS(X)      \
    X(aiImportFileExWithProperties) \
    X(aiReleaseImport)              \
    X(aiGetErrorString)             \
    X(aiGetVersionMajor)            \
    X(aiGetVersionMinor)            \
    X(aiCreatePropertyStore)        \
    X(aiSetImportPropertyInteger)   \
    X(aiReleasePropertyStore)       \
    X(aiGetMaterialString) X(aiGetMaterialColor) X(aiGetMaterialFloatArray) X(aiGetMaterialIntegerArray)

struct hg_assimp {
    HG_ASSIMP_FUNCTIONS(HG_PLUGIN_MEMBER)
};

/* It stays loaded. */
bool hg_assimp_load(struct hg_assimp *assimp, struct hg_error *error);

/* The formats whose importers have ways of their own. */
/* As a scene has the version. */
enum { HG_ASSIMP_5_3 = 503 };

enum hg_assimp_format { HG_AS_OTHER, HG_AS_3DS, HG_AS_GLTF, HG_AS_FBX, HG_AS_COLLADA, HG_AS_IFC };

/* One of Assimp's nodes. Its place in the list is its number in the rig. */
struct hg_assimp_node {
    const struct aiNode *source;
    bool moves;
    uint32_t first_target, target_count; /* of its meshes, which share them */
};

struct hg_assimp_scene {
    const struct hg_assimp *assimp;
    const struct aiScene *source;
    struct hg_model_import *import;
    enum hg_assimp_format format;
    unsigned version; /* 502 for 5.2 */

    HG_LIST(struct hg_assimp_node) nodes;
    struct hg_names node_names;
    HG_LIST(uint32_t) first_by_name; /* for each of those, the first node that has it */
};

/* The first node by that name; HG_NONE if there is none. */
uint32_t hg_assimp_node_named(const struct hg_assimp_scene *scene, const char *name);

/* A stream's text is UTF-8, and old formats' names are in any code page. It lives in the builder's arena. */
const char *hg_assimp_name(const struct hg_assimp_scene *scene, const char *name);

static inline struct hg_vec3 hg_assimp_vector(struct aiVector3D v)
{
    return (struct hg_vec3){v.x, v.y, v.z};
}

static inline struct hg_pose hg_assimp_pose(const struct aiMatrix4x4 *m)
{
    return (struct hg_pose){{m->a1, m->b1, m->c1}, {m->a2, m->b2, m->c2}, {m->a3, m->b3, m->c3}, {m->a4, m->b4, m->c4}};
}

#endif
