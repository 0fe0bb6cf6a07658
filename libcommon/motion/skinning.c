#include "motion/skinning.h"

#include "scene/scene.h"

struct hg_rig_state hg_rig_state_at_rest(const struct hg_rig *rig, struct hg_arena *arena)
{
    const struct hg_rig_state state = {
        HG_NEW_RAW(arena, struct hg_trs, rig->places.count),
        hg_arena_copy(arena, rig->target_weights.items, rig->target_weights.count * sizeof(float))};
    for (size_t i = 0; state.nodes && i < rig->places.count; i++)
        state.nodes[i] = rig->places.items[i].trs;
    return state;
}

struct hg_pose *hg_node_poses(const struct hg_rig *rig, const struct hg_rig_state *state, struct hg_arena *arena)
{
    struct hg_pose *poses = HG_NEW_RAW(arena, struct hg_pose, rig->places.count);
    for (size_t i = 0; i < rig->places.count && !arena->failed; i++) {
        const uint32_t parent = rig->parents.items[i];
        const struct hg_pose own = hg_pose_from_trs(&state->nodes[i]);
        const struct hg_pose local = hg_pose_compose(&rig->places.items[i].matrix, &own);
        poses[i] = parent == HG_NONE ? local : hg_pose_compose(&poses[parent], &local);
    }
    return arena->failed ? NULL : poses;
}

struct hg_pose *hg_bone_poses(const struct hg_rig *rig, const struct hg_rig_state *state, struct hg_arena *arena)
{
    struct hg_pose *bones = HG_NEW_RAW(arena, struct hg_pose, rig->bone_nodes.count);
    const struct hg_pose *nodes = hg_node_poses(rig, state, arena);
    for (size_t i = 0; nodes && i < rig->bone_nodes.count; i++)
        bones[i] = hg_pose_compose(&nodes[rig->bone_nodes.items[i]], &rig->bone_binds.items[i]);
    return nodes ? bones : NULL;
}

struct hg_pose hg_skin_pose(const struct hg_rig *rig, const struct hg_pose *bones, size_t vertex)
{
    struct hg_pose sum = {0};
    double total = 0;
    const struct hg_rows rows = hg_rig_rows(rig, rig->influence_ends.items, vertex);
    for (size_t i = rows.first; i < rows.end; i++)
        total += rig->influence_weights.items[i];

    /* Weights that miss 1 by their rounding would pull a model that stands far out toward the origin. */
    for (size_t i = rows.first; i < rows.end; i++) {
        const struct hg_pose *bone = &bones[rig->influence_bones.items[i]];
        const double weight = rig->influence_weights.items[i] / total;
        sum = (struct hg_pose){hg_add_scaled(sum.x, bone->x, weight), hg_add_scaled(sum.y, bone->y, weight),
                               hg_add_scaled(sum.z, bone->z, weight), hg_add_scaled(sum.origin, bone->origin, weight)};
    }
    return sum;
}

struct hg_vec3 hg_morphed_position(const struct hg_rig *rig, const float *target_weights, size_t vertex)
{
    struct hg_vec3 position = rig->bind_positions.items[vertex];
    const struct hg_rows rows = hg_rig_rows(rig, rig->shift_ends.items, vertex);
    for (size_t i = rows.first; i < rows.end; i++) {
        const struct hg_shift_offset offset = rig->shift_offsets.items[i];
        position = hg_add_scaled(position, (struct hg_vec3){offset.x, offset.y, offset.z},
                                 target_weights[rig->shift_targets.items[i]]);
    }
    return position;
}

void hg_rig_pose(const struct hg_rig *rig, const struct hg_rig_state *state, struct hg_vec3 *positions,
                 struct hg_arena *scratch)
{
    const struct hg_pose *bones = hg_bone_poses(rig, state, scratch);
    for (size_t i = 0; bones && i < rig->bind_positions.count; i++)
        if (hg_rig_moves(rig, i)) {
            const struct hg_pose pose = hg_skin_pose(rig, bones, i);
            positions[i] = hg_pose_point(&pose, hg_morphed_position(rig, state->target_weights, i));
        }
}
