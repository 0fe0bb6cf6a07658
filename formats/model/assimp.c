#include "formats/model/assimp.h"

#include "base/encoding.h"
#include "base/words.h"
#include "formats/model/3ds.h"
#include "formats/model/assimp_io.h"
#include "paint/ink.h"
#include "pipeline/input/sniff.h"

#include <assimp/cimport.h>
#include <assimp/commonMetaData.h>
#include <assimp/scene.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NODE_DEPTH = 1000, MAX_NAME_SIZE = 1024 };

/*
 * The library is loaded only for a file that needs it. With all that it brings along, that takes a quarter as long as
 * reading a large OBJ file.
 */
#define FUNCTIONS(X)  \
    X(aiImportFileEx) \
    X(aiReleaseImport) X(aiGetErrorString) X(aiGetMaterialString) X(aiGetMaterialColor) X(aiGetMaterialTextureCount)

struct assimp {
#define MEMBER(name) __typeof__(name) *name; /* NOLINT(bugprone-macro-parentheses): it declares a name */
    FUNCTIONS(MEMBER)
#undef MEMBER
};

/* It stays loaded. */
static bool load_assimp(struct assimp *assimp, struct hg_error *error)
{
    void *library = dlopen(HG_ASSIMP_FOLDER "/" HG_ASSIMP_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    library = library ? library : dlopen(HG_ASSIMP_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    void *entry = library;

    /* C has no cast from a pointer to data to one to code. */
#define LOAD(name)                                \
    entry = entry ? dlsym(library, #name) : NULL; \
    memcpy(&assimp->name, &entry, sizeof entry);
    FUNCTIONS(LOAD)
#undef LOAD
    return entry || hg_fail(error, "this format needs the Assimp library (%s); install it, or use OBJ", dlerror());
}

struct import {
    const struct assimp *assimp;
    const struct hg_file *file;
    const struct aiScene *source;
    struct hg_builder *builder;
    const char *default_object;
    bool is_3ds;
    bool is_gltf;
    const char **material_names; /* made unique */
    HG_LIST(uint32_t) corners;
};

static const struct hg_pose unmoved = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};

static struct hg_vec3 widen(struct aiVector3D v)
{
    return (struct hg_vec3){v.x, v.y, v.z};
}

static struct hg_pose child_pose(const struct hg_pose *parent, const struct aiMatrix4x4 *m)
{
    return (struct hg_pose){hg_pose_direction(parent, (struct hg_vec3){m->a1, m->b1, m->c1}),
                            hg_pose_direction(parent, (struct hg_vec3){m->a2, m->b2, m->c2}),
                            hg_pose_direction(parent, (struct hg_vec3){m->a3, m->b3, m->c3}),
                            hg_pose_point(parent, (struct hg_vec3){m->a4, m->b4, m->c4})};
}

/* A stream's text is UTF-8, and old formats' names are in any code page. */
static const char *copy_name(const struct import *import, const char *name)
{
    return hg_decode_name(name, strnlen(name, MAX_NAME_SIZE), NULL, import->builder->arena);
}

static void name_materials(struct import *import)
{
    struct hg_arena *arena = import->builder->arena;
    struct hg_names seen = {0};
    import->material_names = HG_NEW(arena, const char *, import->source->mNumMaterials);
    for (unsigned i = 0; i < import->source->mNumMaterials && !arena->failed; i++) {
        struct aiString name = {0};
        import->assimp->aiGetMaterialString(import->source->mMaterials[i], AI_MATKEY_NAME, &name);
        const char *copy = copy_name(import, name.data);
        const bool is_new = hg_names_find(&seen, copy) == UINT32_MAX;
        import->material_names[i] = is_new ? copy : hg_arena_format(arena, "%s.%u", copy, i);
        hg_names_add(&seen, copy, arena);
    }
}

static void colour_material(const struct import *import, unsigned index, struct hg_material *material)
{
    struct aiColor4D diffuse;
    if (import->assimp->aiGetMaterialColor(import->source->mMaterials[index], AI_MATKEY_COLOR_DIFFUSE, &diffuse) !=
        aiReturn_SUCCESS)
        return;

    /* Assimp makes up a white or grey material for a file that has none. */
    const bool is_neutral = diffuse.r == diffuse.g && diffuse.g == diffuse.b;
    if (is_neutral && (!material->name[0] || strcmp(material->name, AI_DEFAULT_MATERIAL_NAME) == 0 ||
                       strcmp(material->name, "%%%DEFAULT") == 0))
        return;

    /* Under a texture, white or grey says only how bright the texture is. */
    if (is_neutral &&
        import->assimp->aiGetMaterialTextureCount(import->source->mMaterials[index], aiTextureType_DIFFUSE) > 0)
        return;

    const float channels[3] = {diffuse.r, diffuse.g, diffuse.b};
    for (int c = 0; c < 3; c++)
        material->colour[c] = import->is_gltf ? hg_srgb_from_linear(channels[c]) : (float)hg_clamp(channels[c], 0, 1);
    material->has_colour = true;
}

static bool add_mesh(struct import *import, const struct aiMesh *mesh, const char *object, const struct hg_pose *pose,
                     struct hg_error *error)
{
    struct hg_builder *builder = import->builder;
    const uint32_t first = (uint32_t)builder->positions.count;
    const uint32_t part = hg_builder_part(builder, object, import->material_names[mesh->mMaterialIndex]);
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        const struct hg_vec3 position = hg_pose_point(pose, widen(mesh->mVertices[i]));
        if (!hg_in_range(position))
            return hg_fail(error, "vertex %u of '%s' is not finite, or is beyond 1e30; mend the model", i, object);
        HG_PUSH(builder->arena, &builder->positions, position);
    }
    if (!hg_arena_ok(builder->arena, error))
        return false;
    colour_material(import, mesh->mMaterialIndex, &builder->materials.items[builder->parts.items[part].material]);

    for (const struct aiFace *face = mesh->mFaces; face && face < mesh->mFaces + mesh->mNumFaces; face++) {
        import->corners.count = 0;
        for (unsigned k = 0; k < face->mNumIndices; k++) {
            if (face->mIndices[k] >= mesh->mNumVertices)
                return hg_fail(error, "a face of '%s' has a vertex that is not there; mend the model", object);
            HG_PUSH(builder->arena, &import->corners, first + face->mIndices[k]);
        }
        hg_builder_polygon(builder, import->corners.items, import->corners.count, part);
    }
    return true;
}

/* Assimp makes up names in angle brackets, and numbers the nodes of a 3DS file that has no animation. */
static const char *object_name(const struct import *import, const struct aiNode *node, const struct aiMesh *mesh)
{
    static const char numbered[] = "3DSMesh_";
    const bool is_numbered = import->is_3ds && strncmp(node->mName.data, numbered, strlen(numbered)) == 0;
    const char *name =
        mesh && is_numbered ? hg_3ds_mesh_name(import->file, strtoul(mesh->mName.data, NULL, 10)) : node->mName.data;
    return name && name[0] && name[0] != '<' ? copy_name(import, name) : import->default_object;
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static bool add_node(struct import *import, const struct aiNode *node, const struct hg_pose *parent, int depth,
                     struct hg_error *error)
{
    if (depth > MAX_NODE_DEPTH)
        return hg_fail(error, "its nodes are nested more than %d deep; flatten the model", MAX_NODE_DEPTH);

    /* A 3DS file's root is Assimp's own: it turns the model to have y up, and divides it by the file's unit. */
    const struct hg_pose pose = import->is_3ds && depth == 0 ? unmoved : child_pose(parent, &node->mTransformation);
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *mesh =
            node->mMeshes[i] < import->source->mNumMeshes ? import->source->mMeshes[node->mMeshes[i]] : NULL;
        const char *object = object_name(import, node, mesh);
        if (!mesh || (mesh->mNumVertices && !mesh->mVertices) || mesh->mMaterialIndex >= import->source->mNumMaterials)
            return hg_fail(error, "a mesh of '%s' is incomplete; export the model again", object);
        if (!add_mesh(import, mesh, object, &pose, error))
            return false;
    }
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!add_node(import, node->mChildren[i], &pose, depth + 1, error))
            return false;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): add_node has checked the depth. */
static bool find_pose(const struct aiNode *node, const struct hg_pose *parent, const char *name, struct hg_pose *found)
{
    const struct hg_pose pose = child_pose(parent, &node->mTransformation);
    if (strcmp(node->mName.data, name) == 0) {
        *found = pose;
        return true;
    }
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (find_pose(node->mChildren[i], &pose, name, found))
            return true;
    return false;
}

/* A 3DS file gives its cameras and lights in world coordinates. Other formats put them on a node of the same name. */
static struct hg_pose pose_of(const struct import *import, const struct aiString *name)
{
    struct hg_pose pose = unmoved;
    if (!import->is_3ds)
        find_pose(import->source->mRootNode, &unmoved, name->data, &pose);
    return pose;
}

static struct hg_view imported_view(const struct import *import, const struct aiCamera *camera)
{
    const struct hg_pose pose = pose_of(import, &camera->mName);
    const double aspect = camera->mAspect > 0 ? camera->mAspect : 1;

    /* glTF's importer repeats the node's translation in the camera. */
    const struct hg_vec3 eye = import->is_gltf ? pose.origin : hg_pose_point(&pose, widen(camera->mPosition));
    return (struct hg_view){.eye = eye,
                            .target = hg_add(eye, hg_pose_direction(&pose, widen(camera->mLookAt))),
                            .up = hg_pose_direction(&pose, widen(camera->mUp)),
                            .fov = hg_clamp(camera->mHorizontalFOV / aspect / HG_DEGREE, 1, 170),
                            .ortho = 2 * camera->mOrthographicWidth / aspect};
}

/* A camera that looks away from the model is left out, since it would give a blank picture. */
static void add_camera(const struct import *import, unsigned index, const struct hg_box *bounds)
{
    const struct aiCamera *camera = import->source->mCameras[index];
    struct hg_view view = imported_view(import, camera);
    if (import->is_3ds && !hg_3ds_camera(import->file, index, &view))
        return;

    const struct hg_vec3 centre = hg_box_centre(bounds);
    const struct hg_vec3 forward = hg_normalize(hg_sub(view.target, view.eye));
    const double radius = hg_distance(bounds->low, bounds->high) / 2;
    const double distance = hg_dot(hg_sub(centre, view.eye), forward);
    view.target = hg_add_scaled(view.eye, forward, distance);
    view.near = 1e-4 * distance;
    struct hg_camera trial = {.view = view, .width = 1, .height = 1};
    struct hg_error unusable;
    if (distance > 0 && hg_camera_set_up(&trial, &unusable) &&
        hg_distance(view.target, centre) < radius / 2 + 0.5 / trial.scale)
        HG_PUSH(import->builder->arena, &import->builder->cameras,
                (struct hg_scene_camera){copy_name(import, camera->mName.data), view, HG_NONE});
}

/* Formats disagree on the unit of light, so each is given an intensity of 1 at the model's middle, shared among all. */
static void add_light(const struct import *import, const struct aiLight *source, struct hg_vec3 centre)
{
    const struct hg_pose pose = pose_of(import, &source->mName);
    struct hg_light light = {.name = copy_name(import, source->mName.data),
                             .strength = 1 / sqrt(import->source->mNumLights),
                             .is_distant = source->mType == aiLightSource_DIRECTIONAL};
    light.position = light.is_distant ? hg_scale(hg_pose_direction(&pose, widen(source->mDirection)), -1)
                                      : hg_pose_point(&pose, widen(source->mPosition));
    if (!light.is_distant)
        light.strength *= pow(hg_distance(light.position, centre), 2);
    if (source->mType != aiLightSource_AMBIENT && source->mType != aiLightSource_UNDEFINED &&
        hg_in_range(light.position))
        HG_PUSH(import->builder->arena, &import->builder->lights, light);
}

/* The value of one of the facts that an importer notes about a file, or NULL. */
static const void *find_fact(const struct aiScene *scene, const char *key, aiMetadataType type)
{
    const struct aiMetadata *facts = scene ? scene->mMetaData : NULL;
    for (unsigned i = 0; facts && i < facts->mNumProperties; i++)
        if (strcmp(facts->mKeys[i].data, key) == 0 && facts->mValues[i].mType == type)
            return facts->mValues[i].mData;
    return NULL;
}

/* FBX names its axis, from 0. Assimp itself turns the other formats that do. */
static bool has_z_up(const struct import *import)
{
    const int32_t *axis = find_fact(import->source, "UpAxis", AI_INT32);
    return import->is_3ds || (axis && *axis == 2);
}

static bool add_scene(struct import *import, struct hg_error *error)
{
    struct hg_builder *builder = import->builder;
    name_materials(import);
    if (!hg_arena_ok(builder->arena, error) || !add_node(import, import->source->mRootNode, &unmoved, 0, error))
        return false;

    const struct hg_box bounds = hg_mesh_bounds(
        &(struct hg_mesh){.vertex_count = builder->positions.count, .positions = builder->positions.items});
    for (unsigned i = 0; i < import->source->mNumCameras; i++)
        add_camera(import, i, &bounds);
    for (unsigned i = 0; i < import->source->mNumLights; i++)
        add_light(import, import->source->mLights[i], hg_box_centre(&bounds));

    if (has_z_up(import))
        hg_builder_stand_on_z(builder);
    return true;
}

/* By the name of the importer that Assimp chose, since neither a file's name nor its first bytes are sure. */
static bool was_read_as(const struct aiScene *scene, const char *format)
{
    const struct aiString *importer = find_fact(scene, AI_METADATA_SOURCE_FORMAT, AI_AISTRING);
    return importer && strstr(importer->data, format);
}

/* The name by which Assimp will choose the right reader. The text of glTF is decoded for it. */
static bool prepare_file(struct hg_file *file, struct hg_arena *arena, const char **alias, struct hg_error *error)
{
    const enum hg_file_kind by_start = hg_kind_by_start(file->bytes);
    const enum hg_file_kind kind = by_start >= HG_KIND_3DS ? by_start : hg_kind_by_name(file->name);
    const char *name = hg_base_name(file->name);
    *alias = hg_arena_format(arena, "%.*s%s", (int)(strlen(name) - (hg_has_extension(name, ".gz") ? strlen(".gz") : 0)),
                             name, kind >= HG_KIND_3DS ? hg_kind_extension(kind) : "");
    if (kind != HG_KIND_GLTF)
        return hg_arena_ok(arena, error);

    struct hg_text text;
    if (!hg_text_open(file, arena, &text, error))
        return false;
    file->bytes.count = strlen(text.next);
    return true;
}

static bool fail_to_import(const char *cause, const struct hg_file *file, const char *alias, struct hg_error *error)
{
    static const char first_binary_gltf[] = "glTF\1";
    if (hg_bytes_start_with(file->bytes, first_binary_gltf, sizeof first_binary_gltf))
        return hg_fail(error, "is binary glTF of version 1, which Assimp cannot read; export it as glTF 2");
    if (strstr(cause, "bad_alloc") || strstr(cause, "max_size"))
        return hg_fail(error,
                       "calls for more memory than a file of its size can need, or than there is; export it again");
    if (strstr(cause, "No suitable reader") && hg_kind_by_name(alias) >= HG_KIND_3DS)
        return hg_fail(error, "is cut short or damaged, or is not %s at all; export it again", strrchr(alias, '.'));
    if (strstr(cause, "No suitable reader"))
        return hg_fail(error, "cannot be read as a model, since its format is unknown; use OBJ, 3DS, STL, PLY or glTF");
    return hg_fail(error, "cannot be read as a model (%s); export it again, as OBJ if you can", cause);
}

bool hg_assimp_read(struct hg_file *file, struct hg_arena *file_memory, const char *default_object,
                    struct hg_builder *builder, struct hg_error *error)
{
    struct assimp assimp;
    const char *alias = NULL;
    if (!prepare_file(file, file_memory, &alias, error))
        return false;
    if (!load_assimp(&assimp, error))
        return hg_fail_at(error, "%s", file->name);

    struct hg_assimp_files files;
    hg_assimp_files_open(&files, file, alias);
    const struct aiScene *source = assimp.aiImportFileEx(alias, 0, &files.io);
    hg_assimp_files_close(&files);

    struct import import = {.assimp = &assimp,
                            .file = file,
                            .source = source,
                            .builder = builder,
                            .default_object = default_object,
                            .is_3ds = was_read_as(source, "3DS"),
                            .is_gltf = was_read_as(source, "glTF")};
    const bool ok = source ? !source->mRootNode || add_scene(&import, error)
                           : fail_to_import(assimp.aiGetErrorString(), file, alias, error);
    assimp.aiReleaseImport(source);
    return ok || hg_fail_at(error, "%s", file->name);
}
