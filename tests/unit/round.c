/* Rounding: Loop's weights, and which meshes are left alone. */
#include "support.h"

#include "curved/round.h"
#include "curved/subdivide.h"

static struct model *octahedron(uint32_t smoothing_group)
{
    struct model *model = model_new();
    model->builder.smoothing_group = smoothing_group;
    for (int octant = 0; octant < 8; octant++)
        POLYGON(model, {octant & 1 ? 1 : -1, 0, 0}, {0, octant & 2 ? 1 : -1, 0}, {0, 0, octant & 4 ? 1 : -1});
    return model;
}

static bool has_vertex(const struct hg_builder *builder, struct hg_vec3 wanted)
{
    for (size_t i = 0; i < builder->positions.count; i++)
        if (hg_distance(builder->positions.items[i], wanted) < 1e-12)
            return true;
    return false;
}

static struct hg_scene rounded(struct model *model)
{
    struct hg_scene scene;
    model_finish(model);
    ASSERT_OK(hg_round_scene(&model->context, &scene, &test_error));
    return scene;
}

/* A tip's four neighbours average to 0, so it keeps 5/8. An edge's two wings do too, so its middle keeps 3/4. */
START_TEST(an_octahedron_takes_loops_weights)
{
    struct model *model = octahedron(1);
    model_finish(model);
    ASSERT_OK(hg_builder_subdivide(&model->builder, &test_error));

    ck_assert_uint_eq(model->builder.triangles.count, 32);
    ck_assert_uint_eq(model->builder.edges.count, 48);
    ck_assert(has_vertex(&model->builder, VEC(0.625, 0, 0)));
    ck_assert(has_vertex(&model->builder, VEC(0.375, -0.375, 0)));
}

/* The border turns by 28 degrees at (4, 1), which goes to (0, 0) / 8 + 3 (4, 1) / 4 + (8, 0) / 8. The rest turn by
 * over 80. */
START_TEST(a_border_is_rounded_but_for_its_corners)
{
    struct model *model = model_new();
    model->builder.smoothing_group = 1;
    POLYGON(model, {0, 0, 0}, {4, -6, 0}, {8, 0, 0}, {4, 1, 0});
    model_finish(model);
    ASSERT_OK(hg_builder_subdivide(&model->builder, &test_error));

    ck_assert(has_vertex(&model->builder, VEC(4, 0.75, 0)));
    ck_assert(has_vertex(&model->builder, VEC(0, 0, 0)) && has_vertex(&model->builder, VEC(4, -6, 0)));
}

START_TEST(only_a_mesh_that_is_marked_smooth_is_rounded)
{
    ck_assert(!rounded(octahedron(0)).has_mesh);

    const struct hg_scene scene = rounded(octahedron(1));
    ck_assert_uint_eq(scene.mesh.triangle_count, 512);
    ck_assert_uint_eq(scene.mesh.polygon_count, 8);
    ck_assert_uint_eq(scene.mesh.polygons[511], 7);
}

START_TEST(the_option_overrules_the_file)
{
    struct model *faceted = octahedron(0);
    model_set(faceted, "round", "always");
    ck_assert(rounded(faceted).has_mesh);

    struct model *smooth = octahedron(1);
    model_set(smooth, "round", "never");
    ck_assert(!rounded(smooth).has_mesh);
}

START_TEST(a_box_beside_a_curved_thing_keeps_its_shape)
{
    struct model *model = octahedron(1);
    model_box(model, VEC(2, 0, 0), VEC(3, 1, 1));
    const struct hg_scene scene = rounded(model);

    ck_assert_uint_eq(scene.mesh.triangle_count, 512 + 12);
    ck_assert_uint_eq(scene.graph.count, 768 + 18);
    ASSERT_NEAR(hg_mesh_bounds(&scene.mesh).high.x, 3, 1e-15);
}

Suite *round_suite(void)
{
    return SUITE("round", an_octahedron_takes_loops_weights, a_border_is_rounded_but_for_its_corners,
                 only_a_mesh_that_is_marked_smooth_is_rounded, the_option_overrules_the_file,
                 a_box_beside_a_curved_thing_keeps_its_shape);
}
