#include "scene/rig.h"

#include "base/noise.h"
#include "scene/scene.h"

#include <libdeflate.h>

/* Weights that round alike to this count as equal. */
enum { WEIGHT_STEPS = 256 };

uint32_t hg_rig_add_node(struct hg_rig *rig, uint32_t parent, struct hg_node_place place, struct hg_arena *arena)
{
    HG_PUSH(arena, &rig->parents, parent);
    HG_PUSH(arena, &rig->places, place);
    return (uint32_t)rig->parents.count - 1;
}

uint32_t hg_rig_add_bone(struct hg_rig *rig, uint32_t node, struct hg_pose bind, struct hg_arena *arena)
{
    HG_PUSH(arena, &rig->bone_nodes, node);
    HG_PUSH(arena, &rig->bone_binds, bind);
    return (uint32_t)rig->bone_nodes.count - 1;
}

void hg_rig_start_vertex(struct hg_rig *rig, size_t vertex, struct hg_vec3 bind_position, struct hg_arena *arena)
{
    while (rig->bind_positions.count <= vertex && !arena->failed) {
        HG_PUSH(arena, &rig->influence_ends, (uint32_t)rig->influence_bones.count);
        HG_PUSH(arena, &rig->shift_ends, (uint32_t)rig->shift_targets.count);
        if (!arena->failed)
            HG_PUSH(arena, &rig->bind_positions,
                    rig->bind_positions.count == vertex ? bind_position : (struct hg_vec3){0, 0, 0});
    }
}

void hg_rig_add_influence(struct hg_rig *rig, struct hg_influence influence, struct hg_arena *arena)
{
    if (influence.weight == 0 || arena->failed)
        return;
    const size_t vertex = rig->bind_positions.count - 1;
    for (size_t i = hg_rig_rows(rig, rig->influence_ends.items, vertex).first; i < rig->influence_bones.count; i++)
        if (rig->influence_bones.items[i] == influence.bone) {
            rig->influence_weights.items[i] += influence.weight;
            return;
        }

    HG_PUSH(arena, &rig->influence_bones, influence.bone);
    HG_PUSH(arena, &rig->influence_weights, influence.weight);
    rig->influence_ends.items[vertex] += !arena->failed;
}

void hg_rig_add_shift(struct hg_rig *rig, struct hg_shift shift, struct hg_arena *arena)
{
    if ((shift.offset.x == 0 && shift.offset.y == 0 && shift.offset.z == 0) || arena->failed)
        return;
    HG_PUSH(arena, &rig->shift_targets, shift.target);
    HG_PUSH(arena, &rig->shift_offsets, shift.offset);
    rig->shift_ends.items[rig->bind_positions.count - 1] += !arena->failed;
}

/* What is added to the numbers of one rig's things, in another. */
struct numbering {
    uint32_t bones, targets;
};

static void copy_influences(struct hg_rig *rig, const struct hg_rig *from, size_t vertex, float share,
                            uint32_t first_bone, struct hg_arena *arena)
{
    const struct hg_rows rows = hg_rig_rows(from, from->influence_ends.items, vertex);
    for (size_t i = rows.first; i < rows.end; i++)
        hg_rig_add_influence(rig,
                             (struct hg_influence){first_bone + from->influence_bones.items[i],
                                                   share * from->influence_weights.items[i]},
                             arena);
}

static void copy_vertex(struct hg_rig *rig, size_t vertex, const struct hg_rig *from, size_t source,
                        struct numbering first, struct hg_arena *arena)
{
    if (!hg_rig_moves(from, source))
        return;
    hg_rig_start_vertex(rig, vertex, from->bind_positions.items[source], arena);
    copy_influences(rig, from, source, 1, first.bones, arena);
    const struct hg_rows shifts = hg_rig_rows(from, from->shift_ends.items, source);
    for (size_t i = shifts.first; i < shifts.end; i++)
        hg_rig_add_shift(
            rig, (struct hg_shift){first.targets + from->shift_targets.items[i], from->shift_offsets.items[i]}, arena);
}

/* Each vertex has its shifts in order of their targets, so the two lists are merged. */
static void blend_shifts(struct hg_rig *rig, const uint32_t ends[2], const float shares[2], struct hg_arena *arena)
{
    struct hg_rows rows[2];
    for (int end = 0; end < 2; end++)
        rows[end] = hg_rig_rows(rig, rig->shift_ends.items, ends[end]);

    while (rows[0].first < rows[0].end || rows[1].first < rows[1].end) {
        uint32_t next[2];
        for (int end = 0; end < 2; end++)
            next[end] = rows[end].first < rows[end].end ? rig->shift_targets.items[rows[end].first] : HG_NONE;

        struct hg_shift sum = {.target = HG_MIN(next[0], next[1])};
        for (int end = 0; end < 2; end++) {
            if (next[end] != sum.target)
                continue;
            const struct hg_shift_offset own = rig->shift_offsets.items[rows[end].first++];
            sum.offset =
                (struct hg_shift_offset){sum.offset.x + shares[end] * own.x, sum.offset.y + shares[end] * own.y,
                                         sum.offset.z + shares[end] * own.z};
        }
        hg_rig_add_shift(rig, sum, arena);
    }
}

void hg_rig_blend_vertex(struct hg_rig *rig, size_t vertex, const uint32_t ends[2], double share,
                         struct hg_arena *arena)
{
    if (!hg_rig_moves(rig, ends[0]) || !hg_rig_moves(rig, ends[1]))
        return;
    const float shares[2] = {(float)(1 - share), (float)share};
    const struct hg_vec3 *positions = rig->bind_positions.items;
    hg_rig_start_vertex(rig, vertex, hg_lerp(positions[ends[0]], positions[ends[1]], share), arena);
    for (int end = 0; end < 2; end++)
        copy_influences(rig, rig, ends[end], shares[end], 0, arena);
    blend_shifts(rig, ends, shares, arena);
}

struct hg_rig hg_rig_renumber(const struct hg_rig *rig, const uint32_t *sources, size_t count, struct hg_arena *arena)
{
    struct hg_rig made = {.parents = rig->parents,
                          .places = rig->places,
                          .bone_nodes = rig->bone_nodes,
                          .bone_binds = rig->bone_binds,
                          .target_weights = rig->target_weights,
                          .animations = rig->animations,
                          .channels = rig->channels,
                          .times = rig->times,
                          .values = rig->values};
    for (size_t i = 0; i < count && rig->bind_positions.count; i++)
        copy_vertex(&made, i, rig, sources[i], (struct numbering){0, 0}, arena);
    return made;
}

uint32_t hg_rig_motion_of(const struct hg_rig *rig, size_t vertex)
{
    if (!hg_rig_moves(rig, vertex))
        return 0;

    /* A sum does not depend on the order of the rows. Adding zero turns -0 into 0. */
    const struct hg_vec3 position = hg_add(rig->bind_positions.items[vertex], (struct hg_vec3){0, 0, 0});
    uint32_t sum = libdeflate_crc32(0, &position, sizeof position);
    const struct hg_rows influences = hg_rig_rows(rig, rig->influence_ends.items, vertex);
    for (size_t i = influences.first; i < influences.end; i++) {
        const uint32_t steps = (uint32_t)lroundf(hg_saturate(rig->influence_weights.items[i]) * WEIGHT_STEPS);
        sum += steps ? hg_hash(rig->influence_bones.items[i], steps) : 0;
    }

    const struct hg_rows shifts = hg_rig_rows(rig, rig->shift_ends.items, vertex);
    for (size_t i = shifts.first; i < shifts.end; i++) {
        const struct hg_shift_offset own = rig->shift_offsets.items[i];
        const float offset[3] = {own.x + 0, own.y + 0, own.z + 0};
        sum += libdeflate_crc32(rig->shift_targets.items[i], offset, sizeof offset);
    }
    return sum ? sum : 1;
}

bool hg_rig_deforms(const struct hg_rig *rig, size_t vertex)
{
    const struct hg_rows influences = hg_rig_rows(rig, rig->influence_ends.items, vertex);
    const struct hg_rows shifts = hg_rig_rows(rig, rig->shift_ends.items, vertex);
    return influences.end - influences.first > 1 || shifts.first < shifts.end;
}

static void append_animations(struct hg_rig *rig, const struct hg_rig *other, uint32_t first_object,
                              uint32_t first_node, struct hg_arena *arena)
{
    for (size_t i = 0; i < other->animations.count; i++) {
        struct hg_animation animation = other->animations.items[i];
        for (int end = 0; end < 2; end++) {
            animation.objects[end] += first_object;
            animation.channels[end] += (uint32_t)rig->channels.count;
        }
        HG_PUSH(arena, &rig->animations, animation);
    }
    for (size_t i = 0; i < other->channels.count; i++) {
        struct hg_channel channel = other->channels.items[i];
        channel.target += channel.property == HG_MORPH_WEIGHT ? (uint32_t)rig->target_weights.count : first_node;
        channel.first_time += (uint32_t)rig->times.count;
        channel.first_value += (uint32_t)rig->values.count;
        HG_PUSH(arena, &rig->channels, channel);
    }
    for (size_t i = 0; i < other->times.count; i++)
        HG_PUSH(arena, &rig->times, other->times.items[i]);
    for (size_t i = 0; i < other->values.count; i++)
        HG_PUSH(arena, &rig->values, other->values.items[i]);
}

void hg_rig_append(struct hg_rig *rig, const struct hg_rig *other, const struct hg_rig_berth *berth,
                   struct hg_arena *arena)
{
    if (!other->animations.count)
        return;
    const uint32_t root = hg_rig_add_node(rig, HG_NONE, (struct hg_node_place){berth->pose, HG_PLAIN_TRS}, arena);
    const struct numbering first = {(uint32_t)rig->bone_nodes.count, (uint32_t)rig->target_weights.count};
    append_animations(rig, other, (uint32_t)berth->first_object, root + 1, arena);

    for (size_t i = 0; i < other->parents.count; i++) {
        const uint32_t parent = other->parents.items[i];
        hg_rig_add_node(rig, parent == HG_NONE ? root : root + 1 + parent, other->places.items[i], arena);
    }
    for (size_t i = 0; i < other->bone_nodes.count; i++)
        hg_rig_add_bone(rig, root + 1 + other->bone_nodes.items[i], other->bone_binds.items[i], arena);
    for (size_t i = 0; i < other->target_weights.count; i++)
        HG_PUSH(arena, &rig->target_weights, other->target_weights.items[i]);
    for (size_t i = 0; i < other->bind_positions.count; i++)
        copy_vertex(rig, berth->first_vertex + i, other, i, first, arena);
}
