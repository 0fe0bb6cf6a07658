#include "formats/model/assimp/materials.h"

#include "base/srgb.h"
#include "base/words.h"

#include <assimp/GltfMaterial.h>
#include <stdlib.h>
#include <string.h>

struct hg_assimp_material *hg_assimp_materials_start(const struct hg_assimp_scene *scene)
{
    struct hg_arena *arena = scene->import->scratch;
    struct hg_names seen = {0};
    struct hg_assimp_material *materials = HG_NEW(arena, struct hg_assimp_material, scene->source->mNumMaterials);
    for (unsigned i = 0; i < scene->source->mNumMaterials && !arena->failed; i++) {
        struct aiString name = {0};
        scene->assimp->aiGetMaterialString(scene->source->mMaterials[i], AI_MATKEY_NAME, &name);
        const char *copy = hg_assimp_name(scene, name.data);
        const bool is_new = hg_names_find(&seen, copy) == UINT32_MAX;
        materials[i] = (struct hg_assimp_material){.name = is_new ? copy : hg_arena_format(arena, "%s.%u", copy, i),
                                                   .factor = {1, 1, 1},
                                                   .transform.mScaling = {1, 1}};
        hg_names_add(&seen, copy, arena);
    }
    return arena->failed ? NULL : materials;
}

static const char *file_name_of(const char *path)
{
    const char *backslash = strrchr(path, '\\');
    return hg_base_name(backslash ? backslash + 1 : path);
}

/* A texture inside the model goes by "*N", or by the name of the file that it once was. */
static uint32_t load_texture(const struct hg_assimp_scene *scene, const char *path)
{
    const struct aiScene *source = scene->source;
    for (unsigned i = 0; i < source->mNumTextures; i++) {
        const struct aiTexture *texture = source->mTextures[i];
        if (*path == '*' ? strtoul(path + 1, NULL, 10) != i
                         : strcmp(file_name_of(texture->mFilename.data), file_name_of(path)) != 0)
            continue;
        const struct hg_file_bytes bytes = {(const uint8_t *)texture->pcData, texture->mHeight ? 0 : texture->mWidth};
        return hg_import_texture(scene->import, hg_assimp_name(scene, path), bytes);
    }
    if (strncmp(path, "$texture_dummy", strlen("$texture_dummy")) == 0) /* for a format that names none */
        return HG_NONE;
    const size_t scheme = strncmp(path, "file://", strlen("file://")) == 0 ? strlen("file://") : 0;
    return hg_import_texture_file(scene->import, scene->import->file, hg_assimp_name(scene, path + scheme));
}

/* A material, for one kind of texture. */
struct slot {
    const struct hg_assimp_scene *scene;
    const struct aiMaterial *material;
    enum aiTextureType type;
};

/* NULL if it has no texture there. */
static const char *path_in(struct slot slot)
{
    struct aiString path = {0};
    slot.scene->assimp->aiGetMaterialString(slot.material, AI_MATKEY_TEXTURE(slot.type, 0), &path);
    return path.data[0] ? hg_arena_text(slot.scene->import->scratch, path.data, strnlen(path.data, sizeof path.data))
                        : NULL;
}

static int integer_in(struct slot slot, const char *key)
{
    int value = 0;
    slot.scene->assimp->aiGetMaterialIntegerArray(slot.material, key, slot.type, 0, &value, NULL);
    return value;
}

static uint8_t wrap_of(int mode)
{
    if (mode == aiTextureMapMode_Clamp || mode == aiTextureMapMode_Decal)
        return HG_WRAP_CLAMP;
    return mode == aiTextureMapMode_Mirror ? HG_WRAP_MIRROR : HG_WRAP_REPEAT;
}

static struct hg_mapping read_mapping(struct slot slot, struct hg_assimp_material *material)
{
    enum { NEAREST = 9728, TRANSFORM_NUMBERS = 5 };
    const char *path = path_in(slot);
    const struct hg_mapping mapping = {path ? load_texture(slot.scene, path) : HG_NONE,
                                       {wrap_of(integer_in(slot, _AI_MATKEY_MAPPINGMODE_U_BASE)),
                                        wrap_of(integer_in(slot, _AI_MATKEY_MAPPINGMODE_V_BASE))},
                                       integer_in(slot, _AI_MATKEY_GLTF_MAPPINGFILTER_MAG_BASE) == NEAREST,
                                       .tint = {1, 1, 1}};
    if (mapping.texture == HG_NONE || material->needs_uvs)
        return mapping;

    ai_real numbers[TRANSFORM_NUMBERS] = {0, 0, 1, 1, 0};
    unsigned count = TRANSFORM_NUMBERS;
    slot.scene->assimp->aiGetMaterialFloatArray(slot.material, AI_MATKEY_UVTRANSFORM(slot.type, 0), numbers, &count);
    material->transform = (struct aiUVTransform){{numbers[0], numbers[1]}, {numbers[2], numbers[3]}, numbers[4]};
    material->uv_set = (unsigned)integer_in(slot, _AI_MATKEY_UVWSRC_BASE);
    material->needs_uvs = true;
    return mapping;
}

/* Assimp turns a texture about its middle, and counts v from its bottom. */
void hg_assimp_uv(const struct hg_assimp_material *material, struct aiVector3D source, float uv[2])
{
    const struct aiUVTransform *transform = &material->transform;
    const struct hg_vec3 moved = {source.x * transform->mScaling.x, source.y * transform->mScaling.y, 0};
    const struct hg_vec3 middle = {0.5, 0.5, 0};
    const struct hg_vec3 turned =
        transform->mRotation == 0
            ? moved
            : hg_add(middle, hg_rotate(hg_sub(moved, middle), (struct hg_vec3){0, 0, 1}, transform->mRotation));
    uv[0] = (float)hg_clamp(turned.x + transform->mTranslation.x, -HG_MAX_UV, HG_MAX_UV);
    uv[1] = (float)hg_clamp(1 - turned.y - transform->mTranslation.y, -HG_MAX_UV, HG_MAX_UV);
}

static void read_colour(struct slot slot, struct hg_assimp_material *own, struct hg_material *material,
                        struct hg_mapping *mapping)
{
    struct aiColor4D diffuse;
    if (slot.scene->assimp->aiGetMaterialColor(slot.material, AI_MATKEY_COLOR_DIFFUSE, &diffuse) != aiReturn_SUCCESS)
        return;

    /* Assimp makes up a white or grey material for a file that has none. Under a texture, such a colour means nothing.
     */
    const bool is_gltf = slot.scene->format == HG_AS_GLTF;
    const bool is_made_up = !material->name[0] || strcmp(material->name, AI_DEFAULT_MATERIAL_NAME) == 0 ||
                            strcmp(material->name, "%%%DEFAULT") == 0;
    material->has_colour = diffuse.r != diffuse.g || diffuse.g != diffuse.b || !(is_made_up || path_in(slot));

    /* Only in glTF does a colour multiply a texture. Elsewhere the texture takes its place. */
    const float channels[3] = {diffuse.r, diffuse.g, diffuse.b};
    for (int c = 0; c < 3; c++) {
        const float level = is_gltf ? hg_srgb_from_linear(channels[c]) : hg_saturate(channels[c]);
        material->colour[c] = material->has_colour ? level : 0;
        mapping->tint[c] = is_gltf ? level : 1;
        own->factor[c] = is_gltf ? channels[c] : 1;
    }
}

/* Exporters disagree on which way opacity runs, so 0 counts as opaque too. */
static struct hg_opacity read_opacity(struct slot slot, struct hg_assimp_material *own, uint32_t texture)
{
    const struct hg_assimp *assimp = slot.scene->assimp;
    ai_real alpha = 1;
    assimp->aiGetMaterialFloatArray(slot.material, AI_MATKEY_OPACITY, &alpha, NULL);
    struct hg_opacity opacity = hg_blended_opacity(alpha > 0 ? fminf(alpha, 1) : 1);
    opacity.mask = texture;
    if (slot.scene->format == HG_AS_GLTF) {
        struct aiString mode = {0};
        assimp->aiGetMaterialString(slot.material, AI_MATKEY_GLTF_ALPHAMODE, &mode);
        if (strcmp(mode.data, "MASK") == 0)
            assimp->aiGetMaterialFloatArray(slot.material, AI_MATKEY_GLTF_ALPHACUTOFF, &opacity.least_alpha, NULL);
        return strcmp(mode.data, "MASK") == 0 || strcmp(mode.data, "BLEND") == 0 ? opacity : HG_OPAQUE;
    }

    slot.type = aiTextureType_OPACITY;
    const uint32_t mask = read_mapping(slot, own).texture;
    opacity.mask = mask != HG_NONE ? mask : texture;
    opacity.mask_use = mask != HG_NONE && mask != texture ? HG_MASK_ALPHA_OR_GREY : HG_MASK_ALPHA_IF_CRISP;
    return opacity;
}

uint32_t hg_assimp_part(const struct hg_assimp_scene *scene, const char *object, struct hg_assimp_material *materials,
                        unsigned index)
{
    struct hg_builder *builder = scene->import->builder;
    struct hg_assimp_material *own = &materials[index];
    const uint32_t part = hg_builder_part(builder, object, own->name);
    if (own->is_read || builder->arena->failed)
        return part;

    struct slot slot = {scene, scene->source->mMaterials[index], aiTextureType_DIFFUSE};
    slot.type = path_in(slot) ? slot.type : aiTextureType_BASE_COLOR;
    const uint32_t number = builder->parts.items[part].material;
    struct hg_mapping mapping = read_mapping(slot, own);
    own->is_read = true;
    own->is_textured = mapping.texture != HG_NONE;
    read_colour(slot, own, &builder->materials.items[number], &mapping);
    hg_import_mapping(scene->import, number, mapping);
    hg_import_opacity(scene->import, number, read_opacity(slot, own, mapping.texture));
    return part;
}
