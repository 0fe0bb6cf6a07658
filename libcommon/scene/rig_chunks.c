/* A rig in the stream. */
#include "scene/scene.h"

#include <libdeflate.h>

#define HG_RECORD struct hg_rig
const struct hg_layout hg_rig_layout = HG_LAYOUT(
    "RIGS", "nodes, skins and keys", "model2mesh", HG_VALUE("mesh_sum", HG_U32, 1, mesh_sum),
    HG_ROWS("parent", HG_U32, 1, parents), HG_ROWS("place", HG_F64, 22, places),
    HG_ROWS("bone_node", HG_U32, 1, bone_nodes), HG_ROWS("bone_bind", HG_F64, 12, bone_binds),
    HG_ROWS("target_weight", HG_F32, 1, target_weights), HG_ROWS("bind_position", HG_F64, 3, bind_positions),
    HG_ROWS("influence_end", HG_U32, 1, influence_ends), HG_ROWS("shift_end", HG_U32, 1, shift_ends),
    HG_ROWS("influence_bone", HG_U32, 1, influence_bones), HG_ROWS("influence_weight", HG_F32, 1, influence_weights),
    HG_ROWS("shift_target", HG_U32, 1, shift_targets), HG_ROWS("shift_offset", HG_F32, 3, shift_offsets),
    HG_ROWS("channel", HG_U32, 6, channels), HG_ROWS("time", HG_F32, 1, times), HG_ROWS("value", HG_F32, 1, values));
#undef HG_RECORD

#define HG_RECORD struct hg_animation
const struct hg_layout hg_animation_layout = HG_LAYOUT(
    "ANIM", "animations", "model2mesh", HG_VALUE("name", HG_TEXT, 1, name), HG_VALUE("objects", HG_U32, 2, objects),
    HG_VALUE("channels", HG_U32, 2, channels), HG_VALUE("duration", HG_F64, 1, duration));
#undef HG_RECORD

/* Vertices that the rig does not move are left out, since foldpose may move those. */
static uint32_t sum_of(const struct hg_scene *scene, const struct hg_rig *rig)
{
    const struct hg_mesh rest = hg_scene_at_rest(scene).mesh;
    uint32_t sum = hg_mesh_face_sum(&rest);
    for (size_t i = 0; i < rest.vertex_count; i++)
        if (hg_rig_moves(rig, i))
            sum = libdeflate_crc32(sum, &rest.positions[i], sizeof rest.positions[i]);
    return sum;
}

void hg_rig_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena)
{
    struct hg_rig rig = scene->rig;
    if (!rig.animations.count)
        return;
    rig.mesh_sum = sum_of(scene, &rig);
    HG_PUSH(arena, chunks, hg_layout_write(&hg_animation_layout, rig.animations.items, rig.animations.count, arena));
    HG_PUSH(arena, chunks, hg_layout_write(&hg_rig_layout, &rig, 1, arena));
}

static bool ends_rise_to(const uint32_t *ends, size_t count, size_t total)
{
    bool rise = (count ? ends[count - 1] : 0) == total;
    for (size_t i = 1; i < count; i++)
        rise &= ends[i - 1] <= ends[i];
    return rise;
}

static bool has_valid_skin(const struct hg_rig *rig)
{
    const size_t count = rig->bind_positions.count;
    bool valid = rig->places.count == rig->parents.count && rig->bone_binds.count == rig->bone_nodes.count &&
                 rig->influence_ends.count == count && rig->shift_ends.count == count &&
                 rig->influence_weights.count == rig->influence_bones.count &&
                 rig->shift_offsets.count == rig->shift_targets.count &&
                 ends_rise_to(rig->influence_ends.items, count, rig->influence_bones.count) &&
                 ends_rise_to(rig->shift_ends.items, count, rig->shift_targets.count) &&
                 hg_all_below(rig->bone_nodes.items, rig->bone_nodes.count, rig->parents.count) &&
                 hg_all_below(rig->influence_bones.items, rig->influence_bones.count, rig->bone_nodes.count) &&
                 hg_all_below(rig->shift_targets.items, rig->shift_targets.count, rig->target_weights.count);
    for (size_t i = 0; i < rig->parents.count; i++)
        valid &= rig->parents.items[i] < i || rig->parents.items[i] == HG_NONE;
    return valid;
}

static bool is_valid_channel(const struct hg_rig *rig, const struct hg_channel *channel)
{
    if (channel->property > HG_MORPH_WEIGHT || channel->interpolation > HG_KEYS_CUBIC || channel->key_count == 0)
        return false;
    const uint64_t per_key = hg_property_width(channel->property) * (channel->interpolation == HG_KEYS_CUBIC ? 3 : 1);
    return channel->target < (channel->property == HG_MORPH_WEIGHT ? rig->target_weights.count : rig->parents.count) &&
           (uint64_t)channel->first_time + channel->key_count <= rig->times.count &&
           channel->first_value + per_key * channel->key_count <= rig->values.count;
}

/* A number that is not finite shows when a pose is worked out. */
static bool check(const struct hg_rig *rig, struct hg_error *error)
{
    bool channels = true;
    for (size_t i = 0; i < rig->channels.count; i++)
        channels &= is_valid_channel(rig, &rig->channels.items[i]);

    bool animations = true;
    for (size_t i = 0; i < rig->animations.count; i++) {
        const struct hg_animation *animation = &rig->animations.items[i];
        animations &= animation->objects[0] < animation->objects[1] &&
                      animation->channels[0] <= animation->channels[1] &&
                      animation->channels[1] <= rig->channels.count && animation->duration >= 0 &&
                      animation->duration <= HG_MAX_SECONDS;
    }
    return hg_layout_check(&hg_rig_layout, has_valid_skin(rig), "its nodes, bones and vertices disagree", error) &&
           hg_layout_check(&hg_rig_layout, channels, "a channel names what is not there", error) &&
           hg_layout_check(&hg_animation_layout, animations, "a channel is not in RIGS, or a number is out of range",
                           error);
}

bool hg_rig_read(const struct hg_chunk_list *chunks, const struct hg_scene *scene, struct hg_arena *arena,
                 struct hg_rig *rig, bool *is_lost, struct hg_error *error)
{
    const struct hg_chunk *arrays = hg_chunks_find(chunks, hg_rig_layout.tag);
    const struct hg_chunk *animations = hg_chunks_find(chunks, hg_animation_layout.tag);
    struct hg_rig read = {0};
    *rig = read;
    *is_lost = false;
    if (!arrays || !animations)
        return true;

    read.animations.items = hg_layout_read_rows(&hg_animation_layout, animations, arena, &read.animations.count, error);
    if (!read.animations.items || !hg_layout_read(&hg_rig_layout, arrays, &read, error) || !check(&read, error))
        return false;

    *is_lost = read.bind_positions.count > scene->mesh.vertex_count || read.mesh_sum != sum_of(scene, &read);
    for (size_t i = 0; i < read.animations.count; i++)
        *is_lost |= read.animations.items[i].objects[1] > scene->object_count;
    if (!*is_lost)
        *rig = read;
    return true;
}
