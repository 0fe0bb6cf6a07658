#include "formats/model/assimp/meshes.h"

#include "base/buckets.h"
#include "base/srgb.h"
#include "formats/model/assimp/3ds.h"
#include "formats/model/assimp/materials.h"

#include <stdlib.h>
#include <string.h>

/* One mesh of one node. */
struct piece {
    const struct hg_assimp_scene *scene;
    const struct aiMesh *mesh;
    const struct hg_assimp_material *material;
    const char *object;
    uint32_t node, bone, part, first_vertex;
    bool has_colours;

    struct hg_arena memory;
    HG_LIST(struct hg_influence) influences;
    struct hg_buckets by_vertex; /* of those */
    struct hg_corner *corners;   /* of each vertex */
};

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static bool list_nodes(struct hg_assimp_scene *scene, const struct hg_names *animated, const struct aiNode *node,
                       uint32_t parent, int depth, struct hg_error *error)
{
    struct hg_arena *arena = scene->import->scratch;
    if (depth > HG_MAX_NODE_DEPTH)
        return hg_fail(error, "its nodes are nested more than %d deep; flatten the model", HG_MAX_NODE_DEPTH);

    /* In these formats the root is Assimp's own. Some versions make it turn the model to have y up, and scale it. */
    const bool is_made_up = depth == 0 && (scene->format == HG_AS_3DS || scene->format == HG_AS_FBX);
    const struct hg_pose pose = is_made_up ? HG_UNMOVED : hg_assimp_pose(&node->mTransformation);
    const bool is_animated = hg_names_find(animated, node->mName.data) != UINT32_MAX;
    const uint32_t own = hg_import_node(scene->import, parent,
                                        is_animated ? (struct hg_node_place){HG_UNMOVED, hg_trs_from_pose(&pose)}
                                                    : (struct hg_node_place){pose, HG_PLAIN_TRS});
    const bool moves = is_animated || (parent != HG_NONE && scene->nodes.items[parent].moves);
    HG_PUSH(arena, &scene->nodes, (struct hg_assimp_node){.source = node, .moves = moves});
    if (hg_names_add(&scene->node_names, node->mName.data, arena) == scene->first_by_name.count)
        HG_PUSH(arena, &scene->first_by_name, own);

    bool ok = hg_import_check_rig(scene->import, 0, error);
    for (unsigned i = 0; ok && i < node->mNumChildren; i++)
        ok = list_nodes(scene, animated, node->mChildren[i], own, depth + 1, error);
    return ok;
}

/* How near any bone, as it stands, comes to putting the mesh where its node is, with `first` before its offset. */
static double bind_misfit(const struct piece *piece, const struct hg_pose *first)
{
    const struct hg_pose *poses = piece->scene->import->node_poses.items;
    const struct hg_pose *own = &poses[piece->node];
    double least = INFINITY;
    for (unsigned b = 0; b < piece->mesh->mNumBones; b++) {
        const uint32_t node = hg_assimp_node_named(piece->scene, piece->mesh->mBones[b]->mName.data);
        if (node == HG_NONE)
            continue;
        const struct hg_pose offset = hg_assimp_pose(&piece->mesh->mBones[b]->mOffsetMatrix);
        const struct hg_pose bind = hg_pose_compose(&offset, first);
        const struct hg_pose placed = hg_pose_compose(&poses[node], &bind);
        least = fmin(least, hg_distance(placed.x, own->x) + hg_distance(placed.y, own->y) +
                                hg_distance(placed.z, own->z) + hg_distance(placed.origin, own->origin));
    }
    return least;
}

/* Assimp 5.4 leaves the transform of the mesh's own node out of the offsets of FBX's bones. */
static struct hg_pose missing_from_offsets(const struct piece *piece)
{
    const struct hg_pose own = hg_assimp_pose(&piece->scene->nodes.items[piece->node].source->mTransformation);
    const bool may_lack = piece->scene->format == HG_AS_FBX && piece->scene->version >= HG_ASSIMP_5_3;
    return may_lack && bind_misfit(piece, &own) < bind_misfit(piece, &HG_UNMOVED) ? own : HG_UNMOVED;
}

/* Assimp lists the vertices of each bone. */
static void gather_influences(struct piece *piece)
{
    const struct aiMesh *mesh = piece->mesh;
    const struct hg_pose missing = missing_from_offsets(piece);
    HG_LIST(uint32_t) vertices = {0};
    for (unsigned b = 0; b < mesh->mNumBones; b++) {
        const struct aiBone *source = mesh->mBones[b];
        const uint32_t node = hg_assimp_node_named(piece->scene, source->mName.data);
        if (node == HG_NONE || !source->mWeights)
            continue;
        const struct hg_pose offset = hg_assimp_pose(&source->mOffsetMatrix);
        const uint32_t bone = hg_import_bone(piece->scene->import, node, hg_pose_compose(&offset, &missing));
        for (const struct aiVertexWeight *weight = source->mWeights; weight < source->mWeights + source->mNumWeights;
             weight++)
            if (weight->mVertexId < mesh->mNumVertices) {
                HG_PUSH(&piece->memory, &piece->influences, (struct hg_influence){bone, hg_saturate(weight->mWeight)});
                HG_PUSH(&piece->memory, &vertices, weight->mVertexId);
            }
    }

    piece->by_vertex = hg_buckets_start(mesh->mNumVertices, &piece->memory);
    while (!piece->memory.failed && hg_buckets_pass(&piece->by_vertex, &piece->memory))
        for (uint32_t i = 0; i < vertices.count; i++)
            hg_buckets_add(&piece->by_vertex, vertices.items[i], i);
}

/* A vertex that no bone has a hold on follows its node. A morph target has whole positions. */
static void rig_vertex(const struct piece *piece, unsigned vertex)
{
    struct hg_builder *builder = piece->scene->import->builder;
    const struct aiMesh *mesh = piece->mesh;
    const struct aiVector3D own = mesh->mVertices[vertex];
    const struct hg_bucket influences = hg_buckets_get(&piece->by_vertex, vertex);
    hg_rig_start_vertex(&builder->rig, builder->positions.count, hg_assimp_vector(own), builder->arena);
    for (size_t i = 0; i < influences.count; i++)
        hg_rig_add_influence(&builder->rig, piece->influences.items[influences.items[i]], builder->arena);
    if (!builder->arena->failed && !hg_rig_moves(&builder->rig, builder->positions.count))
        hg_rig_add_influence(&builder->rig, (struct hg_influence){piece->bone, 1}, builder->arena);

    for (unsigned i = 0; i < mesh->mNumAnimMeshes; i++) {
        const struct aiAnimMesh *target = mesh->mAnimMeshes[i];
        const struct aiVector3D moved =
            target->mVertices && vertex < target->mNumVertices ? target->mVertices[vertex] : own;
        const struct hg_shift shift = {piece->scene->nodes.items[piece->node].first_target + i,
                                       {moved.x - own.x, moved.y - own.y, moved.z - own.z}};
        hg_rig_add_shift(&builder->rig, shift, builder->arena);
    }
}

/* But for glTF, colours beside a texture are data for a game's shader, and all white or all black are a default. */
static bool has_true_colours(const struct piece *piece)
{
    const struct aiColor4D *colours = piece->mesh->mColors[0];
    if (!colours || piece->scene->format == HG_AS_GLTF)
        return colours != NULL;

    bool are_white = true;
    bool are_black = true;
    for (const struct aiColor4D *colour = colours; colour < colours + piece->mesh->mNumVertices; colour++) {
        are_white &= colour->r + colour->g + colour->b >= 3;
        are_black &= colour->r + colour->g + colour->b <= 0;
    }
    return !piece->material->is_textured && !are_white && !are_black;
}

static void dress_vertex(const struct piece *piece, unsigned vertex, struct hg_corner *corner)
{
    const struct aiMesh *mesh = piece->mesh;
    const struct hg_assimp_material *material = piece->material;
    const bool has_set = material->uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS && mesh->mTextureCoords[material->uv_set];
    const struct aiVector3D *uvs = mesh->mTextureCoords[has_set ? material->uv_set : 0];
    if (material->needs_uvs && uvs)
        hg_assimp_uv(material, uvs[vertex], corner->uv);
    if (!piece->has_colours)
        return;

    float colour[4] = {mesh->mColors[0][vertex].r, mesh->mColors[0][vertex].g, mesh->mColors[0][vertex].b, 1};
    for (int c = 0; c < 3 && piece->scene->format == HG_AS_GLTF; c++)
        colour[c] = hg_srgb_from_linear(colour[c] * (material->is_textured ? 1 : material->factor[c]));
    hg_corner_set_colour(corner, colour);
}

static bool add_vertices(struct piece *piece, struct hg_error *error)
{
    struct hg_model_import *import = piece->scene->import;
    const struct aiMesh *mesh = piece->mesh;
    piece->corners = HG_NEW(&piece->memory, struct hg_corner, mesh->mNumVertices);
    piece->has_colours = has_true_colours(piece);
    if (piece->scene->nodes.items[piece->node].moves || mesh->mNumBones || mesh->mNumAnimMeshes) {
        piece->bone = hg_import_bone(import, piece->node, HG_UNMOVED);
        gather_influences(piece);
    }

    bool ok = hg_arena_ok(&piece->memory, error) && hg_import_check_rig(import, 0, error);
    for (unsigned i = 0; ok && i < mesh->mNumVertices; i++) {
        if (piece->bone != HG_NONE)
            rig_vertex(piece, i);
        dress_vertex(piece, i, &piece->corners[i]);
        const struct hg_vec3 normal = mesh->mNormals ? hg_assimp_vector(mesh->mNormals[i]) : (struct hg_vec3){0, 0, 0};
        ok = hg_import_vertex(import, hg_assimp_vector(mesh->mVertices[i]), normal,
                              &import->node_poses.items[piece->node], &piece->corners[i]) ||
             hg_fail(error, "vertex %u of '%s' is not finite, or is beyond 1e30; mend the model", i, piece->object);
    }
    return ok && hg_import_check_rig(import, 0, error);
}

/* A node that mirrors its mesh turns the winding round, and that is turned back. */
static bool add_faces(struct piece *piece, struct hg_error *error)
{
    const struct hg_model_import *import = piece->scene->import;
    const struct aiMesh *mesh = piece->mesh;
    const bool is_mirrored = !mesh->mNumBones && hg_pose_volume(&import->node_poses.items[piece->node]) < 0;
    HG_LIST(uint32_t) vertices = {0};
    HG_LIST(struct hg_corner) corners = {0};
    for (const struct aiFace *face = mesh->mFaces; face && face < mesh->mFaces + mesh->mNumFaces; face++) {
        vertices.count = corners.count = 0;
        for (unsigned k = 0; k < face->mNumIndices; k++) {
            const unsigned vertex = face->mIndices[is_mirrored && k ? face->mNumIndices - k : k];
            if (vertex >= mesh->mNumVertices)
                return hg_fail(error, "a face of '%s' has a vertex that is not there; mend the model", piece->object);
            HG_PUSH(&piece->memory, &vertices, piece->first_vertex + vertex);
            HG_PUSH(&piece->memory, &corners, piece->corners[vertex]);
        }
        if (!hg_arena_ok(&piece->memory, error))
            return false;
        hg_builder_dressed_polygon(import->builder, vertices.items, corners.items, vertices.count, piece->part);
    }
    return true;
}

/* Assimp makes up names in angle brackets, and numbers the nodes of a 3DS file that has no animation. */
static const char *object_name(const struct hg_assimp_scene *scene, const struct aiNode *node,
                               const struct aiMesh *mesh)
{
    static const char numbered[] = "3DSMesh_";
    const bool is_numbered = scene->format == HG_AS_3DS && strncmp(node->mName.data, numbered, strlen(numbered)) == 0;
    const char *name = mesh && is_numbered ? hg_3ds_mesh_name(scene->import->file, strtoul(mesh->mName.data, NULL, 10))
                                           : node->mName.data;
    return name && name[0] && name[0] != '<' ? hg_assimp_name(scene, name) : scene->import->default_object;
}

/* For FBX, Assimp gives each target a weight of 1, whatever the file says. */
static void add_targets(const struct hg_assimp_scene *scene, struct hg_assimp_node *node, const struct aiMesh *mesh)
{
    struct hg_builder *builder = scene->import->builder;
    for (; node->target_count < mesh->mNumAnimMeshes; node->target_count++)
        HG_PUSH(builder->arena, &builder->rig.target_weights,
                scene->format == HG_AS_GLTF ? mesh->mAnimMeshes[node->target_count]->mWeight : 0);
}

static bool add_node(struct hg_assimp_scene *scene, struct hg_assimp_material *materials, uint32_t index,
                     struct hg_error *error)
{
    struct hg_builder *builder = scene->import->builder;
    struct hg_assimp_node *node = &scene->nodes.items[index];
    bool ok = true;
    node->first_target = (uint32_t)builder->rig.target_weights.count;
    for (unsigned i = 0; ok && i < node->source->mNumMeshes; i++) {
        const unsigned number = node->source->mMeshes[i];
        const struct aiMesh *mesh = number < scene->source->mNumMeshes ? scene->source->mMeshes[number] : NULL;
        const char *object = object_name(scene, node->source, mesh);
        if (!mesh || (mesh->mNumVertices && !mesh->mVertices) || mesh->mMaterialIndex >= scene->source->mNumMaterials)
            return hg_fail(error, "a mesh of '%s' is incomplete; export the model again", object);

        add_targets(scene, node, mesh);
        struct piece piece = {scene,
                              mesh,
                              &materials[mesh->mMaterialIndex],
                              object,
                              index,
                              HG_NONE,
                              hg_assimp_part(scene, object, materials, mesh->mMaterialIndex),
                              .first_vertex = (uint32_t)builder->positions.count};
        ok = add_vertices(&piece, error) && add_faces(&piece, error);
        hg_arena_free(&piece.memory);
    }
    return ok;
}

bool hg_assimp_add_meshes(struct hg_assimp_scene *scene, struct hg_error *error)
{
    const struct aiScene *source = scene->source;
    struct hg_names animated = {0};
    for (unsigned a = 0; a < source->mNumAnimations; a++)
        for (unsigned i = 0; i < source->mAnimations[a]->mNumChannels; i++)
            hg_names_add(&animated, source->mAnimations[a]->mChannels[i]->mNodeName.data, scene->import->scratch);

    struct hg_assimp_material *materials = hg_assimp_materials_start(scene);
    bool ok = hg_arena_ok(scene->import->scratch, error) &&
              list_nodes(scene, &animated, source->mRootNode, HG_NONE, 0, error);
    for (uint32_t i = 0; ok && i < scene->nodes.count; i++)
        ok = add_node(scene, materials, i, error);
    return ok;
}
