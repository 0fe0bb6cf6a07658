#include "motion/mover.h"

#include "motion/skinning.h"
#include "scene/merge.h"

#include <stdlib.h>
#include <string.h>

/* In place of the object whose pose all the vertices under a node have taken. */
#define MIXED (HG_NONE - 1)

static uint32_t object_of(const struct hg_builder *builder, size_t face)
{
    return builder->parts.items[builder->triangle_parts.items[face]].object;
}

struct vertex_copy {
    uint32_t owner;
    uint32_t next; /* copy of the same vertex, or HG_NONE */
};

struct parting {
    struct hg_builder *builder;
    const uint32_t *groups;
    struct hg_arena *scratch;
    HG_LIST(struct vertex_copy) copies; /* of each vertex, old or new */
    HG_LIST(uint32_t) sources;
};

/* The vertex, or the copy of it, that a face's group has. */
static uint32_t copy_for(struct parting *parting, uint32_t vertex, uint32_t face)
{
    struct hg_builder *builder = parting->builder;
    const uint32_t object = object_of(builder, face);
    for (uint32_t at = vertex; parting->copies.items && !parting->scratch->failed && !builder->arena->failed;
         at = parting->copies.items[at].next) {
        struct vertex_copy *copy = &parting->copies.items[at];
        copy->owner = copy->owner == HG_NONE ? object : copy->owner;
        if (parting->groups[copy->owner] == parting->groups[object])
            return at;
        if (copy->next == HG_NONE) {
            const struct hg_vec3 position = builder->positions.items[vertex];
            copy->next = (uint32_t)builder->positions.count;
            HG_PUSH(builder->arena, &builder->positions, position);
            HG_PUSH(parting->scratch, &parting->copies, (struct vertex_copy){HG_NONE, HG_NONE});
            HG_PUSH(parting->scratch, &parting->sources, vertex);
        }
    }
    return vertex;
}

static struct hg_edge edge_for(struct parting *parting, const uint32_t ends[2], uint32_t face, uint32_t other)
{
    return (struct hg_edge){{copy_for(parting, ends[0], face), copy_for(parting, ends[1], face)}, {face, other}};
}

static void part_edges(struct parting *parting)
{
    struct hg_builder *builder = parting->builder;
    for (size_t i = 0, count = builder->edges.count; i < count; i++) {
        const struct hg_edge old = builder->edges.items[i];
        const bool is_torn = old.faces[1] != HG_NONE && parting->groups[object_of(builder, old.faces[0])] !=
                                                            parting->groups[object_of(builder, old.faces[1])];
        builder->edges.items[i] = edge_for(parting, old.ends, old.faces[0], is_torn ? HG_NONE : old.faces[1]);
        if (is_torn) {
            const struct hg_edge other = edge_for(parting, old.ends, old.faces[1], HG_NONE);
            builder->edge_flags.items[i] = 0;
            HG_PUSH(builder->arena, &builder->edges, other);
            HG_PUSH(builder->arena, &builder->edge_flags, 0);
        }
    }

    struct hg_edge_graph graph = {builder->edges.count, builder->edges.items, builder->edge_flags.items};
    struct hg_error shows_in_the_arena = {0};
    if (!builder->arena->failed && hg_graph_sort(&graph, parting->scratch, &shows_in_the_arena) && graph.count) {
        memmove(builder->edges.items, graph.edges, graph.count * sizeof *graph.edges);
        memmove(builder->edge_flags.items, graph.flags, graph.count);
    }
}

static uint32_t *part_groups(struct hg_builder *builder, const uint32_t *groups, struct hg_arena *scratch)
{
    struct parting parting = {builder, groups, .scratch = scratch};
    const size_t old_count = builder->positions.count;
    for (uint32_t i = 0; i < old_count; i++) {
        HG_PUSH(scratch, &parting.copies, (struct vertex_copy){HG_NONE, HG_NONE});
        HG_PUSH(scratch, &parting.sources, i);
    }
    for (uint32_t t = 0; t < builder->triangles.count; t++)
        for (int k = 0; k < 3; k++)
            builder->triangles.items[t].corners[k] = copy_for(&parting, builder->triangles.items[t].corners[k], t);
    if (builder->positions.count > old_count)
        part_edges(&parting);
    if (builder->positions.count > old_count && !scratch->failed)
        builder->rig = hg_rig_renumber(&builder->rig, parting.sources.items, parting.sources.count, builder->arena);

    uint32_t *owners = HG_NEW_RAW(scratch, uint32_t, parting.copies.count);
    for (size_t i = 0; owners && i < parting.copies.count; i++)
        owners[i] = parting.copies.items[i].owner;
    return owners;
}

struct hg_mover hg_mover_start(struct hg_builder *builder, const uint32_t *groups, struct hg_arena *scratch)
{
    const size_t count = builder->objects.count;
    struct hg_mover mover = {builder,
                             scratch,
                             hg_buckets_start(count, scratch),
                             HG_NEW_RAW(scratch, struct hg_pose, count),
                             part_groups(builder, groups, scratch),
                             hg_buckets_start(count, scratch)};
    scratch->failed |= builder->arena->failed;
    for (size_t i = 0; i < count && !scratch->failed; i++)
        mover.poses[i] = HG_UNMOVED;
    while (!scratch->failed && hg_buckets_pass(&mover.faces, scratch))
        for (uint32_t t = 0; t < builder->triangles.count; t++)
            hg_buckets_add(&mover.faces, object_of(builder, t), t);
    while (!scratch->failed && hg_buckets_pass(&mover.vertices, scratch))
        for (uint32_t i = 0; i < builder->positions.count; i++)
            if (mover.owners[i] != HG_NONE)
                hg_buckets_add(&mover.vertices, mover.owners[i], i);
    return mover;
}

static struct hg_bucket gather(const struct hg_buckets *buckets, struct hg_bucket objects, struct hg_arena *arena)
{
    HG_LIST(uint32_t) all = {0};
    for (size_t i = 0; i < objects.count; i++) {
        const struct hg_bucket own = hg_buckets_get(buckets, objects.items[i]);
        for (size_t k = 0; k < own.count; k++)
            HG_PUSH(arena, &all, own.items[k]);
    }
    return (struct hg_bucket){all.items, all.count};
}

struct hg_bucket hg_mover_faces(const struct hg_mover *mover, struct hg_bucket objects, struct hg_arena *arena)
{
    return gather(&mover->faces, objects, arena);
}

struct hg_mesh hg_mover_points(const struct hg_mover *mover, struct hg_bucket objects, struct hg_arena *arena)
{
    const struct hg_bucket vertices = gather(&mover->vertices, objects, arena);
    struct hg_vec3 *points = HG_NEW_RAW(arena, struct hg_vec3, vertices.count);
    for (size_t i = 0; points && i < vertices.count; i++)
        points[i] = mover->builder->positions.items[vertices.items[i]];
    return (struct hg_mesh){points ? vertices.count : 0, .positions = points};
}

static bool has_all_of(struct hg_bucket objects, const struct hg_track *track)
{
    const uint32_t *first = bsearch(track->objects, objects.items, objects.count, sizeof *first, hg_compare_indices);
    const size_t span = track->objects[1] - track->objects[0];
    return first && span > 0 && span <= (size_t)(objects.items + objects.count - first) &&
           first[span - 1] + 1 == track->objects[1];
}

void hg_mover_move(const struct hg_mover *mover, struct hg_bucket objects, const struct hg_pose *pose)
{
    struct hg_builder *builder = mover->builder;
    for (size_t i = 0; i < objects.count; i++) {
        const struct hg_bucket own = hg_buckets_get(&mover->vertices, objects.items[i]);
        mover->poses[objects.items[i]] = hg_pose_compose(pose, &mover->poses[objects.items[i]]);
        for (size_t k = 0; k < own.count; k++)
            builder->positions.items[own.items[k]] = hg_pose_point(pose, builder->positions.items[own.items[k]]);
    }
    for (size_t i = 0; i < builder->tracks.list.count && objects.count; i++) {
        const struct hg_track *track = &builder->tracks.list.items[i];
        for (uint32_t k = has_all_of(objects, track) ? track->poses[0] : track->poses[1]; k < track->poses[1]; k++)
            builder->tracks.poses.items[k] = hg_pose_conjugate(pose, &builder->tracks.poses.items[k]);
    }
}

static bool turns_alike(const struct hg_pose *a, const struct hg_pose *b)
{
    return !hg_compare_points(a->x, b->x) && !hg_compare_points(a->y, b->y) && !hg_compare_points(a->z, b->z);
}

static bool are_alike(const struct hg_pose *a, const struct hg_pose *b)
{
    return turns_alike(a, b) && !hg_compare_points(a->origin, b->origin);
}

static uint32_t joined(const struct hg_mover *mover, uint32_t a, uint32_t b)
{
    if (a == HG_NONE || b == HG_NONE)
        return HG_MIN(a, b);
    return a != MIXED && b != MIXED && are_alike(&mover->poses[a], &mover->poses[b]) ? a : MIXED;
}

/* For each node, the object that all the vertices under it have moved with; or MIXED, or HG_NONE if it has none. */
static uint32_t *label_nodes(const struct hg_mover *mover)
{
    const struct hg_rig *rig = &mover->builder->rig;
    uint32_t *labels = HG_NEW_RAW(mover->scratch, uint32_t, rig->parents.count);
    if (!labels)
        return NULL;

    memset(labels, UINT8_MAX, rig->parents.count * sizeof *labels);
    for (size_t vertex = 0; vertex < rig->bind_positions.count; vertex++) {
        const struct hg_rows rows = hg_rig_rows(rig, rig->influence_ends.items, vertex);
        for (size_t i = rows.first; i < rows.end; i++) {
            uint32_t *label = &labels[rig->bone_nodes.items[rig->influence_bones.items[i]]];
            *label = joined(mover, *label, mover->owners[vertex]);
        }
    }
    for (size_t node = rig->parents.count; node-- > 0;)
        if (rig->parents.items[node] != HG_NONE)
            labels[rig->parents.items[node]] = joined(mover, labels[rig->parents.items[node]], labels[node]);
    return labels;
}

static void move_nodes(const struct hg_mover *mover, const uint32_t *labels, const struct hg_pose *nodes)
{
    struct hg_rig *rig = &mover->builder->rig;
    for (size_t node = 0; node < rig->parents.count; node++) {
        const uint32_t parent = rig->parents.items[node];
        const bool is_topmost = labels[node] < MIXED && (parent == HG_NONE || labels[parent] == MIXED);
        if (!is_topmost || (parent != HG_NONE && hg_pose_volume(&nodes[parent]) == 0))
            continue;
        const struct hg_pose to_parent = parent == HG_NONE ? HG_UNMOVED : hg_pose_invert(&nodes[parent]);
        const struct hg_pose local = hg_pose_conjugate(&to_parent, &mover->poses[labels[node]]);
        rig->places.items[node].matrix = hg_pose_compose(&local, &rig->places.items[node].matrix);
    }
}

static bool has_mixed_bone(const struct hg_rig *rig, const uint32_t *labels, size_t vertex)
{
    const struct hg_rows rows = hg_rig_rows(rig, rig->influence_ends.items, vertex);
    bool has = false;
    for (size_t i = rows.first; i < rows.end; i++)
        has |= labels[rig->bone_nodes.items[rig->influence_bones.items[i]]] == MIXED;
    return has;
}

/* A whole skeleton moves with its skin. A hat that is moved on a head stays on the head's bone, and is bound anew. */
static void move_rig(const struct hg_mover *mover)
{
    struct hg_rig *rig = &mover->builder->rig;
    const struct hg_rig_state state = hg_rig_state_at_rest(rig, mover->scratch);
    const uint32_t *labels = label_nodes(mover);
    const struct hg_pose *nodes = hg_node_poses(rig, &state, mover->scratch);
    if (!labels || !nodes)
        return;

    move_nodes(mover, labels, nodes);
    const struct hg_pose *bones = hg_bone_poses(rig, &state, mover->scratch);
    for (size_t i = 0; bones && i < rig->bind_positions.count; i++) {
        if (mover->owners[i] == HG_NONE || are_alike(&mover->poses[mover->owners[i]], &HG_UNMOVED) ||
            !has_mixed_bone(rig, labels, i))
            continue;
        const struct hg_pose skin = hg_skin_pose(rig, bones, i);
        if (hg_pose_volume(&skin) == 0)
            continue;
        const struct hg_pose unskin = hg_pose_invert(&skin);
        const struct hg_vec3 shift =
            hg_sub(hg_morphed_position(rig, state.target_weights, i), rig->bind_positions.items[i]);
        rig->bind_positions.items[i] = hg_sub(hg_pose_point(&unskin, mover->builder->positions.items[i]), shift);
    }
}

static void turn_normals(const struct hg_mover *mover)
{
    struct hg_builder *builder = mover->builder;
    for (size_t t = 0; t < HG_MAX(builder->corners.normals.count, builder->patches.normals.count); t++) {
        const struct hg_pose *pose = &mover->poses[object_of(builder, t)];
        if (turns_alike(pose, &HG_UNMOVED))
            continue;
        struct hg_face face = hg_builder_face(builder, t);
        hg_face_pose(&face, pose);
        if (t < builder->corners.normals.count)
            builder->corners.normals.items[t] = face.attributes.normals;
        if (face.is_on_patch)
            builder->patches.normals.items[t] = face.on_patch.normals;
    }
}

bool hg_mover_finish(const struct hg_mover *mover, const struct hg_option *const *tables, struct hg_error *error)
{
    struct hg_builder *builder = mover->builder;
    turn_normals(mover);
    move_rig(mover);
    for (size_t i = 0; i < builder->objects.count; i++)
        if (!turns_alike(&mover->poses[i], &HG_UNMOVED))
            builder->objects.items[i].up =
                hg_normalize(hg_pose_direction(&mover->poses[i], builder->objects.items[i].up));
    for (size_t i = 0; i < builder->plantings.count; i++) {
        struct hg_planting *planting = &builder->plantings.items[i];
        planting->size =
            fmin(planting->size * cbrt(hg_pose_volume(&mover->poses[planting->object])), HG_MAX_COORDINATE);
    }
    for (size_t i = 0; i < builder->settings.count; i++) {
        struct hg_setting *setting = &builder->settings.items[i];
        if (setting->object != HG_NONE && !are_alike(&mover->poses[setting->object], &HG_UNMOVED))
            *setting = hg_setting_move(*setting, &(struct hg_instance){NULL, mover->poses[setting->object], tables},
                                       builder->arena);
    }
    return hg_arena_ok(mover->scratch, error) && hg_arena_ok(builder->arena, error);
}
