#include "formats/model/gltf/meshes.h"

#include "base/srgb.h"
#include "formats/model/gltf/accessors.h"

enum mode { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN };

/* Each set has four joints for a vertex. */
enum { MOST_JOINT_SETS = 8, JOINTS_A_SET = 4 };

struct primitive {
    const struct hg_gltf_placing *placing;
    const struct hg_gltf_material *material;
    struct hg_gltf_table positions, normals, uvs, colours;
    struct hg_gltf_table joints[MOST_JOINT_SETS], weights[MOST_JOINT_SETS];
    struct hg_gltf_table *targets;
    uint32_t first_vertex, part;
    struct hg_corner *corners; /* of each vertex */
};

size_t hg_gltf_target_count(const json_t *mesh)
{
    const json_t *primitives = json_object_get(mesh, "primitives");
    size_t most = 0;
    for (size_t i = 0; i < json_array_size(primitives); i++)
        most = HG_MAX(most, json_array_size(json_object_get(json_array_get(primitives, i), "targets")));
    return most;
}

double hg_gltf_mesh_size(struct hg_gltf *gltf, const json_t *mesh)
{
    const json_t *primitives = json_object_get(mesh, "primitives");
    double size = 0;
    for (size_t i = 0; i < json_array_size(primitives); i++) {
        const json_t *primitive = json_array_get(primitives, i);
        const json_t *positions =
            hg_gltf_follow(gltf, json_object_get(primitive, "attributes"), "POSITION", "accessors");
        const json_t *indices = hg_gltf_follow(gltf, primitive, "indices", "accessors");
        const double corners =
            fmax(hg_gltf_number(gltf, indices, "count", 0), hg_gltf_number(gltf, positions, "count", 0));
        size += 1 + fmax(corners, 0) / (hg_gltf_number(gltf, primitive, "mode", TRIANGLES) == TRIANGLES ? 3 : 1);
    }
    return size;
}

static struct hg_gltf_table numbered(struct hg_gltf *gltf, const json_t *attributes, const char *name, size_t set,
                                     struct hg_gltf_shape shape)
{
    char key[32];
    snprintf(key, sizeof key, "%s_%zu", name, set);
    return *name == 'J' ? hg_gltf_indices(gltf, attributes, key, shape) : hg_gltf_floats(gltf, attributes, key, shape);
}

static void open_tables(struct hg_gltf *gltf, const json_t *source, struct primitive *primitive, struct hg_arena *arena)
{
    const json_t *attributes = json_object_get(source, "attributes");
    primitive->positions = hg_gltf_floats(gltf, attributes, "POSITION", (struct hg_gltf_shape){3, 3, 0});
    const size_t count = primitive->positions.count;
    primitive->normals = hg_gltf_floats(gltf, attributes, "NORMAL", (struct hg_gltf_shape){3, 3, 0});
    primitive->colours = numbered(gltf, attributes, "COLOR", 0, (struct hg_gltf_shape){3, 4, count});
    if (primitive->material->is_textured)
        primitive->uvs =
            numbered(gltf, attributes, "TEXCOORD", primitive->material->uv_set, (struct hg_gltf_shape){2, 3, count});

    const struct hg_gltf_shape fours = {JOINTS_A_SET, JOINTS_A_SET, count};
    for (size_t set = 0; set < MOST_JOINT_SETS && primitive->placing->joints.count; set++) {
        primitive->joints[set] = numbered(gltf, attributes, "JOINTS", set, fours);
        primitive->weights[set] = numbered(gltf, attributes, "WEIGHTS", set, fours);
    }

    primitive->corners = HG_NEW(arena, struct hg_corner, count);
    primitive->targets = HG_NEW(arena, struct hg_gltf_table, primitive->placing->targets.count);
    for (size_t i = 0; primitive->targets && i < primitive->placing->targets.count; i++)
        primitive->targets[i] = hg_gltf_floats(gltf, json_array_get(json_object_get(source, "targets"), i), "POSITION",
                                               (struct hg_gltf_shape){3, 3, count});
    hg_gltf_check(gltf, hg_arena_ok(arena, gltf->error));
}

static void add_influences(struct hg_gltf *gltf, const struct primitive *primitive, size_t vertex)
{
    struct hg_builder *builder = gltf->import->builder;
    const struct hg_gltf_range joints = primitive->placing->joints;
    for (size_t set = 0; set < MOST_JOINT_SETS && primitive->joints[set].count && primitive->weights[set].count; set++)
        for (size_t at = JOINTS_A_SET * vertex; at < JOINTS_A_SET * (vertex + 1); at++) {
            const uint32_t joint = primitive->joints[set].indices[at];
            const float weight = hg_saturate(primitive->weights[set].numbers[at]);
            if (joint < joints.count)
                hg_rig_add_influence(&builder->rig, (struct hg_influence){joints.first + joint, weight},
                                     builder->arena);
            else if (weight > 0)
                hg_gltf_fail(gltf, "vertex %zu follows joint %u, and its skin has %u; export the model again", vertex,
                             joint, joints.count);
        }
}

/* A vertex that no joint has a hold on follows its node. */
static void rig_vertex(struct hg_gltf *gltf, const struct primitive *primitive, size_t vertex)
{
    struct hg_builder *builder = gltf->import->builder;
    const struct hg_gltf_placing *placing = primitive->placing;
    hg_rig_start_vertex(&builder->rig, builder->positions.count, hg_gltf_vector(&primitive->positions, vertex),
                        builder->arena);
    add_influences(gltf, primitive, vertex);
    if (!builder->arena->failed && !hg_rig_moves(&builder->rig, builder->positions.count))
        hg_rig_add_influence(&builder->rig, (struct hg_influence){placing->bone, 1}, builder->arena);

    for (uint32_t i = 0; i < placing->targets.count; i++) {
        const struct hg_vec3 offset = hg_gltf_vector(&primitive->targets[i], vertex);
        hg_rig_add_shift(
            &builder->rig,
            (struct hg_shift){placing->targets.first + i, {(float)offset.x, (float)offset.y, (float)offset.z}},
            builder->arena);
    }
    hg_gltf_check(gltf, gltf->ok && hg_import_check_rig(gltf->import, 0, gltf->error));
}

/* With no texture to tint, the material's factor goes into the colours of the vertices. */
static void dress_vertex(const struct primitive *primitive, size_t vertex, struct hg_corner *corner)
{
    const struct hg_gltf_material *material = primitive->material;
    for (int c = 0; c < 2 && primitive->uvs.count; c++) {
        const float *uv = primitive->uvs.numbers + vertex * primitive->uvs.columns;
        const double *row = material->uv_map[c];
        corner->uv[c] = (float)hg_clamp(row[0] * uv[0] + row[1] * uv[1] + row[2], -HG_MAX_UV, HG_MAX_UV);
    }
    if (!primitive->colours.count)
        return;

    const float *linear = primitive->colours.numbers + vertex * primitive->colours.columns;
    float colour[4] = {0, 0, 0, primitive->colours.columns == 4 ? linear[3] : 1};
    for (int c = 0; c < 3; c++)
        colour[c] = hg_srgb_from_linear(linear[c] * (material->is_textured ? 1 : material->factor[c]));
    hg_corner_set_colour(corner, colour);
}

static void add_vertices(struct hg_gltf *gltf, const struct primitive *primitive)
{
    for (size_t i = 0; i < primitive->positions.count && gltf->ok; i++) {
        if (primitive->placing->bone != HG_NONE)
            rig_vertex(gltf, primitive, i);
        dress_vertex(primitive, i, &primitive->corners[i]);
        if (!hg_import_vertex(gltf->import, hg_gltf_vector(&primitive->positions, i),
                              hg_gltf_vector(&primitive->normals, i), &primitive->placing->pose,
                              &primitive->corners[i]))
            hg_gltf_fail(gltf, "vertex %zu of '%s' is not finite, or is beyond 1e30; mend the model", i,
                         primitive->placing->object);
    }
    hg_gltf_check(gltf, true);
}

/* Where the corners of a triangle are in the list of indices. */
static struct hg_triangle places_of(size_t mode, uint32_t number)
{
    if (mode == TRIANGLE_FAN)
        return (struct hg_triangle){{0, number + 1, number + 2}};
    if (mode == TRIANGLE_STRIP)
        return (struct hg_triangle){{number + number % 2, number + 1 - number % 2, number + 2}};
    return (struct hg_triangle){{3 * number, 3 * number + 1, 3 * number + 2}};
}

/* Points and lines only take their numbers as polygons. */
static size_t element_count(size_t mode, size_t corners)
{
    static const size_t steps[] = {1, 2, 1, 1, 3, 1, 1};
    static const size_t overlaps[] = {0, 0, 0, 1, 0, 2, 2};
    return corners > overlaps[mode] ? (corners - overlaps[mode]) / steps[mode] : 0;
}

/* A node that mirrors its mesh turns the winding round, and that is turned back. A skin ignores its node. */
static void add_faces(struct hg_gltf *gltf, const struct primitive *primitive, size_t mode,
                      const struct hg_gltf_table *indices)
{
    const bool is_mirrored = !primitive->joints->count && hg_pose_volume(&primitive->placing->pose) < 0;
    const bool is_dressed = primitive->normals.count || primitive->uvs.count || primitive->colours.count;
    const size_t count = element_count(mode, indices->count ? indices->count : primitive->positions.count);
    for (uint32_t number = 0; number < count && gltf->ok; number++) {
        const struct hg_triangle places = places_of(mode, number);
        uint32_t vertices[3] = {0};
        struct hg_corner corners[3];
        bool is_face = mode >= TRIANGLES;
        for (int k = 0; k < 3 && is_face; k++) {
            const uint32_t place = places.corners[is_mirrored ? (3 - k) % 3 : k];
            const uint32_t vertex = indices->count ? indices->indices[place] : place;
            is_face = vertex < primitive->positions.count;
            gltf->broken_faces += !is_face;
            vertices[k] = primitive->first_vertex + vertex;
            corners[k] = is_face ? primitive->corners[vertex] : (struct hg_corner){0};
        }
        hg_builder_dressed_polygon(gltf->import->builder, vertices, is_dressed ? corners : NULL, is_face ? 3 : 0,
                                   primitive->part);
    }
}

void hg_gltf_add_mesh(struct hg_gltf *gltf, struct hg_gltf_material *materials, const struct hg_gltf_placing *placing)
{
    const json_t *primitives = json_object_get(hg_gltf_item(gltf, "meshes", placing->mesh), "primitives");
    hg_gltf_enter(gltf, "meshes", placing->mesh);
    if (!json_is_array(primitives))
        hg_gltf_fail(gltf, "has no list of primitives; export the model again");

    for (size_t i = 0; i < json_array_size(primitives) && hg_gltf_check(gltf, true); i++) {
        const json_t *source = json_array_get(primitives, i);
        const size_t named = hg_gltf_index(gltf, json_object_get(source, "material"), "materials");
        const size_t material = HG_MIN(named, hg_gltf_count(gltf, "materials"));
        const size_t mode = json_object_get(source, "mode") ? hg_gltf_size(gltf, source, "mode") : TRIANGLES;
        if (mode > TRIANGLE_FAN)
            hg_gltf_fail(gltf, "there is no mode %zu; export the model again", mode);

        struct hg_arena memory = {0};
        struct primitive primitive = {placing, &materials[material],
                                      .first_vertex = (uint32_t)gltf->import->builder->positions.count,
                                      .part = hg_gltf_part(gltf, placing->object, materials, material)};
        open_tables(gltf, source, &primitive, &memory);
        const struct hg_gltf_table indices = hg_gltf_indices(gltf, source, "indices", (struct hg_gltf_shape){1, 1, 0});
        add_vertices(gltf, &primitive);
        if (gltf->ok && mode <= TRIANGLE_FAN && primitive.positions.count)
            add_faces(gltf, &primitive, mode, &indices);
        hg_arena_free(&memory);
    }
}
