/* What moves a scene's models: trees of nodes, the skin that follows them, morph targets, and animations. */
#ifndef HG_SCENE_RIG_H
#define HG_SCENE_RIG_H

#include "base/quaternion.h"
#include "stream/layout.h"

/* Of one model's file. The first is also that of bones and of morph targets, and the last of influences and of shifts.
 */
enum { HG_MAX_NODES = 1 << 20, HG_MAX_KEYS = 1 << 24, HG_MAX_SKIN_ROWS = 1 << 26 };

/* The length of an animation. At any frame rate, its frames can then be counted. */
enum { HG_MAX_SECONDS = 100000 };

/* A node's place in its parent: first the TRS, which an animation may change, and then the matrix. */
struct hg_node_place {
    struct hg_pose matrix;
    struct hg_trs trs;
};

enum hg_property { HG_TRANSLATION, HG_ROTATION, HG_SCALE, HG_MORPH_WEIGHT };
enum hg_interpolation { HG_KEYS_STEP, HG_KEYS_LINEAR, HG_KEYS_CUBIC };

/* The keys of one property. A cubic key has three values: the slope before it, its own, and the slope after it. */
struct hg_channel {
    uint32_t property;
    uint32_t target; /* a node, or for a weight, a morph target */
    uint32_t interpolation;
    uint32_t key_count, first_time, first_value;
};

/* The numbers in one value. */
static inline size_t hg_property_width(uint32_t property)
{
    static const size_t widths[] = {[HG_TRANSLATION] = 3, [HG_ROTATION] = 4, [HG_SCALE] = 3, [HG_MORPH_WEIGHT] = 1};
    return widths[property];
}

struct hg_animation {
    const char *name;
    uint32_t objects[2];  /* of its model: the first, and one past the last */
    uint32_t channels[2]; /* the same */
    double duration;      /* seconds */
};

struct hg_influence {
    uint32_t bone;
    float weight;
};

struct hg_shift_offset {
    float x, y, z;
};

/* How far a morph target moves a vertex, at a weight of 1. */
struct hg_shift {
    uint32_t target;
    struct hg_shift_offset offset;
};

/* The lists grow in a builder. In a scene that was read, they point into its chunks and must stay as they are. */
struct hg_rig {
    HG_LIST(uint32_t) parents; /* of each node: an earlier one, or HG_NONE */
    HG_LIST(struct hg_node_place) places;

    /* A bone is a node, with the map from the bind pose to that node's own space. */
    HG_LIST(uint32_t) bone_nodes;
    HG_LIST(struct hg_pose) bone_binds;
    HG_LIST(float) target_weights; /* where no animation sets them */

    /* Of each vertex, at least as far as the last that moves. One with no bones does not. */
    HG_LIST(struct hg_vec3) bind_positions;
    HG_LIST(uint32_t) influence_ends, shift_ends;
    HG_LIST(uint32_t) influence_bones, shift_targets;
    HG_LIST(float) influence_weights;
    HG_LIST(struct hg_shift_offset) shift_offsets;

    HG_LIST(struct hg_animation) animations;
    HG_LIST(struct hg_channel) channels;
    HG_LIST(float) times, values;
    uint32_t mesh_sum; /* of the faces and the moving vertices that it was made for */
};

extern const struct hg_layout hg_rig_layout, hg_animation_layout;

/* Where a vertex's rows are in the lists of influences, or of shifts. */
struct hg_rows {
    uint32_t first, end;
};

static inline struct hg_rows hg_rig_rows(const struct hg_rig *rig, const uint32_t *ends, size_t vertex)
{
    if (vertex >= rig->bind_positions.count)
        return (struct hg_rows){0, 0};
    return (struct hg_rows){vertex ? ends[vertex - 1] : 0, ends[vertex]};
}

static inline bool hg_rig_moves(const struct hg_rig *rig, size_t vertex)
{
    const struct hg_rows influences = hg_rig_rows(rig, rig->influence_ends.items, vertex);
    return influences.first < influences.end;
}

/* If memory runs out in any of these, the arena has failed. The first two return the new number. */
uint32_t hg_rig_add_node(struct hg_rig *rig, uint32_t parent, struct hg_node_place place, struct hg_arena *arena);
uint32_t hg_rig_add_bone(struct hg_rig *rig, uint32_t node, struct hg_pose bind, struct hg_arena *arena);

/* Starts a vertex that is past all those so far. The next two add to it, and pass over what is zero. */
void hg_rig_start_vertex(struct hg_rig *rig, size_t vertex, struct hg_vec3 bind_position, struct hg_arena *arena);
void hg_rig_add_influence(struct hg_rig *rig, struct hg_influence influence, struct hg_arena *arena);
void hg_rig_add_shift(struct hg_rig *rig, struct hg_shift shift, struct hg_arena *arena);

/* Adds a vertex that moves with the point at `share` of the way between two others. */
void hg_rig_blend_vertex(struct hg_rig *rig, size_t vertex, const uint32_t ends[2], double share,
                         struct hg_arena *arena);

/* The same rig for other vertices: vertex i moves as `sources[i]` did. */
struct hg_rig hg_rig_renumber(const struct hg_rig *rig, const uint32_t *sources, size_t count, struct hg_arena *arena);

/* Vertices that always move alike have the same number. It is 0 for those that stay. */
uint32_t hg_rig_motion_of(const struct hg_rig *rig, size_t vertex);

/* Its first bone; HG_NONE if it has none. */
static inline uint32_t hg_rig_first_bone(const struct hg_rig *rig, size_t vertex)
{
    return hg_rig_moves(rig, vertex)
               ? rig->influence_bones.items[hg_rig_rows(rig, rig->influence_ends.items, vertex).first]
               : UINT32_MAX;
}

/* Whether it has more than one bone, or a morph target. */
bool hg_rig_deforms(const struct hg_rig *rig, size_t vertex);

/* Where another rig's model goes in a scene. */
struct hg_rig_berth {
    size_t first_vertex, first_object;
    struct hg_pose pose;
};

void hg_rig_append(struct hg_rig *rig, const struct hg_rig *other, const struct hg_rig_berth *berth,
                   struct hg_arena *arena);

struct hg_scene;

/* Appends its chunks, if the scene has any animation. */
void hg_rig_write(const struct hg_scene *scene, struct hg_chunk_list *chunks, struct hg_arena *arena);

/*
 * Reads and checks the rig, which few stages need, for a scene that has been read. If another stage has changed the
 * mesh, the rig stays empty and `is_lost` is set.
 */
bool hg_rig_read(const struct hg_chunk_list *chunks, const struct hg_scene *scene, struct hg_arena *arena,
                 struct hg_rig *rig, bool *is_lost, struct hg_error *error);

#endif
