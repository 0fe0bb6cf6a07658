#include "scene/builder.h"

#include "scene/triangulate.h"

#include <libdeflate.h>
#include <string.h>

uint32_t hg_builder_part(struct hg_builder *builder, const char *object, const char *material)
{
    struct hg_arena *arena = builder->arena;
    const struct hg_part part = {.object = hg_names_add(&builder->object_names, object, arena),
                                 .material = hg_names_add(&builder->material_names, material, arena)};
    char key[32];
    snprintf(key, sizeof key, "%x %x", part.object, part.material);
    const uint32_t number = hg_names_add(&builder->part_names, key, arena);
    if (arena->failed)
        return 0;

    if (part.object == builder->objects.count)
        HG_PUSH(arena, &builder->objects, (struct hg_object){builder->object_names.list.items[part.object], {0, 1, 0}});
    if (part.material == builder->materials.count)
        HG_PUSH(arena, &builder->materials,
                (struct hg_material){.name = builder->material_names.list.items[part.material]});
    if (number == builder->parts.count)
        HG_PUSH(arena, &builder->parts, part);
    return number;
}

/* The rows of the patches reach only as far as the last face that is on one. */
static void add_patch_row(struct hg_builder *builder, const struct hg_face_on_patch *on_patch)
{
    static const struct hg_face_on_patch none = {.patch = HG_NONE};
    struct hg_arena *arena = builder->arena;
    struct hg_patch_list *list = &builder->patches;
    while (list->numbers.count < builder->triangles.count && !arena->failed) {
        const struct hg_face_on_patch *row = list->numbers.count + 1 == builder->triangles.count ? on_patch : &none;
        HG_PUSH(arena, &list->numbers, row->patch);
        HG_PUSH(arena, &list->parameters, row->parameters);
        HG_PUSH(arena, &list->normals, row->normals);
    }
}

void hg_builder_add_face(struct hg_builder *builder, const struct hg_face *face)
{
    struct hg_arena *arena = builder->arena;
    HG_PUSH(arena, &builder->triangles, face->triangle);
    HG_PUSH(arena, &builder->polygons, face->polygon);
    HG_PUSH(arena, &builder->triangle_parts, face->part);
    HG_PUSH(arena, &builder->smoothing_groups, face->smoothing_group);
    if (face->is_on_patch)
        add_patch_row(builder, &face->on_patch);
    if (face->has_attributes && !arena->failed)
        hg_corners_append(&builder->corners, builder->triangles.count - 1, &face->attributes, arena);
}

struct hg_mesh hg_builder_mesh(const struct hg_builder *builder)
{
    return (struct hg_mesh){.vertex_count = builder->positions.count,
                            .positions = builder->positions.items,
                            .triangle_count = builder->triangles.count,
                            .triangles = builder->triangles.items,
                            .polygons = builder->polygons.items,
                            .parts = builder->triangle_parts.items,
                            .polygon_count = builder->polygon_count};
}

struct hg_face hg_builder_face(const struct hg_builder *builder, size_t index)
{
    const struct hg_mesh mesh = hg_builder_mesh(builder);
    const struct hg_patches patches = hg_patch_list_rows(&builder->patches);
    struct hg_face face = hg_face_among(&mesh, &patches, &builder->corners, index);
    face.smoothing_group = builder->smoothing_groups.items[index];
    return face;
}

void hg_builder_clear_faces(struct hg_builder *builder)
{
    builder->triangles.count = builder->polygons.count = builder->triangle_parts.count = 0;
    builder->smoothing_groups.count = 0;
    builder->corners.uvs.count = builder->corners.back_uvs.count = 0;
    builder->corners.colours.count = builder->corners.normals.count = 0;
    builder->patches.numbers.count = builder->patches.parameters.count = builder->patches.normals.count = 0;
}

static struct hg_attributes attributes_of(const struct hg_builder *builder, struct hg_triangle piece,
                                          const struct hg_corner *corners)
{
    struct hg_attributes attributes = {0};
    bool has_normals = true;
    for (int k = 0; k < 3; k++) {
        const struct hg_corner *corner = &corners[builder->corner_of_vertex.items[piece.corners[k]]];
        for (int c = 0; c < 2; c++)
            attributes.uvs.corners[k][c] =
                isfinite(corner->uv[c]) ? hg_clamp_float(corner->uv[c], -HG_MAX_UV, HG_MAX_UV) : 0;
        memcpy(attributes.colours.corners[k], corner->colour, sizeof corner->colour);
        memcpy(attributes.normals.corners[k], corner->normal, sizeof corner->normal);
        has_normals &= corner->normal[0] || corner->normal[1];
    }
    if (!has_normals)
        attributes.normals = (struct hg_packed_normals){0};
    return attributes;
}

void hg_builder_dressed_polygon(struct hg_builder *builder, const uint32_t *corners, const struct hg_corner *attributes,
                                size_t count, uint32_t part)
{
    struct hg_arena *arena = builder->arena;
    struct hg_face face = {.polygon = builder->polygon_count++,
                           .part = part,
                           .smoothing_group = builder->smoothing_group,
                           .has_attributes = attributes != NULL};
    if (count < 3 || arena->failed || !HG_RESERVE(arena, &builder->triangles, count - 2) ||
        (attributes && !HG_RESERVE(arena, &builder->corner_of_vertex, builder->positions.count)))
        return;
    for (uint32_t k = 0; attributes && k < count; k++)
        builder->corner_of_vertex.items[corners[k]] = k;

    /* The triangles are cut in the room that they are about to take. */
    struct hg_triangle *pieces = builder->triangles.items + builder->triangles.count;
    arena->failed |= !hg_triangulate(builder->positions.items, corners, count, pieces);
    for (size_t i = 0; i + 2 < count && !arena->failed; i++) {
        face.triangle = pieces[i];
        if (attributes)
            face.attributes = attributes_of(builder, pieces[i], attributes);
        hg_builder_add_face(builder, &face);
    }
}

void hg_builder_polygon(struct hg_builder *builder, const uint32_t *corners, size_t count, uint32_t part)
{
    hg_builder_dressed_polygon(builder, corners, NULL, count, part);
}

uint32_t hg_builder_texture(struct hg_builder *builder, const char *name, const uint8_t *bytes, size_t size)
{
    for (uint32_t i = 0; i < builder->textures.count && !builder->arena->failed; i++) {
        const struct hg_texture_file *known = &builder->textures.items[i];
        if (known->size == size && memcmp(builder->texture_bytes.items + known->first_byte, bytes, size) == 0)
            return i;
    }
    HG_PUSH(builder->arena, &builder->textures,
            (struct hg_texture_file){name, (uint32_t)builder->texture_bytes.count, (uint32_t)size});
    hg_bytes_append(builder->arena, &builder->texture_bytes, bytes, size);
    return (uint32_t)builder->textures.count - 1;
}

void hg_builder_stand_on_z(struct hg_builder *builder)
{
    for (size_t i = 0; i < builder->objects.count; i++)
        builder->objects.items[i].up = (struct hg_vec3){0, 0, 1};
    HG_PUSH(builder->arena, &builder->settings, (struct hg_setting){HG_NONE, "model-up", "0,0,1"});
}

void hg_builder_image(struct hg_builder *builder, const char *name, const uint32_t size[2], const uint8_t *pixels)
{
    for (size_t i = 0; i < builder->images.count; i++)
        if (strcmp(builder->images.items[i].name, name) == 0)
            return;

    const struct hg_scene_image image = {name, {size[0], size[1]}, (uint32_t)(builder->image_pixels.count / 4)};
    HG_PUSH(builder->arena, &builder->images, image);
    hg_bytes_append(builder->arena, &builder->image_pixels, pixels, (size_t)4 * size[0] * size[1]);
}

const char *hg_builder_embed(struct hg_builder *builder, const char *name, const struct hg_image *image)
{
    const uint32_t sum = libdeflate_crc32(image->width, image->pixels, hg_image_row_size(image) * image->height);
    name = hg_arena_format(builder->arena, "%08x/%s", sum, name);
    hg_builder_image(builder, name, (uint32_t[]){image->width, image->height}, image->pixels);
    return name;
}

void hg_builder_add_graftals(struct hg_builder *builder, const struct hg_scene *scene)
{
    for (size_t i = 0; i < scene->graftal_count; i++) {
        struct hg_graftal graftal = scene->graftals[i];
        graftal.planting += (uint32_t)builder->plantings.count;
        graftal.face += (uint32_t)builder->triangles.count;
        HG_PUSH(builder->arena, &builder->graftals, graftal);
    }
    for (size_t i = 0; i < scene->planting_count; i++) {
        struct hg_planting planting = scene->plantings[i];
        planting.object += (uint32_t)builder->objects.count;
        HG_PUSH(builder->arena, &builder->plantings, planting);
    }
    for (size_t i = 0; i < scene->image_count; i++)
        hg_builder_image(builder, scene->images[i].name, scene->images[i].size,
                         scene->image_pixels + (size_t)4 * scene->images[i].first_pixel);
}

bool hg_builder_finish(const struct hg_builder *builder, struct hg_scene *scene, struct hg_error *error)
{
    if (!hg_arena_ok(builder->arena, error))
        return false;
    if (builder->triangles.count > HG_MAX_TRIANGLES)
        return hg_fail(error, "%zu triangles are more than the limit of 2^28; simplify the model",
                       builder->triangles.count);
    if (builder->polygon_count > hg_most_polygons(builder->triangles.count))
        return hg_fail(error, "over a million polygons, and nearly all that there are, have no area; mend the model");
    if (builder->texture_bytes.count > UINT32_MAX || builder->rig.values.count > UINT32_MAX ||
        HG_MAX(builder->rig.influence_bones.count, builder->rig.shift_targets.count) > UINT32_MAX)
        return hg_fail(error, "its textures, or its skins and keys, pass the limit of 2^32 values; use fewer models");
    if (builder->graftals.count > HG_MAX_GRAFTALS)
        return hg_fail(error, "%zu graftals are more than a scene's limit of %d; place fewer", builder->graftals.count,
                       HG_MAX_GRAFTALS);

    *scene = (struct hg_scene){
        .mesh = hg_builder_mesh(builder),
        .graph = {builder->edges.count, builder->edges.items, builder->edge_flags.items},
        .has_mesh = true,
        .has_graph = true,
        .paper = {builder->paper_offsets.count, builder->paper_offsets.items, builder->paper_vertices.count,
                  builder->paper_vertices.items, builder->paper_points.items, builder->paper_assignments.items,
                  builder->paper_angles.items, builder->paper_shares.items},
        .layers = {builder->layer_offsets.count, builder->layer_offsets.items, builder->layer_seconds.count,
                   builder->layer_seconds.items, builder->layer_sides.items},
        .patches = hg_patch_list_rows(&builder->patches),
        .corners = builder->corners,
        .rig = builder->rig,
        .tracks = builder->tracks,
        .textures = builder->textures.items,
        .texture_count = builder->textures.count,
        .texture_bytes = builder->texture_bytes.items,
        .texture_byte_count = builder->texture_bytes.count,
        .parts = builder->parts.items,
        .part_count = builder->parts.count,
        .objects = builder->objects.items,
        .object_count = builder->objects.count,
        .materials = builder->materials.items,
        .material_count = builder->materials.count,
        .lights = builder->lights.items,
        .light_count = builder->lights.count,
        .cameras = builder->cameras.items,
        .camera_count = builder->cameras.count,
        .settings = builder->settings.items,
        .setting_count = builder->settings.count,
        .images = builder->images.items,
        .image_count = builder->images.count,
        .image_pixels = builder->image_pixels.items,
        .image_pixel_count = builder->image_pixels.count / 4,
        .plantings = builder->plantings.items,
        .planting_count = builder->plantings.count,
        .graftals = builder->graftals.items,
        .graftal_count = builder->graftals.count,
    };
    return true;
}
