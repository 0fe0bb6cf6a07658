#include "formats/model/gltf/nodes.h"

#include "formats/model/gltf/accessors.h"
#include "formats/model/gltf/animations.h"

#include <string.h>

/* A node that the scene shows. */
struct visit {
    uint32_t node, in_rig;
    bool moves;
};

struct tree {
    struct hg_gltf *gltf;
    struct hg_gltf_node *nodes;
    struct hg_gltf_material *materials;
    struct hg_gltf_range *skins; /* the bones of each, once it has any */
    HG_LIST(struct visit) visits;
    bool is_shown; /* the part that is being walked */
    HG_LIST(struct hg_scene_camera) cameras;
    HG_LIST(struct hg_light) lights;
};

static struct hg_pose pose_of_matrix(const double m[16])
{
    return (struct hg_pose){{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}, {m[12], m[13], m[14]}};
}

static struct hg_node_place place_of(struct hg_gltf *gltf, const json_t *node, bool is_animated)
{
    double matrix[16];
    if (hg_gltf_numbers(gltf, node, "matrix", matrix, 16)) {
        const struct hg_pose pose = pose_of_matrix(matrix);
        return is_animated ? (struct hg_node_place){HG_UNMOVED, hg_trs_from_pose(&pose)}
                           : (struct hg_node_place){pose, HG_PLAIN_TRS};
    }

    double t[3] = {0, 0, 0};
    double r[4] = {0, 0, 0, 1};
    double s[3] = {1, 1, 1};
    hg_gltf_numbers(gltf, node, "translation", t, 3);
    hg_gltf_numbers(gltf, node, "rotation", r, 4);
    hg_gltf_numbers(gltf, node, "scale", s, 3);
    return (struct hg_node_place){HG_UNMOVED, {{t[0], t[1], t[2]}, {r[0], r[1], r[2], r[3]}, {s[0], s[1], s[2]}}};
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static void walk(struct tree *tree, uint32_t index, struct visit parent, int depth)
{
    struct hg_gltf *gltf = tree->gltf;
    if (depth > HG_MAX_NODE_DEPTH)
        hg_gltf_fail(gltf, "nodes are nested in a circle, or more than %d deep; flatten the model", HG_MAX_NODE_DEPTH);
    if (index == HG_NONE || !hg_gltf_check(gltf, gltf->ok && hg_import_check_rig(gltf->import, 0, gltf->error)))
        return;

    const json_t *node = hg_gltf_item(gltf, "nodes", index);
    const json_t *children = json_object_get(node, "children");
    struct hg_gltf_node *known = &tree->nodes[index];
    hg_gltf_enter(gltf, "nodes", index);
    const struct visit own = {index,
                              hg_import_node(gltf->import, parent.in_rig, place_of(gltf, node, known->is_animated)),
                              parent.moves || known->is_animated};
    known->in_rig = HG_MIN(known->in_rig, own.in_rig);
    if (tree->is_shown)
        HG_PUSH(gltf->scratch, &tree->visits, own);
    for (size_t i = 0; i < json_array_size(children) && gltf->ok; i++)
        walk(tree, hg_gltf_index(gltf, json_array_get(children, i), "nodes"), own, depth + 1);
}

/* Joints may stand outside the scene. A file with no scene shows all its nodes. */
static void walk_all(struct tree *tree)
{
    struct hg_gltf *gltf = tree->gltf;
    const size_t count = hg_gltf_count(gltf, "nodes");
    const struct visit top = {.in_rig = HG_NONE};
    const json_t *named = hg_gltf_follow(gltf, gltf->root, "scene", "scenes");
    const json_t *scene = named ? named : hg_gltf_item(gltf, "scenes", 0);
    const json_t *roots = json_object_get(scene, "nodes");
    tree->is_shown = true;
    for (size_t i = 0; i < json_array_size(roots); i++)
        walk(tree, hg_gltf_index(gltf, json_array_get(roots, i), "nodes"), top, 0);

    for (size_t n = 0; n < count; n++) {
        const json_t *children = json_object_get(hg_gltf_item(gltf, "nodes", n), "children");
        for (size_t i = 0; i < json_array_size(children); i++) {
            const uint32_t child = hg_gltf_index(gltf, json_array_get(children, i), "nodes");
            if (child != HG_NONE)
                tree->nodes[child].has_parent = true;
        }
    }
    tree->is_shown = !scene;
    for (uint32_t n = 0; n < count; n++)
        if (!tree->nodes[n].has_parent && tree->nodes[n].in_rig == HG_NONE)
            walk(tree, n, top, 0);
}

static struct hg_gltf_range bones_of(struct tree *tree, uint32_t index)
{
    struct hg_gltf *gltf = tree->gltf;
    if (index == HG_NONE || tree->skins[index].count)
        return index == HG_NONE ? (struct hg_gltf_range){0, 0} : tree->skins[index];

    const json_t *skin = hg_gltf_item(gltf, "skins", index);
    const json_t *joints = json_object_get(skin, "joints");
    const size_t count = json_array_size(joints);
    hg_gltf_enter(gltf, "skins", index);
    const struct hg_gltf_table binds =
        hg_gltf_floats(gltf, skin, "inverseBindMatrices", (struct hg_gltf_shape){16, 16, count});
    tree->skins[index] = (struct hg_gltf_range){(uint32_t)gltf->import->builder->rig.bone_nodes.count, (uint32_t)count};
    for (size_t i = 0; i < count && gltf->ok; i++) {
        double matrix[16];
        for (size_t k = 0; k < 16; k++)
            matrix[k] = binds.count ? binds.numbers[16 * i + k] : (double)(k % 5 == 0);
        const uint32_t joint = hg_gltf_index(gltf, json_array_get(joints, i), "nodes");
        if (joint == HG_NONE || tree->nodes[joint].in_rig == HG_NONE)
            hg_gltf_fail(gltf, "one of its joints is in a circle of nodes; export the model again");
        else
            hg_import_bone(gltf->import, tree->nodes[joint].in_rig, pose_of_matrix(matrix));
    }
    return tree->skins[index];
}

/* A node's own weights overrule those of its mesh. */
static struct hg_gltf_range add_targets(struct hg_gltf *gltf, const json_t *node, const json_t *mesh)
{
    struct hg_builder *builder = gltf->import->builder;
    const json_t *weights = json_object_get(json_object_get(node, "weights") ? node : mesh, "weights");
    const struct hg_gltf_range targets = {(uint32_t)builder->rig.target_weights.count,
                                          (uint32_t)hg_gltf_target_count(mesh)};
    for (size_t i = 0; i < targets.count; i++)
        HG_PUSH(builder->arena, &builder->rig.target_weights,
                (float)hg_clamp(json_number_value(json_array_get(weights, i)), -HG_MAX_COORDINATE, HG_MAX_COORDINATE));
    return targets;
}

/* The copies that EXT_mesh_gpu_instancing makes. Without it there is one. */
struct copies {
    struct hg_gltf_table translations, rotations, scales;
    size_t count;
};

static struct copies copies_of(struct hg_gltf *gltf, const json_t *node)
{
    const json_t *attributes = json_object_get(hg_gltf_extension(node, "EXT_mesh_gpu_instancing"), "attributes");
    struct copies copies = {hg_gltf_floats(gltf, attributes, "TRANSLATION", (struct hg_gltf_shape){3, 3, 0}),
                            hg_gltf_floats(gltf, attributes, "ROTATION", (struct hg_gltf_shape){4, 4, 0}),
                            hg_gltf_floats(gltf, attributes, "SCALE", (struct hg_gltf_shape){3, 3, 0}), 1};
    copies.count = HG_MAX(HG_MAX(copies.translations.count, copies.rotations.count), HG_MAX(copies.scales.count, 1));
    return copies;
}

static struct hg_pose pose_of_copy(const struct copies *copies, size_t i)
{
    struct hg_trs trs = HG_PLAIN_TRS;
    trs.translation = hg_gltf_vector(&copies->translations, i);
    if (i < copies->scales.count)
        trs.scale = hg_gltf_vector(&copies->scales, i);
    if (i < copies->rotations.count) {
        const float *q = copies->rotations.numbers + 4 * i;
        trs.rotation = (struct hg_quaternion){q[0], q[1], q[2], q[3]};
    }
    return hg_pose_from_trs(&trs);
}

static const char *name_of(struct hg_gltf *gltf, uint32_t node)
{
    const char *name = hg_gltf_text(hg_gltf_item(gltf, "nodes", node), "name");
    struct hg_arena *arena = gltf->import->builder->arena;
    return *name ? hg_arena_format(arena, "%s", name) : hg_arena_format(arena, "nodes[%u]", node);
}

static void add_mesh(struct tree *tree, struct visit visit, const json_t *node)
{
    struct hg_gltf *gltf = tree->gltf;
    struct hg_gltf_placing placing = {.mesh = hg_gltf_index(gltf, json_object_get(node, "mesh"), "meshes")};
    if (placing.mesh == HG_NONE)
        return;

    const struct copies copies = copies_of(gltf, node);
    placing.object = name_of(gltf, visit.node);
    placing.targets = tree->nodes[visit.node].targets =
        add_targets(gltf, node, hg_gltf_item(gltf, "meshes", placing.mesh));
    placing.joints = bones_of(tree, hg_gltf_index(gltf, json_object_get(node, "skin"), "skins"));
    for (size_t i = 0; i < copies.count && hg_gltf_check(gltf, true); i++) {
        const struct hg_pose copy = pose_of_copy(&copies, i);
        const bool moves = visit.moves || placing.joints.count || placing.targets.count;
        placing.pose = hg_pose_compose(&gltf->import->node_poses.items[visit.in_rig], &copy);
        placing.bone = moves ? hg_import_bone(gltf->import, visit.in_rig, copy) : HG_NONE;
        hg_gltf_add_mesh(gltf, tree->materials, &placing);
    }
}

/* Both look down their node's -z. */
static void add_camera_and_light(struct tree *tree, struct visit visit, const json_t *node)
{
    struct hg_gltf *gltf = tree->gltf;
    const struct hg_pose *pose = &gltf->import->node_poses.items[visit.in_rig];
    const json_t *camera = hg_gltf_follow(gltf, node, "camera", "cameras");
    const json_t *light = hg_gltf_follow(gltf, hg_gltf_extension(node, "KHR_lights_punctual"), "light", "lights");
    if (visit.moves && (camera || light))
        hg_warn(gltf->import->log, "%s: the %s '%s' stays still in animations", gltf->import->file->name,
                camera ? "camera" : "light", name_of(gltf, visit.node));
    if (camera) {
        const double angle = hg_gltf_number(gltf, json_object_get(camera, "perspective"), "yfov", 0) / HG_DEGREE;
        const struct hg_view view = {
            .eye = pose->origin,
            .target = hg_sub(pose->origin, pose->z),
            .up = pose->y,
            .fov = hg_clamp(angle, 0.01, 170),
            .ortho = 2 * fabs(hg_gltf_number(gltf, json_object_get(camera, "orthographic"), "ymag", 0))};
        if (angle > 0 || view.ortho > 0)
            HG_PUSH(gltf->scratch, &tree->cameras, (struct hg_scene_camera){name_of(gltf, visit.node), view, HG_NONE});
    }
    if (light) {
        const bool is_distant = strcmp(hg_gltf_text(light, "type"), "directional") == 0;
        HG_PUSH(gltf->scratch, &tree->lights,
                (struct hg_light){name_of(gltf, visit.node), is_distant ? pose->z : pose->origin, 1, is_distant});
    }
}

/* Nodes and copies multiply a mesh, so a small file can ask for more than there is memory for. */
static void check_size(struct tree *tree)
{
    struct hg_gltf *gltf = tree->gltf;
    double *sizes = HG_NEW(gltf->scratch, double, hg_gltf_count(gltf, "meshes"));
    double total = 0;
    for (size_t i = 0; i < tree->visits.count && hg_gltf_check(gltf, true); i++) {
        const json_t *node = hg_gltf_item(gltf, "nodes", tree->visits.items[i].node);
        hg_gltf_enter(gltf, "nodes", tree->visits.items[i].node);
        const uint32_t mesh = hg_gltf_index(gltf, json_object_get(node, "mesh"), "meshes");
        if (mesh != HG_NONE && sizes[mesh] == 0)
            sizes[mesh] = 1 + hg_gltf_mesh_size(gltf, hg_gltf_item(gltf, "meshes", mesh));
        total += mesh != HG_NONE ? sizes[mesh] * (double)copies_of(gltf, node).count : 0;
    }
    *gltf->place = '\0';
    if (total > HG_MAX_TRIANGLES)
        hg_gltf_fail(gltf, "places %.10g triangles, and the limit is 2^28; simplify the model", total);
}

void hg_gltf_add_scene(struct hg_gltf *gltf)
{
    const size_t count = hg_gltf_count(gltf, "nodes");
    struct tree tree = {gltf, HG_NEW(gltf->scratch, struct hg_gltf_node, count),
                        .skins = HG_NEW(gltf->scratch, struct hg_gltf_range, hg_gltf_count(gltf, "skins"))};
    tree.materials = hg_gltf_materials_start(gltf);
    if (!tree.materials)
        return;
    for (size_t i = 0; i < count; i++)
        tree.nodes[i].in_rig = HG_NONE;

    hg_gltf_mark_animated(gltf, tree.nodes);
    *gltf->place = '\0';
    walk_all(&tree);
    check_size(&tree);
    for (size_t i = 0; i < tree.visits.count && hg_gltf_check(gltf, true); i++) {
        const json_t *node = hg_gltf_item(gltf, "nodes", tree.visits.items[i].node);
        hg_gltf_enter(gltf, "nodes", tree.visits.items[i].node);
        add_camera_and_light(&tree, tree.visits.items[i], node);
        add_mesh(&tree, tree.visits.items[i], node);
    }

    hg_gltf_add_animations(gltf, tree.nodes);
    hg_import_cameras(gltf->import, tree.cameras.items, tree.cameras.count);
    hg_import_lights(gltf->import, tree.lights.items, tree.lights.count, tree.lights.count);
}
