/* Important edges: Algorithm 1 of Brown and Arandjelovic, and the lines where surfaces cross. */
#include "support.h"

static size_t count_kind(const struct model *model, struct hg_view view, unsigned kind)
{
    const struct hg_camera camera = camera_of(view, 100, 100);
    const struct hg_important_edges edges = find_edges(model, &camera);
    size_t count = 0;
    for (size_t i = 0; i < edges.count; i++)
        count += (edges.origins[i].kinds & kind) != 0;
    return count;
}

static const struct hg_view front = {.eye = {0, 0, 10}, .fov = 40};

/* Two triangles on the y axis. Their normals are (0, 0, 1) and (sin 40, 0, cos 40), unless they are flipped. */
static struct model *hinge(uint32_t flips)
{
    struct model *model = model_for_lines();
    model->flips = flips;
    POLYGON(model, {0, 0, 0}, {0, 1, 0}, {-1, 0, 0});
    POLYGON(model, {0, 1, 0}, {0, 0, 0}, {cos(40 * HG_DEGREE), 0, -sin(40 * HG_DEGREE)});
    model_finish(model);
    return model;
}

START_TEST(an_edge_with_one_face_is_a_boundary)
{
    const struct model *model = hinge(0);
    ck_assert_uint_eq(count_kind(model, front, HG_BOUNDARY), 4);
    ck_assert_uint_eq(count_kind(model, front, ~0U), 4);
}

START_TEST(a_crease_is_sharper_than_the_angle_at_any_winding)
{
    for (uint32_t flips = 0; flips < 4; flips++) {
        struct model *model = hinge(flips);
        model_set(model, "crease", "39.9");
        ck_assert_uint_eq(count_kind(model, front, HG_CREASE), 1);
        model_set(model, "crease", "40.1");
        ck_assert_uint_eq(count_kind(model, front, HG_CREASE), 0);
    }
}

START_TEST(a_silhouette_parts_front_from_back_at_any_winding)
{
    /* From azimuth e, d0 * d1 = cos e * cos (e - 40): negative from -90 to -50, and from 90 to 130. */
    static const struct {
        double azimuth;
        size_t count;
    } views[] = {{-91, 0}, {-89, 1}, {-51, 1}, {-49, 0}, {89, 0}, {91, 1}, {129, 1}, {131, 0}};

    for (uint32_t flips = 0; flips < 4; flips++) {
        const struct model *model = hinge(flips);
        for (size_t i = 0; i < HG_COUNT(views); i++) {
            const struct hg_vec3 eye = hg_rotate(front.eye, VEC(0, 1, 0), views[i].azimuth * HG_DEGREE);
            ck_assert_uint_eq(count_kind(model, (struct hg_view){.eye = eye, .fov = 40}, HG_SILHOUETTE),
                              views[i].count);
            ck_assert_uint_eq(count_kind(model, (struct hg_view){.eye = eye, .ortho = 4}, HG_SILHOUETTE),
                              views[i].count);
        }
    }
}

START_TEST(a_cube_has_the_outline_that_its_view_gives)
{
    struct model *model = model_for_lines();
    model_box(model, VEC(-1, -1, -1), VEC(1, 1, 1));
    model_finish(model);
    ck_assert_uint_eq(count_kind(model, front, HG_CREASE), 12);

    /* An eye within the cube's width sees one face. A parallel view from there sees three: a hexagon. */
    model_set(model, "edges", "silhouette");
    ck_assert_uint_eq(count_kind(model, (struct hg_view){.eye = {0.5, 0.5, 9}, .fov = 40}, ~0U), 4);
    ck_assert_uint_eq(count_kind(model, (struct hg_view){.eye = {0.5, 0.5, 9}, .ortho = 4}, ~0U), 6);

    /* Square on, the sides are edge on, and d0 * d1 = 0 around the front and around the back. */
    ck_assert_uint_eq(count_kind(model, (struct hg_view){.eye = {0, 0, 9}, .ortho = 4}, ~0U), 8);
}

START_TEST(a_silhouette_runs_with_its_surface_on_the_left)
{
    struct model *model = model_for_lines();
    model->flips = 0x15;
    model_box(model, VEC(-1, -1, -1), VEC(1, 1, 1));
    model_set(model, "edges", "silhouette");
    model_finish(model);
    const struct hg_camera camera = camera_of((struct hg_view){.eye = {5, 4, 3}, .fov = 40}, 100, 100);
    const struct hg_important_edges edges = find_edges(model, &camera);

    /* Each side of the hexagon turns counter-clockwise about the cube's centre, as the eye sees it. */
    ck_assert_uint_eq(edges.count, 6);
    for (size_t i = 0; i < edges.count; i++)
        ck_assert_double_gt(hg_dot(hg_cross(edges.lines[i].ends[0], edges.lines[i].ends[1]), camera.view.eye), 0);
}

/* Needs no normals: at a silhouette, both faces lie to one side of the plane through the edge and the eye. */
static bool folds_back(const struct hg_mesh *mesh, const uint32_t ends[2], const uint32_t faces[2], struct hg_vec3 eye)
{
    const struct hg_vec3 normal = hg_triangle_normal(eye, mesh->positions[ends[0]], mesh->positions[ends[1]]);
    double heights[2] = {0, 0};
    for (int k = 0; k < 6; k++)
        heights[k / 3] += hg_dot(normal, hg_sub(hg_mesh_corner(mesh, faces[k / 3], k % 3), eye));
    return heights[0] * heights[1] > 0;
}

START_TEST(a_torus_of_mixed_winding_has_the_silhouettes_of_its_shape)
{
    struct model *model = model_for_lines();
    model->flips = 0x9e3779b1;
    model_torus(model, 12);
    model_finish(model);
    const struct hg_scene *scene = &model->scene;
    const struct hg_camera camera = camera_of((struct hg_view){.eye = {3, 1, 4}, .fov = 40}, 100, 100);

    size_t expected = 0;
    for (const struct hg_edge *edge = scene->graph.edges; edge < scene->graph.edges + scene->graph.count; edge++)
        expected += folds_back(&scene->mesh, edge->ends, edge->faces, camera.view.eye);

    const struct hg_important_edges edges = find_edges(model, &camera);
    ck_assert_uint_gt(expected, 24);
    ck_assert_uint_eq(edges.count, expected);
    for (size_t i = 0; i < edges.count; i++)
        ck_assert(folds_back(&scene->mesh, edges.origins[i].nodes, edges.origins[i].faces, camera.view.eye));
}

START_TEST(each_object_has_its_own_crease_angle)
{
    struct model *model = model_for_lines();
    model_box(model, VEC(0, 0, 0), VEC(1, 1, 1));
    model->object = "second";
    model_box(model, VEC(2, 0, 0), VEC(3, 1, 1));
    model_set_for(model, 1, "crease", "91");
    model_finish(model);
    ck_assert_uint_eq(count_kind(model, front, HG_CREASE), 12);
}

START_TEST(a_change_of_material_is_a_line_if_asked_for)
{
    struct model *model = model_for_lines();
    model_rectangle(model, VEC(0, 0, 0), 1, 1);
    model->material = "other";
    model_rectangle(model, VEC(1, 0, 0), 1, 1);
    model_finish(model);
    ck_assert_uint_eq(count_kind(model, front, HG_MATERIAL), 0);

    model_set(model, "edges", "material");
    ck_assert_uint_eq(count_kind(model, front, HG_MATERIAL), 1);
}

/* 0 on the surface of the box. */
static double depth_in_box(struct hg_box box, struct hg_vec3 point)
{
    const struct hg_vec3 above = hg_sub(point, box.low);
    const struct hg_vec3 below = hg_sub(box.high, point);
    return fmin(fmin(fmin(above.x, below.x), fmin(above.y, below.y)), fmin(above.z, below.z));
}

/* Checks that the intersection lines lie on both boxes and form loops, and returns their length. */
static double crossing_length(struct hg_box first, struct hg_box second)
{
    struct model *model = model_for_lines();
    model_box(model, first.low, first.high);
    model->object = "second";
    model_box(model, second.low, second.high);
    model_set(model, "edges", "intersection");
    model_finish(model);
    const struct hg_camera camera = camera_of(front, 100, 100);
    const struct hg_important_edges edges = find_edges(model, &camera);

    double length = 0;
    for (size_t i = 0; i < edges.count; i++) {
        const struct hg_vec3 *ends = edges.lines[i].ends;
        ASSERT_NEAR(depth_in_box(first, hg_lerp(ends[0], ends[1], 0.5)), 0, 1e-9);
        ASSERT_NEAR(depth_in_box(second, hg_lerp(ends[0], ends[1], 0.5)), 0, 1e-9);
        length += hg_distance(ends[0], ends[1]);

        size_t followers = 0;
        for (size_t j = 0; j < edges.count; j++)
            followers += edges.origins[j].nodes[0] == edges.origins[i].nodes[1];
        ck_assert_uint_eq(followers, 1);
    }
    return length;
}

START_TEST(crossing_boxes_meet_in_closed_lines)
{
    const struct hg_box cube = {{0, 0, 0}, {2, 2, 2}};

    /* A post of 1 by 0.5 goes in and comes out: twice its girth of 3. */
    ASSERT_NEAR(crossing_length(cube, (struct hg_box){{0.3, -1, 0.6}, {1.3, 3, 1.1}}), 6, 1e-9);

    /* Corner into corner: six unit edges of the cube that they share. These end on the faces' diagonals. */
    ASSERT_NEAR(crossing_length(cube, (struct hg_box){{1, 1, 1}, {3, 3, 3}}), 6, 1e-9);

    /* One wholly inside the other. */
    ASSERT_NEAR(crossing_length(cube, (struct hg_box){{0.5, 0.5, 0.5}, {1, 1, 1}}), 0, 1e-9);
}

Suite *edges_suite(void)
{
    return SUITE("edges", an_edge_with_one_face_is_a_boundary, a_crease_is_sharper_than_the_angle_at_any_winding,
                 a_silhouette_parts_front_from_back_at_any_winding, a_cube_has_the_outline_that_its_view_gives,
                 a_silhouette_runs_with_its_surface_on_the_left,
                 a_torus_of_mixed_winding_has_the_silhouettes_of_its_shape, each_object_has_its_own_crease_angle,
                 a_change_of_material_is_a_line_if_asked_for, crossing_boxes_meet_in_closed_lines);
}
