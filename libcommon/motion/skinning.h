/* Works out where a rig puts its nodes and its vertices. */
#ifndef HG_MOTION_SKINNING_H
#define HG_MOTION_SKINNING_H

#include "scene/rig.h"

/* All that an animation can change. */
struct hg_rig_state {
    struct hg_trs *nodes;
    float *target_weights;
};

/* As the file leaves it. If memory runs out, the arena has failed. */
struct hg_rig_state hg_rig_state_at_rest(const struct hg_rig *rig, struct hg_arena *arena);

/* Each node's map to the world; NULL if memory runs out. */
struct hg_pose *hg_node_poses(const struct hg_rig *rig, const struct hg_rig_state *state, struct hg_arena *arena);

/* Each bone's map from the bind pose to the world; NULL if memory runs out. */
struct hg_pose *hg_bone_poses(const struct hg_rig *rig, const struct hg_rig_state *state, struct hg_arena *arena);

/* The blend of the bones of a vertex that moves. */
struct hg_pose hg_skin_pose(const struct hg_rig *rig, const struct hg_pose *bones, size_t vertex);

/* Its position before the bones move it. */
struct hg_vec3 hg_morphed_position(const struct hg_rig *rig, const float *target_weights, size_t vertex);

/* Sets the positions of the vertices that move, and leaves the others. If memory runs out, the arena has failed. */
void hg_rig_pose(const struct hg_rig *rig, const struct hg_rig_state *state, struct hg_vec3 *positions,
                 struct hg_arena *scratch);

#endif
