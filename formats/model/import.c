#include "formats/model/import.h"

#include "base/encoding.h"
#include "base/srgb.h"
#include "base/words.h"
#include "formats/image/decode.h"
#include "formats/model/companion.h"
#include "motion/skinning.h"

#include <string.h>

/* Whether the name was asked for before. If not, it is noted with no texture. */
static bool recall(struct hg_model_import *import, const char *name, uint32_t *texture)
{
    const uint32_t number = hg_names_add(&import->texture_names, name, import->scratch);
    const bool is_known = number < import->texture_numbers.count;
    *texture = is_known ? import->texture_numbers.items[number] : HG_NONE;
    if (!is_known)
        HG_PUSH(import->scratch, &import->texture_numbers, HG_NONE);
    return is_known || import->scratch->failed;
}

/* For the name that was noted last. */
static uint32_t admit(struct hg_model_import *import, const char *name, struct hg_file_bytes bytes)
{
    struct hg_error flaw;
    struct hg_image_facts facts;
    bool ok = hg_image_measure(bytes, &facts, &flaw);
    if (ok && import->texture_pixels + (double)facts.width * facts.height > HG_MAX_TEXTURE_PIXELS)
        ok = hg_fail(&flaw, "takes the model's textures past the limit of 2^30 pixels");
    if (!ok) {
        hg_warn(import->log, "%s: its texture '%s' %s; it is drawn without", import->file->name, name, flaw.message);
        return HG_NONE;
    }

    struct hg_builder *builder = import->builder;
    import->texture_pixels += (double)facts.width * facts.height;
    name = hg_decode_name(name, strlen(name), NULL, builder->arena);
    const uint32_t texture = hg_builder_texture(builder, name, bytes.data, bytes.size);
    import->texture_numbers.items[import->texture_numbers.count - 1] = builder->arena->failed ? HG_NONE : texture;
    return builder->arena->failed ? HG_NONE : texture;
}

uint32_t hg_import_texture(struct hg_model_import *import, const char *name, struct hg_file_bytes bytes)
{
    uint32_t texture = HG_NONE;
    return recall(import, name, &texture) ? texture : admit(import, name, bytes);
}

uint32_t hg_import_texture_file(struct hg_model_import *import, const struct hg_file *namer, const char *path)
{
    uint32_t texture = HG_NONE;
    if (recall(import, hg_arena_format(import->scratch, "%s\n%s", namer->name, path), &texture))
        return texture;

    struct hg_arena memory = {0};
    const char *found = hg_texture_companion(namer, path, &memory);
    found = found ? found : hg_texture_companion(import->file, path, &memory);
    found = found ? found : hg_texture_companion(namer, hg_uri_decode(path, &memory), &memory);
    struct hg_file file;
    struct hg_error flaw;
    if (!found)
        hg_warn(import->log, "%s: its texture '%s' is missing; put it beside the model", import->file->name, path);
    else if (!hg_companion_read(namer, found, &memory, &file, &flaw))
        hg_warn(import->log, "%s; the model is drawn without that texture", flaw.message);
    else
        texture = admit(import, hg_base_name(found), (struct hg_file_bytes){file.bytes.items, file.bytes.count});
    hg_arena_free(&memory);
    return texture;
}

void hg_import_mapping(struct hg_model_import *import, uint32_t material, struct hg_mapping mapping)
{
    if (mapping.texture == HG_NONE || material >= import->builder->materials.count)
        return;
    import->builder->materials.items[material].is_textured = true;
    import->builder->materials.items[material].mapping = mapping;
}

void hg_import_opacity(struct hg_model_import *import, uint32_t material, struct hg_opacity opacity)
{
    while (import->opacities.count <= material && !import->scratch->failed)
        HG_PUSH(import->scratch, &import->opacities, HG_OPAQUE);
    if (!import->scratch->failed)
        import->opacities.items[material] = opacity;
}

void hg_corner_set_colour(struct hg_corner *corner, const float colour[4])
{
    for (int c = 0; c < 4; c++)
        corner->colour[c] = hg_to_byte(colour[c]);
    corner->colour[3] = HG_MAX(corner->colour[3], 1);
}

uint32_t hg_import_node(struct hg_model_import *import, uint32_t parent, struct hg_node_place place)
{
    const struct hg_pose own = hg_pose_from_trs(&place.trs);
    const struct hg_pose local = hg_pose_compose(&place.matrix, &own);
    const bool has_parent = parent < import->node_poses.count;
    HG_PUSH(import->scratch, &import->node_poses,
            has_parent ? hg_pose_compose(&import->node_poses.items[parent], &local) : local);
    return hg_rig_add_node(&import->builder->rig, parent, place, import->builder->arena);
}

uint32_t hg_import_bone(struct hg_model_import *import, uint32_t node, struct hg_pose bind)
{
    if (node < import->node_poses.count)
        HG_PUSH(import->scratch, &import->bone_poses, hg_pose_compose(&import->node_poses.items[node], &bind));
    return hg_rig_add_bone(&import->builder->rig, node, bind, import->builder->arena);
}

bool hg_import_check_rig(const struct hg_model_import *import, double all_keys, struct hg_error *error)
{
    const struct hg_rig *rig = &import->builder->rig;
    if (HG_MAX(rig->parents.count, rig->bone_nodes.count) > HG_MAX_NODES || rig->target_weights.count > HG_MAX_NODES)
        return hg_fail(error, "its nodes, joints or morph targets pass the limit of 2^20; simplify the model");
    if (HG_MAX(rig->shift_targets.count, rig->influence_bones.count) > HG_MAX_SKIN_ROWS)
        return hg_fail(error, "its skins or morph targets pass the limit of 2^26 entries; simplify the model");
    if (fmax((double)rig->times.count, all_keys) > HG_MAX_KEYS)
        return hg_fail(error, "its animations pass the limit of 2^24 keys; export fewer of them");
    return hg_arena_ok(import->scratch, error) && hg_arena_ok(import->builder->arena, error);
}

bool hg_import_animation(struct hg_model_import *import, const char *name, size_t first_channel, struct hg_error *error)
{
    struct hg_builder *builder = import->builder;
    struct hg_rig *rig = &builder->rig;
    struct hg_animation animation = {.name = hg_decode_name(name, strlen(name), NULL, builder->arena),
                                     .objects = {0, (uint32_t)builder->objects.count},
                                     .channels = {(uint32_t)first_channel, (uint32_t)rig->channels.count}};
    for (size_t i = first_channel; i < rig->channels.count && !builder->arena->failed; i++) {
        const struct hg_channel *channel = &rig->channels.items[i];
        animation.duration = fmax(animation.duration, rig->times.items[channel->first_time + channel->key_count - 1]);
    }
    if (animation.duration > HG_MAX_SECONDS)
        hg_warn(error, "%s: animation '%s' is cut to the limit of %d seconds", import->file->name, name,
                HG_MAX_SECONDS);
    animation.duration = fmin(animation.duration, HG_MAX_SECONDS);
    HG_PUSH(builder->arena, &rig->animations, animation);
    return hg_import_check_rig(import, 0, error);
}

bool hg_import_vertex(struct hg_model_import *import, struct hg_vec3 position, struct hg_vec3 normal,
                      const struct hg_pose *pose, struct hg_corner *corner)
{
    struct hg_builder *builder = import->builder;
    struct hg_pose skin;
    if (builder->arena->failed || import->scratch->failed)
        return true;
    if (hg_rig_moves(&builder->rig, builder->positions.count)) {
        skin = hg_skin_pose(&builder->rig, import->bone_poses.items, builder->positions.count);
        position = hg_morphed_position(&builder->rig, builder->rig.target_weights.items, builder->positions.count);
        pose = &skin;
    }

    position = hg_pose_point(pose, position);
    hg_normal_pack(hg_scale(hg_pose_normal(pose, normal), hg_pose_volume(pose) < 0 ? -1 : 1), corner->normal);
    HG_PUSH(builder->arena, &builder->positions, position);
    return hg_in_range(position);
}

static struct hg_box bounds_of(const struct hg_builder *builder)
{
    return hg_mesh_bounds(
        &(struct hg_mesh){.vertex_count = builder->positions.count, .positions = builder->positions.items});
}

/* Blender starts each file with a camera that suits a cube of side 2, and most exports still have it, in some unit. */
static bool is_left_over(struct hg_vec3 eye, double radius)
{
    static const struct hg_vec3 starts[] = {{7.3589, -6.9258, 4.9583}, {7.4811, -6.5076, 5.3437}};
    bool is_start = false;
    for (size_t i = 0; i < 2 * HG_COUNT(starts); i++) {
        const struct hg_vec3 z_up = starts[i / 2];
        const struct hg_vec3 start = i % 2 ? z_up : (struct hg_vec3){z_up.x, z_up.z, -z_up.y};
        is_start |= hg_distance(hg_normalize(eye), hg_normalize(start)) < 1e-3;
    }
    return is_start && fabs(log(radius / hg_length(eye) / 0.15)) > 0.3;
}

void hg_import_cameras(struct hg_model_import *import, const struct hg_scene_camera *cameras, size_t count)
{
    const struct hg_box bounds = count ? bounds_of(import->builder) : HG_EMPTY_BOX;
    const struct hg_vec3 centre = hg_box_centre(&bounds);
    const double radius = hg_distance(bounds.low, bounds.high) / 2;
    for (size_t i = 0; i < count; i++) {
        struct hg_view view = cameras[i].view;
        const struct hg_vec3 forward = hg_normalize(hg_sub(view.target, view.eye));
        const double distance = hg_dot(hg_sub(centre, view.eye), forward);
        view.target = hg_add_scaled(view.eye, forward, distance);
        view.near = 1e-4 * distance;

        struct hg_camera trial = {.view = view, .width = 1, .height = 1};
        struct hg_error unusable;
        if (distance > 0 && hg_camera_set_up(&trial, &unusable) &&
            hg_distance(view.target, centre) < radius / 2 + 0.5 / trial.scale)
            HG_PUSH(import->builder->arena, &import->builder->cameras,
                    (struct hg_scene_camera){cameras[i].name, view, HG_NONE});
    }
    if (import->builder->cameras.count == 1 && is_left_over(import->builder->cameras.items->view.eye, radius))
        HG_PUSH(import->builder->arena, &import->builder->settings,
                (struct hg_setting){HG_NONE, HG_LIKELY_CAMERA_KEY, "fit"});
}

void hg_import_lights(struct hg_model_import *import, const struct hg_light *lights, size_t count, size_t share_among)
{
    const struct hg_box bounds = count ? bounds_of(import->builder) : HG_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        struct hg_light light = lights[i];
        light.strength = 1 / sqrt((double)share_among);
        if (!light.is_distant)
            light.strength *= pow(hg_distance(light.position, hg_box_centre(&bounds)), 2);
        if (hg_in_range(light.position) && isfinite(light.strength))
            HG_PUSH(import->builder->arena, &import->builder->lights, light);
    }
}
