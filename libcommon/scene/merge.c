#include "scene/merge.h"

#include "scene/upright.h"

#include <string.h>

static uint32_t shifted(uint32_t index, size_t by)
{
    return index == HG_NONE ? HG_NONE : index + (uint32_t)by;
}

/* Comes before the scene's mesh is added. Once there is any paper, every polygon has its offsets. */
static void add_paper(struct hg_builder *builder, const struct hg_scene *scene)
{
    struct hg_arena *arena = builder->arena;
    const struct hg_paper *paper = &scene->paper;
    const struct hg_layers *layers = &scene->layers;
    if (!paper->offset_count && !builder->paper_offsets.count)
        return;

    for (size_t p = builder->paper_offsets.count; p <= (size_t)builder->polygon_count + scene->mesh.polygon_count;
         p++) {
        const size_t own = p > builder->polygon_count ? p - builder->polygon_count : 0;
        HG_PUSH(arena, &builder->paper_offsets,
                shifted(paper->offset_count ? paper->offsets[own] : 0, builder->paper_vertices.count));
        HG_PUSH(arena, &builder->layer_offsets,
                shifted(layers->offset_count ? layers->offsets[own] : 0, builder->layer_seconds.count));
    }
    for (size_t i = 0; i < paper->corner_count; i++) {
        HG_PUSH(arena, &builder->paper_vertices, shifted(paper->vertices[i], builder->positions.count));
        HG_PUSH(arena, &builder->paper_points, paper->points[i]);
        HG_PUSH(arena, &builder->paper_angles, hg_paper_angle(paper, i));
        HG_PUSH(arena, &builder->paper_shares, hg_paper_share(paper, i));
    }
    for (size_t i = 0; i < layers->pair_count; i++)
        HG_PUSH(arena, &builder->layer_seconds, shifted(layers->seconds[i], builder->polygon_count));
    hg_bytes_append(arena, &builder->paper_assignments, paper->assignments, paper->corner_count);
    hg_bytes_append(arena, &builder->layer_sides, layers->sides, layers->pair_count);
}

/* In a mirror, the outlines of the scene's paper, just added, are turned back as its faces are. */
static void rewind_paper(struct hg_builder *builder, const struct hg_scene *scene)
{
    const struct hg_paper *paper = &scene->paper;
    const size_t first_corner = builder->paper_vertices.count - paper->corner_count;
    const size_t first_vertex = builder->positions.count - scene->mesh.vertex_count;
    for (uint32_t p = 0; p + 1 < paper->offset_count; p++)
        for (uint32_t from = paper->offsets[p]; from < paper->offsets[p + 1]; from++) {
            const size_t to = first_corner + paper->offsets[p] + paper->offsets[p + 1] - 1 - from;
            const uint32_t next = hg_paper_next_corner(paper, p, from);
            builder->paper_vertices.items[to] = shifted(paper->vertices[next], first_vertex);
            builder->paper_points.items[to] = (struct hg_vec2){-paper->points[next].x, paper->points[next].y};
            builder->paper_assignments.items[to] = paper->assignments[from];
            builder->paper_angles.items[to] = hg_paper_angle(paper, from);
        }
}

/* A mirror turns the winding round. It is turned back, so that a face's front stays its front. */
static void add_geometry(struct hg_builder *builder, const struct hg_scene *scene, const struct hg_pose *pose)
{
    struct hg_arena *arena = builder->arena;
    const struct hg_mesh *mesh = &scene->mesh;
    const size_t vertices = builder->positions.count;
    const size_t faces = builder->triangles.count;

    for (size_t i = 0; i < mesh->vertex_count; i++)
        HG_PUSH(arena, &builder->positions, mesh->positions[i]);
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *c = mesh->triangles[t].corners;
        const struct hg_face old = hg_face_at(scene, t);
        struct hg_face face = hg_face_derive(
            &old, (struct hg_triangle){{shifted(c[0], vertices), shifted(c[1], vertices), shifted(c[2], vertices)}},
            NULL);
        face.polygon += builder->polygon_count;
        face.on_patch.patch += builder->polygon_count;
        face.part += (uint32_t)builder->parts.count;
        if (pose)
            hg_face_pose(&face, pose);
        if (pose && hg_pose_volume(pose) < 0)
            face = hg_face_reverse(&face);
        hg_builder_add_face(builder, &face);
    }
    builder->corners.normals_are_stale |= scene->corners.normals_are_stale;
    builder->polygon_count += mesh->polygon_count;

    for (size_t i = 0; i < scene->graph.count; i++) {
        const struct hg_edge edge = scene->graph.edges[i];
        HG_PUSH(arena, &builder->edges,
                (struct hg_edge){{shifted(edge.ends[0], vertices), shifted(edge.ends[1], vertices)},
                                 {shifted(edge.faces[0], faces), shifted(edge.faces[1], faces)}});
    }
    hg_bytes_append(arena, &builder->edge_flags, scene->graph.flags, scene->graph.count);
}

static bool are_alike(const struct hg_material *a, const struct hg_material *b)
{
    bool alike = strcmp(a->name, b->name) == 0 && a->has_colour == b->has_colour && a->is_textured == b->is_textured &&
                 a->mapping.texture == b->mapping.texture && a->mapping.is_pixelated == b->mapping.is_pixelated &&
                 a->mapping.is_cut == b->mapping.is_cut && a->mapping.wrap[0] == b->mapping.wrap[0] &&
                 a->mapping.wrap[1] == b->mapping.wrap[1];
    for (int c = 0; c < 3; c++)
        alike &= a->colour[c] == b->colour[c] && a->mapping.tint[c] == b->mapping.tint[c];
    return alike;
}

/* Copies of a model share its materials, and so its inks. One with no name and no colour is never shared. */
static uint32_t add_material(struct hg_builder *builder, const struct hg_material *material, size_t earlier_count)
{
    for (uint32_t i = 0; i < earlier_count && material->name[0]; i++)
        if (are_alike(&builder->materials.items[i], material))
            return i;
    HG_PUSH(builder->arena, &builder->materials, *material);
    return (uint32_t)builder->materials.count - 1;
}

/* Returns the new number of each; NULL if memory runs out. */
static const uint32_t *add_materials(struct hg_builder *builder, const struct hg_scene *scene)
{
    const size_t earlier_count = builder->materials.count;
    uint32_t *textures = HG_NEW(builder->arena, uint32_t, scene->texture_count);
    uint32_t *materials = HG_NEW(builder->arena, uint32_t, scene->material_count);
    for (size_t i = 0; i < scene->texture_count && !builder->arena->failed; i++) {
        const struct hg_texture_file *file = &scene->textures[i];
        textures[i] = hg_builder_texture(builder, file->name, scene->texture_bytes + file->first_byte, file->size);
    }
    for (size_t i = 0; i < scene->material_count && !builder->arena->failed; i++) {
        struct hg_material material = scene->materials[i];
        if (material.is_textured)
            material.mapping.texture = textures[material.mapping.texture];
        materials[i] = add_material(builder, &material, earlier_count);
    }
    return builder->arena->failed ? NULL : materials;
}

/* `pose` is NULL for a scene that stays where it is. The caller moves the vertices. */
static void add_objects(struct hg_builder *builder, const struct hg_scene *scene, const struct hg_pose *pose)
{
    const uint32_t *materials = add_materials(builder, scene);
    if (!materials)
        return;

    const struct hg_rig_berth berth = {builder->positions.count, builder->objects.count, pose ? *pose : HG_UNMOVED};
    hg_rig_append(&builder->rig, &scene->rig, &berth, builder->arena);
    for (size_t i = 0; i < scene->tracks.list.count; i++) {
        struct hg_track track = scene->tracks.list.items[i];
        for (int k = 0; k < 2; k++)
            track.objects[k] += (uint32_t)berth.first_object;
        hg_tracks_copy(&builder->tracks, &scene->tracks, track, &berth.pose, builder->arena);
    }
    hg_builder_add_graftals(builder, scene);
    add_paper(builder, scene);
    add_geometry(builder, scene, pose);
    for (size_t i = 0; i < scene->part_count; i++) {
        struct hg_part part = scene->parts[i];
        part.object += (uint32_t)builder->objects.count;
        part.material = materials[part.material];
        part.back = part.has_back ? materials[part.back] : 0;
        HG_PUSH(builder->arena, &builder->parts, part);
    }
    for (size_t i = 0; i < scene->object_count; i++)
        HG_PUSH(builder->arena, &builder->objects, scene->objects[i]);
}

/* Comes before the scene's objects are added. */
static void add_staging(struct hg_builder *builder, const struct hg_scene *scene, const struct hg_instance *instance)
{
    for (size_t i = 0; i < scene->setting_count; i++) {
        struct hg_setting setting = scene->settings[i];
        setting.object = shifted(setting.object, builder->objects.count);
        HG_PUSH(builder->arena, &builder->settings,
                instance ? hg_setting_move(setting, instance, builder->arena) : setting);
    }
    for (size_t i = 0; i < scene->light_count; i++)
        HG_PUSH(builder->arena, &builder->lights, scene->lights[i]);
    for (size_t i = 0; i < scene->camera_count; i++)
        HG_PUSH(builder->arena, &builder->cameras, scene->cameras[i]);
}

void hg_builder_add_scene(struct hg_builder *builder, const struct hg_scene *scene)
{
    add_staging(builder, scene, NULL);
    add_objects(builder, scene, NULL);
}

struct hg_setting hg_setting_move(struct hg_setting setting, const struct hg_instance *instance, struct hg_arena *arena)
{
    const struct hg_option *option = hg_tables_find(instance->tables, setting.name);
    const struct hg_pose *pose = &instance->pose;
    struct hg_vec3 point;
    struct hg_half_space half;
    struct hg_error left_for_the_stage;
    if (option && option->type == &hg_option_point &&
        option->type->parse(option, setting.value, &point, &left_for_the_stage)) {
        point = hg_pose_point(pose, point);
        setting.value = hg_arena_format(arena, "%.17g,%.17g,%.17g", point.x, point.y, point.z);
    } else if (option && option->type == &hg_option_half_space &&
               option->type->parse(option, setting.value, &half, &left_for_the_stage) && hg_given(half.offset)) {
        const struct hg_vec3 normal = hg_scale(hg_pose_normal(pose, half.normal), copysign(1, hg_pose_volume(pose)));
        const double offset = hg_dot(normal, hg_pose_point(pose, hg_scale(half.normal, half.offset)));
        setting.value = hg_arena_format(arena, "%.17g,%.17g,%.17g,%.17g", normal.x, normal.y, normal.z, offset);
    }
    return setting;
}

static void add_setting(struct hg_builder *builder, struct hg_setting setting, const struct hg_instance *instance)
{
    HG_PUSH(builder->arena, &builder->settings, hg_setting_move(setting, instance, builder->arena));
}

static const char *instance_name(const struct hg_instance *instance, const struct hg_scene *scene, size_t object,
                                 struct hg_arena *arena)
{
    if (!instance->name)
        return scene->objects[object].name;
    return scene->object_count == 1 ? instance->name
                                    : hg_arena_format(arena, "%s/%s", instance->name, scene->objects[object].name);
}

/* What the scene sets for all its objects goes first, since later settings win. */
static void inherit_settings(struct hg_builder *builder, const struct hg_scene *scene,
                             const struct hg_instance *instance, size_t first_object)
{
    for (size_t i = 0; i < scene->setting_count; i++) {
        const struct hg_setting *setting = &scene->settings[i];
        const struct hg_option *option = hg_tables_find(instance->tables, setting->name);
        const bool is_inherited =
            setting->object == HG_NONE && (option ? option->per_object : !hg_is_guess(setting->name));
        for (uint32_t object = 0; is_inherited && object < scene->object_count; object++)
            add_setting(builder, (struct hg_setting){shifted(object, first_object), setting->name, setting->value},
                        instance);
    }
    for (size_t i = 0; i < scene->setting_count; i++) {
        const struct hg_setting *setting = &scene->settings[i];
        if (setting->object != HG_NONE)
            add_setting(builder,
                        (struct hg_setting){shifted(setting->object, first_object), setting->name, setting->value},
                        instance);
    }
}

bool hg_builder_add_instance(struct hg_builder *builder, const struct hg_scene *scene,
                             const struct hg_instance *instance, struct hg_error *error)
{
    const size_t first_vertex = builder->positions.count;
    const size_t first_face = builder->triangles.count;
    const size_t first_object = builder->objects.count;
    const size_t first_planting = builder->plantings.count;
    const size_t first_graftal = builder->graftals.count;
    const struct hg_pose pose = instance->pose;
    const double volume = hg_pose_volume(&pose);
    if (first_face + scene->mesh.triangle_count > HG_MAX_TRIANGLES ||
        first_object + scene->object_count > HG_MAX_PLACED_OBJECTS)
        return hg_fail(error, "this takes the scene past the limit of 2^28 triangles or %d objects; place fewer copies",
                       HG_MAX_PLACED_OBJECTS);

    if (instance->name)
        inherit_settings(builder, scene, instance, first_object);
    else
        add_staging(builder, scene, instance);
    add_objects(builder, scene, &pose);
    if (scene->paper.corner_count && !builder->arena->failed && volume < 0)
        rewind_paper(builder, scene);
    for (size_t i = first_graftal; i < builder->graftals.count && volume < 0; i++) {
        struct hg_vec2 *weights = &builder->graftals.items[i].weights;
        *weights = (struct hg_vec2){weights->y, weights->x};
    }

    for (size_t i = first_vertex; i < builder->positions.count; i++) {
        struct hg_vec3 *position = &builder->positions.items[i];
        *position = hg_pose_point(&pose, *position);
        if (!hg_in_range(*position))
            return hg_fail(error, "this puts a vertex beyond 1e30; use a smaller scale or translation");
    }
    for (size_t i = first_planting; i < builder->plantings.count; i++)
        builder->plantings.items[i].size =
            fmin(builder->plantings.items[i].size * cbrt(fabs(volume)), HG_MAX_COORDINATE);
    for (size_t i = first_object; i < builder->objects.count; i++) {
        struct hg_object *object = &builder->objects.items[i];
        object->up = hg_normalize(hg_pose_direction(&pose, object->up));
        object->name = instance_name(instance, scene, i - first_object, builder->arena);
    }
    return true;
}
