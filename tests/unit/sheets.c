#include "sheets.h"

struct model *sheet_of(const struct hg_vec2 *points, const struct hg_vec3 *folded, size_t vertex_count,
                       const struct face *faces, uint32_t count)
{
    static const uint32_t counting[] = {0, 1, 2, 3};
    static const uint32_t offsets[] = {0, 3, 6, 9, 12};
    static const uint32_t zeros[5] = {0};
    static const struct hg_part part = {0};
    static const struct hg_object object = {"sheet", {0, 1, 0}};
    const size_t corner_count = (size_t)3 * count;
    uint32_t *corners = HG_NEW(&test_arena, uint32_t, corner_count);
    struct hg_vec2 *corner_points = HG_NEW(&test_arena, struct hg_vec2, corner_count);
    uint8_t *assignments = HG_NEW(&test_arena, uint8_t, corner_count);
    for (size_t i = 0; i < corner_count; i++) {
        corners[i] = faces[i / 3].corners[i % 3];
        corner_points[i] = points[corners[i]];
        assignments[i] = (uint8_t)faces[i / 3].sides[i % 3];
    }

    struct model *model = model_new();
    model->scene =
        (struct hg_scene){.mesh = {vertex_count, hg_arena_copy(&test_arena, folded, vertex_count * sizeof *folded),
                                   count, (const struct hg_triangle *)corners, counting, zeros, count},
                          .paper = {count + 1, offsets, corner_count, corners, corner_points, assignments},
                          .layers = {count + 1, .offsets = zeros},
                          .parts = &part,
                          .objects = &object,
                          .part_count = 1,
                          .object_count = 1};
    model->context.scene = &model->scene;
    model->context.memory = &test_arena;
    return model;
}

struct model *single_fold(const char *sides, double degrees)
{
    const struct hg_vec3 tip = {0, -cos(degrees * HG_DEGREE), sin(degrees * HG_DEGREE)};
    return sheet_of((const struct hg_vec2[]){{-1, 0}, {1, 0}, {0, 1}, {0, -1}},
                    (const struct hg_vec3[]){{-1, 0, 0}, {1, 0, 0}, {0, 1, 0}, tip}, 4,
                    (const struct face[]){{{0, 1, 2}, sides}, {{1, 0, 3}, sides}}, 2);
}

struct model *birds_foot(void)
{
    const double s = sqrt(0.75);
    return sheet_of(
        (const struct hg_vec2[]){{0, 0}, {1, 0}, {0.5, s}, {-1, 0}, {0.5, -s}},
        (const struct hg_vec3[]){{0, 0, 0}, {1, 0, 0}, {0.5, s, 0}, {0.5, -s, 0}, {0.5, s, 0}}, 5,
        (const struct face[]){{{0, 1, 2}, "MBV"}, {{0, 2, 3}, "VBV"}, {{0, 3, 4}, "VBV"}, {{0, 4, 1}, "VBM"}}, 4);
}
