/* Exact visibility: the line stages from the face buffer to the segments, with geometry settling the doubts. */
#include "support.h"

#include "lines/finding/edges.h"

static const char *const scales[] = {"0.25", "1", "2"};

/* The number of segments between two places on a row of the screen, whichever way they run. */
static int count_on_row(const struct hg_segments *segments, double y, double left, double right)
{
    int count = 0;
    for (size_t i = 0; i < segments->count; i++) {
        const struct hg_screen_point *ends = segments->segments[i].ends;
        count += fabs(ends[0].y - y) + fabs(ends[1].y - y) < 1e-3 && fabs(fmin(ends[0].x, ends[1].x) - left) < 1e-3 &&
                 fabs(fmax(ends[0].x, ends[1].x) - right) < 1e-3;
    }
    return count;
}

START_TEST(segments_end_at_the_occluder_at_any_reference_scale)
{
    /*
     * From z = 10 with a field of 90 degrees, a unit is 100 / depth pixels. The far sheet, at 5 pixels a unit, spans
     * x = 40 to 160 and y = 85 to 115. The near one, at 20, spans x = 100 - 10.6 to 100 + 24.2.
     */
    struct model *model = model_for_lines();
    model_rectangle(model, VEC(-12, -3, -10), 24, 6);
    model_rectangle(model, VEC(-0.53, -3, 5), 1.74, 6);
    model_finish(model);
    const struct hg_camera camera = camera_of((struct hg_view){.eye = {0, 0, 10}, .fov = 90}, 200, 200);

    for (size_t i = 0; i < HG_COUNT(scales); i++) {
        model_set(model, "reference-scale", scales[i]);
        const struct hg_segments segments = draw_lines(model, &camera).segments;
        ck_assert_uint_eq(segments.count, 4 + 4 + 2);
        for (int y = 85; y <= 115; y += 30) {
            ck_assert_int_eq(count_on_row(&segments, y, 40, 89.4), 1);
            ck_assert_int_eq(count_on_row(&segments, y, 124.2, 160), 1);
        }
    }
}

START_TEST(an_edge_ends_where_it_passes_through_a_face)
{
    /* The ramp's depth runs from -10 to 20 over x = 20 to 81, so it meets the wall at x = 20 + 61 / 3. */
    struct model *model = model_for_lines();
    model_rectangle(model, VEC(5, 5, 0), 90, 90);
    POLYGON(model, {20, 40.2, -10}, {81, 40.2, 20}, {81, 60.2, 20}, {20, 60.2, -10});
    model_finish(model);

    const struct hg_camera camera = pixel_camera(100, 100);
    const struct hg_segments segments = draw_lines(model, &camera).segments;
    ck_assert_uint_eq(segments.count, 4 + 3);
    ck_assert_int_eq(count_on_row(&segments, 40.2, 20, 20 + 61.0 / 3), 1);
}

START_TEST(allowed_misses_do_not_draw_through_a_thin_post)
{
    struct model *model = model_for_lines();
    model_rectangle(model, VEC(20, 40.2, 10), 60, 20);
    model_rectangle(model, VEC(50.3, 10, 0), 1.4, 80);
    model_set(model, "max-misses", "10");
    model_finish(model);

    const struct hg_camera camera = pixel_camera(100, 100);
    const struct hg_segments segments = draw_lines(model, &camera).segments;
    ck_assert_int_eq(count_on_row(&segments, 40.2, 20, 50.3), 1);
    ck_assert_int_eq(count_on_row(&segments, 40.2, 51.7, 80), 1);
}

START_TEST(edges_shorter_than_a_pixel_are_kept_unless_hidden)
{
    struct model *model = model_for_lines();
    model_rectangle(model, VEC(10.1, 10.1, 10), 0.3, 0.3);
    model_rectangle(model, VEC(50.1, 50.1, 10), 0.3, 0.3);
    model_rectangle(model, VEC(40, 40, 0), 20, 20);
    model_finish(model);

    const struct hg_camera camera = pixel_camera(100, 100);
    const struct hg_segments segments = draw_lines(model, &camera).segments;
    ck_assert_uint_eq(segments.count, 4 + 4);
    ck_assert_int_eq(count_on_row(&segments, 10.1, 10.1, 10.4), 1);
}

static struct model *torus_and_bar(void)
{
    struct model *model = model_for_lines();
    model_torus(model, 12);
    model_box(model, VEC(-1.7, -0.2, -0.1), VEC(1.7, 0.1, 0.3));
    model_finish(model);
    return model;
}

static const struct hg_view views[] = {{.eye = {4, 1, 3}, .fov = 45},
                                       {.eye = {-3, -2, 4}, .ortho = 4},
                                       {.eye = {1, -2, 5}, .ortho = 5, .shear = {0.4, 0.3}}};

static bool is_drawn_at(const struct hg_segments *segments, uint32_t edge, struct hg_screen_point point)
{
    for (size_t i = 0; i < segments->count; i++) {
        const struct hg_screen_point *ends = segments->segments[i].ends;
        const double detour = hg_screen_distance(ends[0], point) + hg_screen_distance(point, ends[1]) -
                              hg_screen_distance(ends[0], ends[1]);
        if (segments->edges[i] == edge && detour < 1e-6)
            return true;
    }
    return false;
}

START_TEST(a_point_is_drawn_if_a_ray_from_it_reaches_the_eye)
{
    enum { SAMPLES = 7 };
    struct model *model = torus_and_bar();
    for (size_t run = 0; run < 2 * HG_COUNT(views); run++) {
        const size_t v = run / 2;
        const struct hg_camera camera = camera_of(views[v], 300, 300);
        model->lacks_reference = run % 2;
        const struct line_drawing drawing = draw_lines(model, &camera);

        size_t hidden = 0;
        for (uint32_t i = 0; i < SAMPLES * drawing.edges.count; i++) {
            const struct hg_vec3 *ends = drawing.edges.lines[i / SAMPLES].ends;
            const struct hg_vec3 point = hg_lerp(ends[0], ends[1], (i % SAMPLES + 0.5) / SAMPLES);
            const struct hg_vec3 back = hg_scale(hg_camera_ray(&camera, point), -1);
            const bool visible = cast_ray(&model->scene.mesh, point, back, 1e-7) == HG_NONE;
            const struct hg_screen_point place = hg_camera_project(&camera, point);
            ck_assert_msg(is_drawn_at(&drawing.segments, i / SAMPLES, place) == visible,
                          "view %zu: (%g, %g) should be %s", v, place.x, place.y, visible ? "drawn" : "hidden");
            hidden += !visible;
        }
        ck_assert(hidden > 0 && hidden < SAMPLES * drawing.edges.count);
    }
}

static bool has_segment(const struct hg_segments *segments, const struct hg_segment *wanted)
{
    for (const struct hg_segment *own = segments->segments; own < segments->segments + segments->count; own++)
        if (hg_screen_distance(own->ends[0], wanted->ends[0]) + hg_screen_distance(own->ends[1], wanted->ends[1]) <
            1e-6)
            return true;
    return false;
}

START_TEST(the_reference_scale_changes_no_segment)
{
    struct model *model = torus_and_bar();
    for (size_t v = 0; v < HG_COUNT(views); v++) {
        const struct hg_camera camera = camera_of(views[v], 300, 300);
        struct hg_segments found[HG_COUNT(scales)];
        for (size_t s = 0; s < HG_COUNT(scales); s++) {
            model_set(model, "reference-scale", scales[s]);
            found[s] = draw_lines(model, &camera).segments;
            ck_assert_uint_eq(found[s].count, found[0].count);
            for (size_t i = 0; i < found[s].count; i++)
                ck_assert(has_segment(&found[0], &found[s].segments[i]));
        }
        ck_assert_uint_gt(found[0].count, 24);
    }
}

/* Enough lines to be parted between threads, behind so many layers that the grid is made anew. */
START_TEST(a_thicket_of_faces_hides_what_rays_say)
{
    struct model *model = model_for_lines();
    for (int i = 0; i < 900; i++) {
        const struct hg_vec3 centre = VEC(random_between(-1, 1), random_between(-1, 1), random_between(-1, 1));
        struct hg_vec3 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = hg_add_scaled(centre, VEC(random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)),
                                       i % 30 ? 0.2 : 1);
        model_polygon(model, corners, 3);
    }
    model_set(model, "edges", "boundary");
    model_finish(model);
    model->lacks_reference = true;

    const struct hg_camera camera = camera_of((struct hg_view){.eye = {1, 2, 6}, .fov = 45}, 4000, 4000);
    const struct line_drawing drawing = draw_lines(model, &camera);
    ck_assert_uint_eq(drawing.edges.count, 2700);
    size_t hidden = 0;
    for (uint32_t i = 0; i < drawing.edges.count; i++) {
        const struct hg_vec3 point = hg_lerp(drawing.edges.lines[i].ends[0], drawing.edges.lines[i].ends[1], 0.37);
        const bool visible = cast_ray(&model->scene.mesh, point, hg_sub(camera.view.eye, point), 1e-7) == HG_NONE;
        ck_assert_msg(is_drawn_at(&drawing.segments, i, hg_camera_project(&camera, point)) == visible, "edge %u", i);
        hidden += !visible;
    }
    ck_assert(hidden > 1000 && hidden < 2500);
}

START_TEST(the_reference_image_changes_neither_the_segments_nor_their_order)
{
    struct model *model = torus_and_bar();
    for (size_t v = 0; v < HG_COUNT(views); v++) {
        const struct hg_camera camera = camera_of(views[v], 300, 300);
        model->lacks_reference = false;
        const struct hg_segments traced = draw_lines(model, &camera).segments;
        model->lacks_reference = true;
        const struct hg_segments cut = draw_lines(model, &camera).segments;
        ck_assert_uint_eq(cut.count, traced.count);
        ck_assert_mem_eq(cut.edges, traced.edges, cut.count * sizeof *cut.edges);
        ck_assert_mem_eq(cut.segments, traced.segments, cut.count * sizeof *cut.segments);
    }
}

START_TEST(each_face_is_in_one_meshlet)
{
    const struct hg_mesh *mesh = &torus_and_bar()->scene.mesh;
    const struct hg_meshlets meshlets = hg_meshlets_make(mesh, &test_arena);
    int *counts = HG_NEW(&test_arena, int, mesh->triangle_count);
    for (size_t i = 0; i < meshlets.count; i++)
        for (uint32_t lane = 0; lane < meshlets.items[i].count; lane++)
            counts[meshlets.items[i].faces[lane]]++;
    for (size_t face = 0; face < mesh->triangle_count; face++)
        ck_assert_int_eq(counts[face], 1);
    ck_assert_uint_lt(meshlets.count, mesh->triangle_count / 4);
}

/* Floats cannot tell which side of a face such an eye is on. */
START_TEST(an_eye_that_grazes_a_face_is_on_its_true_side)
{
    struct model *model = model_for_lines();
    model_rectangle(model, VEC(0, 0, 0.3), 1, 1);
    model_rectangle(model, VEC(0, 0, -700), 1, 1);
    model_finish(model);
    const struct hg_mesh *mesh = &model->scene.mesh;
    const struct hg_facing_test test =
        hg_facing_test_make(mesh, hg_scene_facets(&model->scene, &test_arena), &test_arena);
    for (int side = -1; side <= 1; side++) {
        const struct hg_camera camera = camera_of((struct hg_view){.eye = {9, 0, 0.3 + side * 1e-8}, .fov = 40}, 9, 9);
        const int8_t *sides = hg_facing_sides(&test, &camera, &test_arena);
        for (size_t face = 0; face < mesh->triangle_count; face++)
            ck_assert_int_eq(sides[face], hg_mesh_corner(mesh, face, 0).z > 0 ? side : 1);
    }
}

Suite *occlusion_suite(void)
{
    return SUITE("occlusion", segments_end_at_the_occluder_at_any_reference_scale,
                 an_edge_ends_where_it_passes_through_a_face, allowed_misses_do_not_draw_through_a_thin_post,
                 edges_shorter_than_a_pixel_are_kept_unless_hidden, a_point_is_drawn_if_a_ray_from_it_reaches_the_eye,
                 the_reference_scale_changes_no_segment, a_thicket_of_faces_hides_what_rays_say,
                 the_reference_image_changes_neither_the_segments_nor_their_order, each_face_is_in_one_meshlet,
                 an_eye_that_grazes_a_face_is_on_its_true_side);
}
