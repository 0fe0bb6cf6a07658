/* Bezier patches, and their tessellation. */
#include "support.h"

#include "curved/seams.h"
#include "curved/tessellate.h"

static struct hg_bezier new_patch(int rows, int columns)
{
    return (struct hg_bezier){{rows, columns},
                              HG_NEW(&test_arena, struct hg_vec3, (size_t)(rows + 1) * (size_t)(columns + 1))};
}

/* A sheet over the unit square at x = `left`, whose points within are raised at random. */
static struct hg_bezier bumpy_patch(int rows, int columns, double left, double height)
{
    const struct hg_bezier patch = new_patch(rows, columns);
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++)
            patch.points[i * (columns + 1) + j] =
                VEC(left + (double)i / rows, (double)j / columns, i % rows ? random_between(-height, height) : 0);
    return patch;
}

static double bernstein(int degree, int index, double t)
{
    double choices = 1;
    for (int k = 1; k <= index; k++)
        choices = choices * (degree + 1 - k) / k;
    return choices * pow(t, index) * pow(1 - t, degree - index);
}

static struct hg_vec3 by_polynomials(const struct hg_bezier *patch, struct hg_vec2 at)
{
    struct hg_vec3 sum = {0, 0, 0};
    for (int i = 0; i <= patch->degrees[0]; i++)
        for (int j = 0; j <= patch->degrees[1]; j++)
            sum = hg_add_scaled(sum, patch->points[i * (patch->degrees[1] + 1) + j],
                                bernstein(patch->degrees[0], i, at.x) * bernstein(patch->degrees[1], j, at.y));
    return sum;
}

static struct hg_scene tessellated(struct hg_bezier *patches, size_t count, double tolerance)
{
    struct hg_builder builder = {.arena = &test_arena};
    struct hg_scene scene;
    ASSERT_OK(hg_tessellate(&(struct hg_bezier_list){patches, count, count}, tolerance,
                            hg_builder_part(&builder, "a", ""), &builder, &test_error));
    ASSERT_OK(hg_builder_finish(&builder, &scene, &test_error));
    return scene;
}

START_TEST(a_patch_passes_through_its_corners)
{
    const struct hg_bezier patch = bumpy_patch(4, 2, 0.1, 1);
    ck_assert(hg_distance(hg_bezier_point(&patch, (struct hg_vec2){0, 0}), patch.points[0]) == 0);
    ck_assert(hg_distance(hg_bezier_point(&patch, (struct hg_vec2){0, 1}), patch.points[2]) == 0);
    ck_assert(hg_distance(hg_bezier_point(&patch, (struct hg_vec2){1, 0}), patch.points[12]) == 0);
    ck_assert(hg_distance(hg_bezier_point(&patch, (struct hg_vec2){1, 1}), patch.points[14]) == 0);
}

START_TEST(de_casteljau_agrees_with_the_polynomials)
{
    for (int degree = 1; degree <= HG_MAX_DEGREE; degree++) {
        const struct hg_bezier patch = bumpy_patch(degree, 1 + degree % 5, 0, 1);
        const struct hg_vec2 at = {random_between(0, 1), random_between(0, 1)};
        const struct hg_vec3 step = hg_sub(by_polynomials(&patch, (struct hg_vec2){at.x + 1e-6, at.y}),
                                           by_polynomials(&patch, (struct hg_vec2){at.x - 1e-6, at.y}));
        ASSERT_NEAR(hg_distance(hg_bezier_point(&patch, at), by_polynomials(&patch, at)), 0, 1e-12);
        ASSERT_NEAR(hg_distance(hg_bezier_derivative(&patch, at, 1, 0), hg_scale(step, 5e5)), 0, 1e-6);
    }
}

static double deviation(const struct hg_scene *scene, const struct hg_bezier *patches)
{
    double most = 0;
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        for (int k = 0; k < 6; k++) {
            const struct hg_vec2 *at = scene->patches.parameters[t].corners;
            const double along = k < 3 ? 0.5 : 1;
            const double across = (k % 3) / 2.0;
            const struct hg_vec3 far =
                hg_lerp(hg_mesh_corner(&scene->mesh, t, 1), hg_mesh_corner(&scene->mesh, t, 2), across);
            const struct hg_vec2 place = hg_lerp2(at[0], hg_lerp2(at[1], at[2], across), along);
            most = fmax(most, hg_distance(hg_lerp(hg_mesh_corner(&scene->mesh, t, 0), far, along),
                                          by_polynomials(&patches[scene->patches.numbers[t]], place)));
        }
    return most;
}

START_TEST(the_mesh_is_within_the_tolerance_and_not_far_within)
{
    for (int degree = 2; degree <= 6; degree++) {
        struct hg_bezier patches[2] = {bumpy_patch(degree, 3, 0, 1), bumpy_patch(2, degree, 1, 0.1)};
        const double allowed = 0.003 * hg_beziers_size(&(struct hg_bezier_list){patches, 2, 2});
        const struct hg_scene scene = tessellated(patches, 2, 0.003);
        ck_assert_double_le(deviation(&scene, patches), allowed);
        ck_assert_double_ge(deviation(&scene, patches), allowed / 4);
    }
}

START_TEST(a_flat_rectangle_takes_eight_triangles)
{
    struct hg_bezier patch = bumpy_patch(3, 3, 0, 0);
    ck_assert_uint_eq(tessellated(&patch, 1, 1e-6).mesh.triangle_count, 8);
}

START_TEST(a_border_is_shared_though_reversed_rounded_and_of_another_degree)
{
    struct hg_bezier patches[2] = {bumpy_patch(3, 2, 0, 3), bumpy_patch(1, 3, 1, 0)};
    patches[0].points[10].z = 0.5;
    const struct hg_vec3 border[4] = {{1, 1.000001, 0}, {1, 0.666667, 0.333333}, {1, 0.333333, 0.333333}, {1, 0, 0}};
    for (int j = 0; j < 4; j++) {
        patches[1].points[j] = border[j];
        patches[1].points[4 + j] = hg_add(border[j], VEC(1, 0, 0));
    }

    const struct hg_scene scene = tessellated(patches, 2, 0.001);
    double shared = 0;
    for (size_t i = 0; i < scene.graph.count; i++) {
        const struct hg_edge *edge = &scene.graph.edges[i];
        const struct hg_vec3 along = hg_sub(scene.mesh.positions[edge->ends[1]], scene.mesh.positions[edge->ends[0]]);
        if (edge->faces[1] != HG_NONE && scene.mesh.polygons[edge->faces[0]] != scene.mesh.polygons[edge->faces[1]])
            shared += fabs(along.y);
    }
    ASSERT_NEAR(shared, 1, 1e-5);
}

START_TEST(a_pole_has_the_limit_of_the_normals)
{
    /* A quarter of a dome, and of a cone whose side rises at 45 degrees. */
    struct hg_bezier dome = {
        {2, 2},
        (struct hg_vec3[]){
            {0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}};
    struct hg_bezier cone = {{1, 2},
                             (struct hg_vec3[]){{0, 0, 1}, {0, 0, 1}, {0, 0, 1}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}};
    ASSERT_NEAR(hg_distance(hg_bezier_normal(&dome, (struct hg_vec2){0, 0.3}), VEC(0, 0, 1)), 0, 1e-5);
    ASSERT_NEAR(hg_distance(hg_bezier_normal(&cone, (struct hg_vec2){0, 0}), hg_normalize(VEC(1, 0, 1))), 0, 1e-5);

    const struct hg_scene scene = tessellated(&dome, 1, 0.002);
    ck_assert_uint_eq(scene.mesh.vertex_count + scene.mesh.triangle_count - scene.graph.count, 1);
    for (size_t t = 0; t < scene.mesh.triangle_count; t++)
        for (int k = 0; k < 3; k++)
            ck_assert_double_gt(hg_dot(hg_corner_normal(&scene.patches.normals[t], k),
                                       hg_normalize(hg_mesh_plane(&scene.mesh, t).normal)),
                                0.98);
}

Suite *bezier_suite(void)
{
    return SUITE("bezier", a_patch_passes_through_its_corners, de_casteljau_agrees_with_the_polynomials,
                 the_mesh_is_within_the_tolerance_and_not_far_within, a_flat_rectangle_takes_eight_triangles,
                 a_border_is_shared_though_reversed_rounded_and_of_another_degree, a_pole_has_the_limit_of_the_normals);
}
