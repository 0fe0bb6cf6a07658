/* From loose lines to a sheet: the planar graph, its faces, holes and cuts, and the sheet of a folded shape. */
#include "support.h"

#include "fold/pattern/assemble.h"
#include "fold/pattern/planar.h"
#include "fold/pattern/segment_index.h"
#include "fold/pattern/tracing.h"
#include "fold/pattern/unfold.h"

static void draw(struct hg_diagram *drawing, enum hg_assignment assignment, double x0, double y0, double x1, double y1)
{
    hg_diagram_draw(drawing, (struct hg_vec2){x0, y0}, (struct hg_vec2){x1, y1}, assignment);
}

static void draw_square(struct hg_diagram *drawing, enum hg_assignment assignment, double x, double y, double side)
{
    draw(drawing, assignment, x, y, x + side, y);
    draw(drawing, assignment, x + side, y, x + side, y + side);
    draw(drawing, assignment, x + side, y + side, x, y + side);
    draw(drawing, assignment, x, y + side, x, y);
}

static struct hg_diagram square_sheet(double side)
{
    struct hg_diagram drawing = {.arena = &test_arena};
    draw_square(&drawing, HG_BORDER, 0, 0, side);
    return drawing;
}

/* Checks all that a pattern promises, and returns its area. */
static double checked_area(const struct hg_pattern *pattern)
{
    double total = 0;
    for (uint32_t face = 0; face < pattern->face_count; face++) {
        double area = 0;
        for (uint32_t c = pattern->offsets[face]; c < pattern->offsets[face + 1]; c++) {
            const uint32_t from = pattern->corners[c];
            const uint32_t to = pattern->corners[hg_pattern_next(pattern, face, c)];
            const struct hg_crease crease = pattern->creases[pattern->sides[c]];
            const int side = crease.ends[0] == from ? 0 : 1;
            ck_assert(crease.ends[side] == from && crease.ends[1 - side] == to && crease.faces[side] == face);
            for (uint32_t other = pattern->offsets[face]; other < c; other++)
                ck_assert(hg_distance2(pattern->points[pattern->corners[other]], pattern->points[from]) > 0);
            area += hg_cross2(pattern->points[from], pattern->points[to]) / 2;
        }
        ck_assert(area > 0);
        total += area;
    }
    return total;
}

static struct hg_pattern sheet_of(const struct hg_diagram *drawing, double tolerance)
{
    struct hg_diagram graph;
    struct hg_origami origami;
    ASSERT_OK(hg_planar_graph(drawing, tolerance, &graph, &(struct hg_progress){&test_error, .next_report = INFINITY}));
    ASSERT_OK(hg_trace_faces(&graph, &(struct hg_fault_list){0}, &test_error));
    ASSERT_OK(hg_assemble(&graph, &origami, &test_error));
    checked_area(&origami.pattern);
    return origami.pattern;
}

static size_t count_creases(const struct hg_pattern *pattern, enum hg_assignment assignment)
{
    size_t count = 0;
    for (size_t i = 0; i < pattern->crease_count; i++)
        count += pattern->creases[i].assignment == assignment;
    return count;
}

START_TEST(the_tree_finds_all_that_trying_each_finds)
{
    struct hg_stretch stretches[200];
    for (size_t i = 0; i < HG_COUNT(stretches); i++) {
        const struct hg_vec2 from = {random_between(0, 10), random_between(0, 10)};
        stretches[i] = (struct hg_stretch){from, {from.x + random_between(-1, 1), from.y + random_between(-1, 1)}};
    }
    struct hg_nearby nearby = hg_nearby_build(stretches, HG_COUNT(stretches), &test_arena);
    for (int trial = 0; trial < 50; trial++) {
        const struct hg_vec2 point = {random_between(0, 10), random_between(0, 10)};
        bool found[HG_COUNT(stretches)] = {0};
        hg_nearby_find(&nearby, (struct hg_stretch){point, point}, 0.5);
        ck_assert_uint_lt(nearby.found.count, 30);
        for (size_t k = 0; k < nearby.found.count; k++)
            found[nearby.found.items[k]] = true;
        for (size_t i = 0; i < HG_COUNT(stretches); i++)
            ck_assert(found[i] || hg_distance_to_segment(point, stretches[i].from, stretches[i].to) > 0.5);
    }
}
END_TEST

START_TEST(crossings_split_and_a_fold_wins_over_a_flat_line)
{
    struct hg_diagram drawing = square_sheet(4);
    draw(&drawing, HG_MOUNTAIN, 0, 2, 3, 2);
    draw(&drawing, HG_MOUNTAIN, 4, 2, 1, 2);
    draw(&drawing, HG_FLAT, 0, 2, 4, 2);
    draw(&drawing, HG_FLAT, 2, 0, 2, 4);
    draw(&drawing, HG_FLAT, 0, 0, 1, 1);
    const struct hg_pattern pattern = sheet_of(&drawing, NAN);
    ck_assert_uint_eq(pattern.face_count, 4);
    ck_assert_uint_eq(count_creases(&pattern, HG_MOUNTAIN), 4);
    ck_assert_uint_eq(count_creases(&pattern, HG_FLAT), 2);
}
END_TEST

START_TEST(the_tolerance_follows_the_noise)
{
    for (int digits = 3; digits < 14; digits++) {
        const double noise = pow(10, -digits);
        struct hg_diagram drawing = square_sheet(1);
        draw(&drawing, HG_MOUNTAIN, 0, 0, 1, 1);
        draw(&drawing, HG_MOUNTAIN, 0, 1, 1, 0);
        draw(&drawing, HG_VALLEY, 0, 0.5, 1, 0.5);
        for (size_t i = 0; i < drawing.points.count; i++)
            drawing.points.items[i] = hg_add2(drawing.points.items[i], (struct hg_vec2){random_between(-noise, noise),
                                                                                        random_between(-noise, noise)});
        const struct hg_pattern pattern = sheet_of(&drawing, NAN);
        ck_assert_uint_eq(pattern.face_count, 6);
        ck_assert_uint_eq(pattern.vertex_count, 7);
    }
}
END_TEST

START_TEST(a_narrow_pleat_stays_unless_the_tolerance_spans_it)
{
    struct hg_diagram drawing = square_sheet(1);
    draw(&drawing, HG_MOUNTAIN, 0.5, 0, 0.5, 1);
    draw(&drawing, HG_VALLEY, 0.501, 0, 0.501, 1);
    ck_assert_uint_eq(sheet_of(&drawing, NAN).face_count, 3);
    ck_assert_uint_eq(sheet_of(&drawing, 0.002).face_count, 2);
}
END_TEST

START_TEST(holes_and_islands_leave_simple_faces)
{
    struct hg_diagram drawing = square_sheet(20);
    draw_square(&drawing, HG_BORDER, 2, 2, 6);
    draw_square(&drawing, HG_BORDER, 4, 4, 2); /* paper within the hole */
    draw_square(&drawing, HG_BORDER, 8, 8, 3); /* a hole that touches the first */
    draw_square(&drawing, HG_FLAT, 14, 2, 3);
    draw_square(&drawing, HG_BORDER, 30, 0, 5);
    draw(&drawing, HG_CUT, 3, 15, 9, 15);
    const struct hg_pattern pattern = sheet_of(&drawing, NAN);
    ASSERT_NEAR(checked_area(&pattern), 400 - 36 + 4 - 9 + 25, 1e-9);
    ck_assert_uint_gt(count_creases(&pattern, HG_JOIN), 0);
}
END_TEST

START_TEST(random_lines_and_holes_cover_the_sheet_once)
{
    for (int trial = 0; trial < 40; trial++) {
        struct hg_diagram drawing = square_sheet(16);
        double area = 256;
        for (int cell = 0; cell < 16; cell++)
            if (random_between(0, 1) < 0.3) {
                draw_square(&drawing, HG_BORDER, 1 + (cell & 3) * 4, 1 + (cell >> 2) * 4, 2);
                area -= 4;
            }
        for (int i = 0; i < 8; i++)
            draw(&drawing, HG_FLAT, floor(random_between(0, 17)), floor(random_between(0, 17)),
                 floor(random_between(0, 17)), floor(random_between(0, 17)));
        const struct hg_pattern pattern = sheet_of(&drawing, 1e-9);
        ASSERT_NEAR(checked_area(&pattern), area, 1e-6);
    }
}
END_TEST

START_TEST(the_sides_of_a_cut_have_their_own_vertices)
{
    struct hg_diagram drawing = square_sheet(2);
    draw(&drawing, HG_CUT, 1, 0, 1, 1);
    draw(&drawing, HG_FLAT, 1, 1, 1, 2);
    const struct hg_pattern pattern = sheet_of(&drawing, NAN);
    ck_assert_uint_eq(pattern.vertex_count, 4 + 3 + 1);
    ck_assert_uint_eq(count_creases(&pattern, HG_CUT), 2);
}
END_TEST

START_TEST(a_mirror_image_is_a_pattern_too)
{
    struct hg_diagram drawing = square_sheet(2);
    draw(&drawing, HG_VALLEY, 0, 1, 1, 2);
    struct hg_origami origami = {.pattern = sheet_of(&drawing, NAN)};
    origami.positions = HG_NEW(&test_arena, struct hg_vec3, origami.pattern.vertex_count);
    ASSERT_OK(hg_origami_mirror(&origami, &test_arena, &test_error));
    ASSERT_NEAR(checked_area(&origami.pattern), 4, 1e-12);
    ASSERT_NEAR(hg_points_bounds(origami.pattern.points, origami.pattern.vertex_count).low.x, -2, 1e-12);
}
END_TEST

START_TEST(a_cube_unfolds_along_seven_cuts)
{
    static const uint32_t faces[6][4] = {{0, 1, 3, 2}, {5, 7, 6, 4}, {0, 4, 5, 1},
                                         {2, 3, 7, 6}, {4, 6, 2, 0}, {1, 5, 7, 3}};
    struct hg_diagram cube = {.arena = &test_arena};
    for (int v = 0; v < 8; v++)
        HG_PUSH(&test_arena, &cube.positions, VEC(v >> 2, v >> 1 & 1, v & 1));
    for (int face = 0; face < 6; face++) {
        for (int k = 0; k < 4; k++)
            HG_PUSH(&test_arena, &cube.corners, faces[face][k]);
        ck_assert(hg_diagram_close_face(&cube));
    }

    struct hg_origami origami;
    ASSERT_OK(hg_unfold(&cube, &test_error) && hg_assemble(&cube, &origami, &test_error));
    ASSERT_NEAR(checked_area(&origami.pattern), 6, 1e-9);
    ck_assert_uint_eq(count_creases(&origami.pattern, HG_CUT), 14);
    ck_assert_uint_eq(origami.pattern.vertex_count, 14);
}
END_TEST

Suite *planar_suite(void)
{
    return SUITE("planar", the_tree_finds_all_that_trying_each_finds, crossings_split_and_a_fold_wins_over_a_flat_line,
                 the_tolerance_follows_the_noise, a_narrow_pleat_stays_unless_the_tolerance_spans_it,
                 holes_and_islands_leave_simple_faces, random_lines_and_holes_cover_the_sheet_once,
                 the_sides_of_a_cut_have_their_own_vertices, a_mirror_image_is_a_pattern_too,
                 a_cube_unfolds_along_seven_cuts);
}
