#include "leaves.h"

struct leaves *leaves_new(void)
{
    struct leaves *leaves = HG_NEW(&test_arena, struct leaves, 1);
    ck_assert_ptr_nonnull(leaves);
    leaves->model = model_new();
    leaves->model->object = "beside";
    HG_PUSH(&test_arena, &leaves->model->builder.paper_offsets, 0);
    return leaves;
}

static uint32_t vertex_at(struct hg_builder *builder, struct hg_vec3 point)
{
    for (uint32_t i = 0; i < builder->positions.count; i++)
        if (hg_distance(builder->positions.items[i], point) == 0)
            return i;
    HG_PUSH(&test_arena, &builder->positions, point);
    return (uint32_t)builder->positions.count - 1;
}

void leaves_add(struct leaves *leaves, const char *assignments, const struct hg_vec3 *corners)
{
    struct hg_builder *builder = &leaves->model->builder;
    const size_t count = strlen(assignments);
    uint32_t *vertices = HG_NEW(&test_arena, uint32_t, count);
    struct hg_vec3 normal = {0};
    for (size_t i = 0; i < count; i++) {
        vertices[i] = vertex_at(builder, corners[i]);
        normal = hg_add(normal, hg_cross(corners[i], corners[(i + 1) % count]));
        HG_PUSH(&test_arena, &builder->paper_vertices, vertices[i]);
        HG_PUSH(&test_arena, &builder->paper_points, (struct hg_vec2){corners[i].x, corners[i].y});
    }
    hg_bytes_append(&test_arena, &builder->paper_assignments, assignments, count);
    HG_PUSH(&test_arena, &builder->paper_offsets, (uint32_t)builder->paper_vertices.count);
    hg_builder_polygon(builder, vertices, count, hg_builder_part(builder, "sheet", "plain"));

    ck_assert_uint_lt(leaves->count, MOST_LEAVES);
    leaves->area += hg_length(normal) / 2;
    leaves->corners[leaves->count] = corners[0];
    leaves->normals[leaves->count++] = normal;
}

void leaves_lay(struct leaves *leaves, uint32_t upper, uint32_t lower)
{
    leaves->sides[lower][upper] = leaves->normals[lower].z > 0 ? 1 : -1;
    leaves->sides[upper][lower] = leaves->normals[upper].z > 0 ? -1 : 1;
}

void leaves_finish(struct leaves *leaves)
{
    struct hg_builder *builder = &leaves->model->builder;
    while (builder->paper_offsets.count <= builder->polygon_count)
        HG_PUSH(&test_arena, &builder->paper_offsets, (uint32_t)builder->paper_vertices.count);

    for (uint32_t first = 0; first <= builder->polygon_count; first++) {
        HG_PUSH(&test_arena, &builder->layer_offsets, (uint32_t)builder->layer_seconds.count);
        for (uint32_t second = first + 1; second < leaves->count; second++) {
            if (!leaves->sides[first][second])
                continue;
            HG_PUSH(&test_arena, &builder->layer_seconds, second);
            HG_PUSH(&test_arena, &builder->layer_sides,
                    (uint8_t)((leaves->sides[first][second] > 0 ? HG_SECOND_IN_FRONT : 0) |
                              (leaves->sides[second][first] > 0 ? HG_FIRST_IN_FRONT : 0)));
        }
    }
    ASSERT_OK(hg_builder_finish(builder, &leaves->model->scene, &test_error));
}
