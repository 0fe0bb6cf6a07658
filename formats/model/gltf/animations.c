#include "formats/model/gltf/animations.h"

#include "formats/model/gltf/accessors.h"

#include <string.h>

static const char *const property_names[] = {"translation", "rotation", "scale", "weights", NULL};
static const char *const interpolation_names[] = {"STEP", "LINEAR", "CUBICSPLINE", NULL};

struct animator {
    struct hg_gltf *gltf;
    const struct hg_gltf_node *nodes;
    uint32_t *first_times; /* of each accessor in the rig's times, + 1; or 0. Many channels share theirs */
    double keys;
    bool is_counting; /* a first pass only adds up the keys, so that too many take no memory */
    bool has_unknown;
};

/* -1 for none of them. */
static int choice_of(const char *const *names, const char *name)
{
    return hg_option_choice_index(&(struct hg_option){.choices = names}, name);
}

void hg_gltf_mark_animated(struct hg_gltf *gltf, struct hg_gltf_node *nodes)
{
    for (size_t a = 0; a < hg_gltf_count(gltf, "animations"); a++) {
        const json_t *channels = json_object_get(hg_gltf_item(gltf, "animations", a), "channels");
        hg_gltf_enter(gltf, "animations", a);
        for (size_t i = 0; i < json_array_size(channels); i++) {
            const json_t *target = json_object_get(json_array_get(channels, i), "target");
            const uint32_t node = hg_gltf_index(gltf, json_object_get(target, "node"), "nodes");
            if (node != HG_NONE && choice_of(property_names, hg_gltf_text(target, "path")) != HG_MORPH_WEIGHT)
                nodes[node].is_animated = true;
        }
    }
}

static uint32_t add_times(struct animator *animator, const json_t *sampler, const struct hg_gltf_table *times)
{
    struct hg_builder *builder = animator->gltf->import->builder;
    uint32_t *first = &animator->first_times[(size_t)json_number_value(json_object_get(sampler, "input"))];
    if (*first)
        return *first - 1;

    *first = (uint32_t)builder->rig.times.count + 1;
    for (size_t i = 0; i < times->count; i++) {
        if (!isfinite(times->numbers[i]) || (i > 0 && times->numbers[i] < times->numbers[i - 1]))
            hg_gltf_fail(animator->gltf, "the times of its keys are out of order; export the model again");
        HG_PUSH(builder->arena, &builder->rig.times, times->numbers[i]);
    }
    return *first - 1;
}

/* The file has the weights of all a mesh's targets side by side, and the rig has a channel for each. */
static void add_channels(struct animator *animator, const json_t *sampler, struct hg_channel channel, uint32_t count)
{
    struct hg_gltf *gltf = animator->gltf;
    struct hg_builder *builder = gltf->import->builder;
    const size_t width = hg_property_width(channel.property);
    if (animator->is_counting) {
        const size_t declared = hg_gltf_size(gltf, hg_gltf_follow(gltf, sampler, "input", "accessors"), "count");
        animator->keys += (double)declared * count;
        return;
    }

    const struct hg_gltf_table times = hg_gltf_floats(gltf, sampler, "input", (struct hg_gltf_shape){1, 1, 0});
    const size_t rows = times.count * (channel.interpolation == HG_KEYS_CUBIC ? 3 : 1);
    const struct hg_gltf_table values =
        hg_gltf_floats(gltf, sampler, "output", (struct hg_gltf_shape){width, width, rows * count});
    if (!times.count || !values.count)
        return;

    channel.key_count = (uint32_t)times.count;
    channel.first_time = add_times(animator, sampler, &times);
    for (uint32_t target = 0; target < count; target++, channel.target++) {
        channel.first_value = (uint32_t)builder->rig.values.count;
        HG_PUSH(builder->arena, &builder->rig.channels, channel);
        for (size_t at = 0; at < rows * width; at++)
            HG_PUSH(builder->arena, &builder->rig.values, values.numbers[at * count + target]);
    }
}

static void read_channel(struct animator *animator, const json_t *animation, const json_t *source)
{
    struct hg_gltf *gltf = animator->gltf;
    const json_t *target = json_object_get(source, "target");
    const json_t *sampler =
        json_array_get(json_object_get(animation, "samplers"), hg_gltf_size(gltf, source, "sampler"));
    const uint32_t index = hg_gltf_index(gltf, json_object_get(target, "node"), "nodes");
    const int property = choice_of(property_names, hg_gltf_text(target, "path"));
    const int interpolation = choice_of(interpolation_names, hg_gltf_text(sampler, "interpolation"));
    if (!sampler)
        hg_gltf_fail(gltf, "a channel names a sampler that is not there; export the model again");
    animator->has_unknown |= index == HG_NONE || property < 0;
    if (index == HG_NONE || property < 0 || !gltf->ok || animator->nodes[index].in_rig == HG_NONE)
        return;

    const struct hg_gltf_node *node = &animator->nodes[index];
    const bool is_morph = property == HG_MORPH_WEIGHT;
    const struct hg_channel channel = {.property = (uint32_t)property,
                                       .target = is_morph ? node->targets.first : node->in_rig,
                                       .interpolation = interpolation < 0 ? HG_KEYS_LINEAR : (uint32_t)interpolation};
    add_channels(animator, sampler, channel, is_morph ? node->targets.count : 1);
}

static void read_animations(struct animator *animator)
{
    struct hg_gltf *gltf = animator->gltf;
    for (size_t a = 0; a < hg_gltf_count(gltf, "animations") && hg_gltf_check(gltf, true); a++) {
        const json_t *animation = hg_gltf_item(gltf, "animations", a);
        const json_t *channels = json_object_get(animation, "channels");
        const size_t first = gltf->import->builder->rig.channels.count;
        hg_gltf_enter(gltf, "animations", a);
        for (size_t i = 0; i < json_array_size(channels) && hg_gltf_check(gltf, true); i++)
            read_channel(animator, animation, json_array_get(channels, i));
        if (gltf->ok && animator->is_counting)
            hg_gltf_check(gltf, hg_import_check_rig(gltf->import, animator->keys, gltf->error));
        else if (gltf->ok)
            hg_gltf_check(gltf, hg_import_animation(gltf->import, hg_gltf_text(animation, "name"), first, gltf->error));
    }
}

void hg_gltf_add_animations(struct hg_gltf *gltf, const struct hg_gltf_node *nodes)
{
    struct animator animator = {gltf, nodes, HG_NEW(gltf->scratch, uint32_t, hg_gltf_count(gltf, "accessors")),
                                .is_counting = true};
    read_animations(&animator);
    animator.is_counting = false;
    read_animations(&animator);
    if (animator.has_unknown && gltf->ok)
        hg_warn(gltf->import->log, "%s: only its nodes and morph targets are animated, and no other property",
                gltf->import->file->name);
}
