/* Welding and the edge graph: an untidy mesh comes out as the clean one would. */
#include "support.h"

static size_t count_flag(const struct model *model, unsigned flag)
{
    size_t count = 0;
    for (size_t i = 0; i < model->scene.graph.count; i++)
        count += (model->scene.graph.flags[i] & flag) != 0;
    return count;
}

static size_t count_open(const struct model *model)
{
    size_t count = 0;
    for (size_t i = 0; i < model->scene.graph.count; i++)
        count += model->scene.graph.edges[i].faces[1] == HG_NONE;
    return count;
}

static void add_cube(struct model *model)
{
    model_box(model, VEC(0, 0, 0), VEC(1, 1, 1));
}

/* 8 corners, 6 * 2 triangles, and 12 edges with 6 diagonals. */
static void assert_is_cube(const struct model *model)
{
    ck_assert_uint_eq(model->scene.mesh.vertex_count, 8);
    ck_assert_uint_eq(model->scene.mesh.triangle_count, 12);
    ck_assert_uint_eq(model->scene.graph.count, 18);
    ck_assert_uint_eq(count_flag(model, HG_EDGE_DIAGONAL), 6);
    ck_assert_uint_eq(count_flag(model, HG_EDGE_NON_MANIFOLD), 0);
    ck_assert_uint_eq(count_open(model), 0);
}

START_TEST(a_soup_becomes_a_closed_mesh)
{
    struct model *model = model_new();
    add_cube(model);
    ck_assert_uint_eq(model->builder.positions.count, 24);
    model_finish(model);
    assert_is_cube(model);
    ck_assert_uint_eq(count_flag(model, HG_EDGE_OPPOSED), 0);
}

START_TEST(only_equal_positions_are_joined)
{
    struct model *model = model_new();
    POLYGON(model, {0, 0, 0}, {0, 1, 0}, {-1, 0, 0});
    POLYGON(model, {-0.0, 1, 0}, {0, -0.0, 0}, {1, 0, 0});
    POLYGON(model, {1, 1e-6, 0}, {2, 0, 0}, {2, 1, 0});
    model_finish(model);
    ck_assert_uint_eq(model->scene.mesh.vertex_count, 4 + 3);
    ck_assert_uint_eq(count_open(model), 4 + 3);
}

START_TEST(a_flipped_face_is_opposed_along_its_sides)
{
    /* One side; two that meet, less the edge between them; and all six. */
    static const uint32_t cases[][2] = {{0x01, 4}, {0x05, 6}, {0x3f, 0}};
    for (size_t i = 0; i < HG_COUNT(cases); i++) {
        struct model *model = model_new();
        model->flips = cases[i][0];
        add_cube(model);
        model_finish(model);
        assert_is_cube(model);
        ck_assert_uint_eq(count_flag(model, HG_EDGE_OPPOSED), cases[i][1]);
    }
}

START_TEST(faces_with_no_area_go_but_keep_their_numbers)
{
    struct model *model = model_new();
    POLYGON(model, {0, 0, 0}, {0, 0, 0}, {1, 1, 1});
    POLYGON(model, {0.1, 0.2, 0.3}, {0.2, 0.4, 0.6}, {0.3, 0.6, 0.9});
    POLYGON(model, {0, 0, 0}, {5, 5, 5});
    add_cube(model);
    model_finish(model);

    assert_is_cube(model);
    ck_assert_uint_eq(model->scene.mesh.polygon_count, 3 + 6);
    for (uint32_t t = 0; t < 12; t++)
        ck_assert_uint_eq(model->scene.mesh.polygons[t], 3 + t / 2);
}

/* One triangle above the x axis from 0 to 3, and three below it. */
static struct model *t_junctions(void)
{
    struct model *model = model_new();
    POLYGON(model, {0, 0, 0}, {3, 0, 0}, {1, 2, 0});
    for (int x = 0; x < 3; x++)
        POLYGON(model, {x + 1, 0, 0}, {x, 0, 0}, {1, -2, 0});
    return model;
}

START_TEST(a_face_is_cut_at_its_t_junctions)
{
    /* The upper face gets five corners, and so becomes three. */
    struct model *model = t_junctions();
    model_finish(model);
    ck_assert_uint_eq(model->scene.mesh.triangle_count, 3 + 3);
    ck_assert_uint_eq(count_open(model), 4);
    ck_assert_uint_eq(count_flag(model, HG_EDGE_FLAT), 2 + 3 + 2);
    ck_assert_uint_eq(count_flag(model, HG_EDGE_OPPOSED | HG_EDGE_NON_MANIFOLD), 0);
}

/* A strip of faces, each a thousandth of its length, on a ball of this radius. */
static struct model *fine_strip(double radius)
{
    enum { STEPS = 1000 };
    struct model *model = model_new();
    for (int i = 0; i < STEPS; i++) {
        struct hg_vec3 corners[4];
        for (int k = 0; k < 4; k++) {
            const double x = (i + (k == 1 || k == 2) + (k >= 2 ? 0.5 : 0)) / STEPS - 0.5;
            const double y = k >= 2 ? 1.0 / STEPS : 0;
            corners[k] = VEC(x, y, (x * x + y * y) / (2 * radius));
        }
        POLYGON(model, corners[0], corners[1], corners[3]);
        POLYGON(model, corners[1], corners[2], corners[3]);
    }
    model_finish(model);
    return model;
}

START_TEST(a_finely_cut_curve_is_not_taken_for_flats)
{
    ck_assert_uint_eq(count_flag(fine_strip(1), HG_EDGE_FLAT), 0);

    const struct model *plane = fine_strip(INFINITY);
    ck_assert_uint_eq(count_flag(plane, HG_EDGE_FLAT), plane->scene.mesh.triangle_count - 1);
}

START_TEST(faces_with_no_area_stitch_a_seam)
{
    /* The outline has 4 edges, and no face needs cutting. */
    struct model *sewn = t_junctions();
    POLYGON(sewn, {0, 0, 0}, {1, 0, 0}, {3, 0, 0});
    POLYGON(sewn, {1, 0, 0}, {2, 0, 0}, {3, 0, 0});
    model_finish(sewn);
    ck_assert_uint_eq(sewn->scene.mesh.triangle_count, 4);
    ck_assert_uint_eq(count_open(sewn), 4);
    ck_assert_uint_eq(count_flag(sewn, HG_EDGE_OPPOSED | HG_EDGE_NON_MANIFOLD), 0);
}

START_TEST(a_repeated_face_counts_once)
{
    struct model *model = model_new();
    add_cube(model);
    add_cube(model);
    model_finish(model);
    assert_is_cube(model);
    ck_assert_uint_eq(model->scene.mesh.polygons[11], 5);
}

START_TEST(the_back_of_a_two_sided_triangle_counts_once)
{
    struct model *model = model_new();
    POLYGON(model, {0, 0, 0}, {1, 0, 0}, {0, 1, 0});
    POLYGON(model, {1, 0, 0}, {0, 0, 0}, {0, 1, 0});
    model_finish(model);
    ck_assert_uint_eq(model->scene.mesh.triangle_count, 1);
    ck_assert_uint_eq(count_open(model), 3);
}

START_TEST(the_backs_of_two_sided_quadrilaterals_count_once)
{
    /* Each side again, with its corners listed from last to first. */
    struct model *model = model_new();
    model->flips = 0x3fU << 6;
    add_cube(model);
    add_cube(model);
    model_finish(model);
    assert_is_cube(model);
}

START_TEST(the_root_of_a_fin_is_non_manifold_and_drawn_as_a_boundary)
{
    struct model *model = model_for_lines();
    add_cube(model);
    POLYGON(model, {1, 1, 0}, {1, 1, 1}, {2, 2, 0.5});
    model_set(model, "edges", "boundary");
    model_finish(model);
    ck_assert_uint_eq(count_flag(model, HG_EDGE_NON_MANIFOLD), 1);
    ck_assert_uint_eq(count_open(model), 2);

    const struct hg_camera camera = camera_of((struct hg_view){.eye = {3, 4, 5}, .fov = 40}, 100, 100);
    ck_assert_uint_eq(find_edges(model, &camera).count, 3);
}

Suite *weld_suite(void)
{
    return SUITE("weld", a_soup_becomes_a_closed_mesh, only_equal_positions_are_joined,
                 a_flipped_face_is_opposed_along_its_sides, faces_with_no_area_go_but_keep_their_numbers,
                 a_face_is_cut_at_its_t_junctions, a_finely_cut_curve_is_not_taken_for_flats,
                 faces_with_no_area_stitch_a_seam, a_repeated_face_counts_once,
                 the_back_of_a_two_sided_triangle_counts_once, the_backs_of_two_sided_quadrilaterals_count_once,
                 the_root_of_a_fin_is_non_manifold_and_drawn_as_a_boundary);
}
