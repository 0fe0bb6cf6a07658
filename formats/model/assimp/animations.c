#include "formats/model/assimp/animations.h"

#include <string.h>

/* What Assimp advises for a file that names no rate. */
static const double usual_ticks_per_second = 25;

struct animator {
    const struct hg_assimp_scene *scene;
    struct hg_builder *builder;
    double ticks_per_second;
};

/* False if there are no keys. */
static bool start_channel(const struct animator *animator, enum hg_property property, uint32_t target,
                          unsigned key_count)
{
    struct hg_rig *rig = &animator->builder->rig;
    if (key_count)
        HG_PUSH(animator->builder->arena, &rig->channels,
                (struct hg_channel){property, target, HG_KEYS_LINEAR, key_count, (uint32_t)rig->times.count,
                                    (uint32_t)rig->values.count});
    return key_count > 0;
}

static void add_key(const struct animator *animator, double ticks, const float *value, size_t width)
{
    struct hg_builder *builder = animator->builder;
    HG_PUSH(builder->arena, &builder->rig.times,
            (float)hg_clamp(ticks / animator->ticks_per_second, -HG_MAX_COORDINATE, HG_MAX_COORDINATE));
    for (size_t c = 0; c < width; c++)
        HG_PUSH(builder->arena, &builder->rig.values, value[c]);
}

static void add_vectors(const struct animator *animator, enum hg_property property, uint32_t node,
                        const struct aiVectorKey *keys, unsigned count)
{
    if (start_channel(animator, property, node, count))
        for (const struct aiVectorKey *key = keys; key < keys + count; key++)
            add_key(animator, key->mTime, (float[]){key->mValue.x, key->mValue.y, key->mValue.z}, 3);
}

static void add_node_channels(const struct animator *animator, const struct aiNodeAnim *source)
{
    const uint32_t node = hg_assimp_node_named(animator->scene, source->mNodeName.data);
    if (node == HG_NONE)
        return;
    add_vectors(animator, HG_TRANSLATION, node, source->mPositionKeys, source->mNumPositionKeys);
    add_vectors(animator, HG_SCALE, node, source->mScalingKeys, source->mNumScalingKeys);
    if (start_channel(animator, HG_ROTATION, node, source->mNumRotationKeys))
        for (const struct aiQuatKey *key = source->mRotationKeys;
             key < source->mRotationKeys + source->mNumRotationKeys; key++)
            add_key(animator, key->mTime, (float[]){key->mValue.x, key->mValue.y, key->mValue.z, key->mValue.w}, 4);
}

/* A channel has the name of a node, or of its mesh. For FBX, a star and a number follow. NULL if there is none. */
static const struct hg_assimp_node *morphed_node(const struct hg_assimp_scene *scene, const char *name)
{
    const char *star = strrchr(name, '*');
    const char *plain = star ? hg_arena_text(scene->import->scratch, name, (size_t)(star - name)) : name;
    const uint32_t named = hg_assimp_node_named(scene, plain);
    if (named != HG_NONE && scene->nodes.items[named].target_count)
        return &scene->nodes.items[named];

    for (const struct hg_assimp_node *node = scene->nodes.items; node < scene->nodes.items + scene->nodes.count; node++)
        if (node->target_count && strcmp(scene->source->mMeshes[node->source->mMeshes[0]]->mName.data, plain) == 0)
            return node;
    return NULL;
}

/* NULL if the key has no weight for that target. */
static const double *weight_in(const struct aiMeshMorphKey *key, unsigned target)
{
    if (target < key->mNumValuesAndWeights && key->mValues[target] == target)
        return &key->mWeights[target];
    for (unsigned i = 0; i < key->mNumValuesAndWeights; i++)
        if (key->mValues[i] == target)
            return &key->mWeights[i];
    return NULL;
}

static void add_morph_channels(const struct animator *animator, const struct aiMeshMorphAnim *source)
{
    const struct hg_assimp_node *node = morphed_node(animator->scene, source->mName.data);
    for (uint32_t target = 0; node && target < node->target_count; target++) {
        unsigned count = 0;
        for (unsigned k = 0; k < source->mNumKeys; k++)
            count += weight_in(&source->mKeys[k], target) != NULL;

        start_channel(animator, HG_MORPH_WEIGHT, node->first_target + target, count);
        for (unsigned k = 0; k < source->mNumKeys; k++) {
            const double *weight = weight_in(&source->mKeys[k], target);
            if (weight)
                add_key(animator, source->mKeys[k].mTime, (float[]){(float)hg_clamp(*weight, -1e9, 1e9)}, 1);
        }
    }
}

bool hg_assimp_add_animations(const struct hg_assimp_scene *scene, struct hg_error *error)
{
    struct hg_builder *builder = scene->import->builder;
    bool ok = true;
    for (unsigned a = 0; ok && a < scene->source->mNumAnimations; a++) {
        const struct aiAnimation *source = scene->source->mAnimations[a];
        const struct animator animator = {
            scene, builder, source->mTicksPerSecond > 0 ? source->mTicksPerSecond : usual_ticks_per_second};
        const size_t first = builder->rig.channels.count;
        for (unsigned i = 0; i < source->mNumChannels; i++)
            add_node_channels(&animator, source->mChannels[i]);
        for (unsigned i = 0; i < source->mNumMorphMeshChannels; i++)
            add_morph_channels(&animator, source->mMorphMeshChannels[i]);
        ok = hg_import_animation(scene->import, source->mName.data, first, error);
    }
    return ok;
}
