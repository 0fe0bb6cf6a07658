/* Folding by hand: the circle that a dragged point keeps to, what the pointer takes, and the keys that are written. */
#include "sheets.h"

#include "fold/pose/pose.h"
#include "viewer/edit/flap.h"
#include "viewer/edit/posing.h"

static struct hg_camera camera_at(struct hg_vec3 eye, double ortho)
{
    return camera_of((struct hg_view){.eye = eye, .fov = 40, .ortho = ortho}, 400, 400);
}

static struct hg_vec2 seen_at(const struct hg_camera *camera, struct hg_vec3 point)
{
    struct hg_vec2 place;
    ck_assert(hg_place_of(camera, point, &place));
    return place;
}

/* Moves the pointer along the picture of the circle, 5° at a time, and gives the last angle. */
static double lead(struct hg_swing *swing, const struct hg_camera *camera, int from, int to)
{
    for (int degrees = from; degrees != to;) {
        degrees += to > from ? 5 : -5;
        hg_swing_follow(swing, camera, seen_at(camera, hg_swing_point(swing, degrees * HG_DEGREE)));
    }
    return swing->angle / HG_DEGREE;
}

/* Positive angles lift it toward +z. */
static struct hg_swing swing_about_x(void)
{
    return hg_swing_start((const struct hg_vec3[]){{-1, 0, 0}, {1, 0, 0}}, VEC(0, 1, 0));
}

START_TEST(a_point_follows_the_pointer_from_any_side)
{
    const struct hg_vec3 eyes[] = {{4, 2, 5}, {7, 0, 0}, {-7, 0, 0}, {0, 0, 7}}; /* aslant, end on twice, edge on */
    for (size_t i = 0; i < 2 * HG_COUNT(eyes); i++) {
        const struct hg_camera camera = camera_at(eyes[i / 2], i % 2 ? 4 : 0);
        struct hg_swing swing = swing_about_x();
        ASSERT_NEAR(lead(&swing, &camera, 0, 130), 130, 0.01);
        ASSERT_NEAR(lead(&swing, &camera, 130, 40), 40, 0.01);
    }
}

START_TEST(seen_edge_on_a_flap_lifts_toward_the_eye_and_keeps_to_its_half)
{
    const struct hg_camera behind = camera_at(VEC(0, 0, -7), 4);
    struct hg_swing swing = swing_about_x();
    ASSERT_NEAR(lead(&swing, &behind, 0, 60), -60, 0.01);
    swing.angle = 50 * HG_DEGREE;
    ASSERT_NEAR(lead(&swing, &behind, 50, 120), 120, 0.01);
}

START_TEST(a_pointer_off_the_circle_gets_its_nearest_point_and_a_stop_holds)
{
    const struct hg_camera camera = camera_at(VEC(7, 0, 0), 4);
    struct hg_swing swing = swing_about_x();
    hg_swing_follow(&swing, &camera, seen_at(&camera, VEC(0, 1.5, 1.5)));
    ASSERT_NEAR(swing.angle / HG_DEGREE, 45, 0.01);
    swing.reach[0] = 0;
    ASSERT_NEAR(lead(&swing, &camera, 45, -100), 0, 0.01);
    ASSERT_NEAR(lead(&swing, &camera, 0, 270), 270, 0.01);
}

static struct hg_posed_paper paper_of(const struct model *model)
{
    struct hg_posed_paper paper;
    ASSERT_OK(hg_paper_make(&model->scene, model->scene.mesh.positions, 0, &test_arena, &paper, &test_error));
    return paper;
}

static struct hg_document document;

/* Each line is a kind, a name, a key and a value. */
static struct hg_sheet_keys keys_of(const char *const (*lines)[4], size_t count, bool is_alone)
{
    document = (struct hg_document){.folder = "/"};
    for (size_t i = 0; i < count; i++)
        hg_document_set(&document, (struct hg_section){lines[i][0], lines[i][1]}, lines[i][2], lines[i][3]);
    return (struct hg_sheet_keys){&document, "sheet", is_alone};
}

static void assert_text(const char *expected)
{
    ck_assert_str_eq(hg_document_text(&document, NULL, &test_arena), expected);
}

START_TEST(foldpose_takes_a_dragged_point_to_where_its_swing_says)
{
    static const struct {
        const char *sides;
        double degrees;
    } folds[] = {{"VBB", 180}, {"MBB", -180}, {"FBB", 0}, {"VBB", 70}, {"UBB", 70}, {"VBB", 0}};
    for (uint32_t i = 0; i < 2 * HG_COUNT(folds); i++) {
        struct model *model = single_fold(folds[i / 2].sides, folds[i / 2].degrees);
        const struct hg_posed_paper paper = paper_of(model);
        const uint32_t tip = 2 + i % 2;
        struct hg_flap flap;
        struct hg_posing posing;
        ck_assert(hg_paper_take_flap(&paper, keys_of(NULL, 0, true), 0, i % 2, hg_paper_vertex(&paper, tip), &flap));
        ASSERT_NEAR(flap.swing.reach[0] / HG_DEGREE, fabs(folds[i / 2].degrees) - 180, 1e-6);

        hg_sheet_turn((struct hg_sheet_keys){&document, "sheet", true}, &paper.springs, flap.hinge, 50);
        model_set(model, "hinge", hg_document_get(&document, (struct hg_section){"object", "sheet"}, "hinge"));
        ASSERT_OK(hg_posing_plan(&model->context, &posing, &test_error) && hg_posing_show(&posing, 0, &test_error));
        ASSERT_NEAR(hg_distance(posing.positions[tip], hg_swing_point(&flap.swing, 50 * HG_DEGREE)), 0, 1e-3);
        hg_document_free(&document);
    }
}

START_TEST(a_hinge_that_stops_goes_no_further_than_shut)
{
    struct model *model = single_fold("VBB", 90);
    struct hg_posing posing;
    model_set(model, "hinge", "1-0:-150");
    ASSERT_REFUSED(hg_posing_plan(&model->context, &posing, &test_error), "would pass through");
    model_set(model, "hinges-stop", "yes");
    ASSERT_OK(hg_posing_plan(&model->context, &posing, &test_error) && hg_posing_show(&posing, 0, &test_error));
    ASSERT_NEAR(hg_distance(posing.positions[3], VEC(0, 1, 0)), 0, 1e-3);
}

START_TEST(a_flap_that_is_taken_at_its_stop_can_only_come_back)
{
    for (int way = -1; way <= 1; way += 2) {
        const char *const lines[][4] = {{"scene", "", "hinge", way > 0 ? "1-0:250" : "1-0:-250"}};
        const struct hg_scene *shut = &single_fold("FBB", 180 * way)->scene;
        struct hg_posed_paper paper;
        struct hg_flap flap;
        ASSERT_OK(
            hg_paper_make(shut, single_fold("FBB", 0)->scene.mesh.positions, 0, &test_arena, &paper, &test_error));
        ck_assert(hg_paper_take_flap(&paper, keys_of(lines, 1, true), 0, 1, hg_paper_vertex(&paper, 3), &flap));
        ASSERT_NEAR(flap.degrees, 180 * way, 1e-6);
        ASSERT_NEAR(flap.swing.reach[way > 0], 0, 1e-6);
        hg_document_free(&document);
    }
}

START_TEST(a_face_that_is_not_cut_off_turns_on_its_own_side_of_the_crease)
{
    const struct hg_posed_paper paper = paper_of(birds_foot());
    struct hg_hinge left;
    ASSERT_OK(hg_hinge_find(&paper.springs, &(struct hg_hinge_request){.place = {0, 1}}, &left, &test_error));
    for (uint32_t facet = 0; facet < 4; facet++) {
        const struct hg_hinge hinge = hg_hinge_for_facet(&paper.springs, left.bend, facet, &test_arena);
        ck_assert(hinge.bend == left.bend && hinge.hand == (facet >= 2));
    }
}

START_TEST(only_a_crease_that_is_in_sight_is_picked)
{
    struct model *sheet = single_fold("FBB", 0);
    struct model *covered = model_new();
    for (size_t i = 0; i < 2; i++)
        POLYGON(covered, hg_mesh_corner(&sheet->scene.mesh, i, 0), hg_mesh_corner(&sheet->scene.mesh, i, 1),
                hg_mesh_corner(&sheet->scene.mesh, i, 2));
    POLYGON(covered, {0, -1, 1}, {2, 0, 1}, {0, 1, 1});
    model_finish(covered);

    const struct hg_camera camera = camera_at(VEC(0, 0, 7), 4);
    const struct hg_face_buffer faces = draw_faces(covered, &camera, false);
    const struct hg_sight sight = {&camera, &faces.runs};
    const struct hg_posed_paper paper = paper_of(sheet);
    ck_assert(covered->scene.mesh.polygons[2] == 2);
    sheet->scene.mesh.polygons = covered->scene.mesh.polygons;
    ck_assert_uint_eq(hg_paper_pick_crease(&paper, sight, (struct hg_vec2){150, 205}, &(double){8}), 0);
    ck_assert_uint_eq(hg_paper_pick_crease(&paper, sight, (struct hg_vec2){150, 215}, &(double){8}), HG_NONE);
    ck_assert_uint_eq(hg_paper_pick_crease(&paper, sight, (struct hg_vec2){250, 205}, &(double){8}), HG_NONE);
}

START_TEST(a_hinge_is_changed_where_it_is_written_and_a_new_one_comes_last)
{
    const char *const lines[][4] = {{"model", "sheet", "hinge", "0,0.5:10:80"}, {"model", "other", "hinge", "1-0:5"}};
    const struct hg_sheet_keys keys = keys_of(lines, HG_COUNT(lines), false);
    const struct hg_posed_paper paper = paper_of(single_fold("FBB", 0));
    ASSERT_NEAR(hg_sheet_angle(keys, &paper.springs, (struct hg_hinge){0, 0}), 10, 1e-9);
    hg_sheet_turn(keys, &paper.springs, (struct hg_hinge){0, 0}, 33.333);
    hg_sheet_turn(keys, &paper.springs, (struct hg_hinge){0, 1}, 7);
    hg_sheet_turn(keys, &paper.springs, (struct hg_hinge){0, 1}, -20);
    assert_text("[model sheet]\nhinge = 0,0.5:33.3:80\n\n[model other]\nhinge = 1-0:5\n\n"
                "[object sheet]\nhinges-stop = yes\nhinge = 1-0:-20\n");

    ck_assert_uint_eq(hg_sheet_hinges(keys, &test_arena).count, 2);
    hg_sheet_remove_hinge(keys, hg_sheet_hinges(keys, &test_arena).items);
    hg_sheet_turn(keys, &paper.springs, (struct hg_hinge){0, 1}, 0.01);
    assert_text("[model sheet]\n\n[model other]\nhinge = 1-0:5\n\n");
    hg_document_free(&document);
}

START_TEST(a_key_for_all_sheets_is_changed_only_if_there_is_no_other)
{
    const char *const lines[][4] = {{"scene", "", "open", "10"}};
    for (int is_alone = 0; is_alone < 2; is_alone++) {
        const struct hg_sheet_keys keys = keys_of(lines, 1, is_alone);
        ASSERT_NEAR(hg_sheet_number(keys, "open"), 10, 1e-9);
        hg_sheet_open(keys, 25);
        ASSERT_NEAR(hg_sheet_number(keys, "open"), 25, 1e-9);
        assert_text(is_alone ? "[scene]\nopen = 25\n" : "[scene]\nopen = 10\n\n[object sheet]\nopen = 25\n");
        hg_document_free(&document);
    }
}

START_TEST(the_state_is_that_of_the_section_which_reads_the_sheet)
{
    const char *const lines[][4] = {
        {"input", "", "file", "/sheet.cp"}, {"input", "", "mirror", "yes"}, {"model", "", "file", "/other.cp"}};
    struct hg_sheet_keys keys = keys_of(lines, HG_COUNT(lines), false);
    const struct hg_bignum many = hg_reported_states("{\"states\": \"123456789012345678901234567\"}", &test_arena);
    hg_sheet_set_state(keys, many);
    assert_text("[input]\nfile = /sheet.cp\nmirror = yes\nstate = 123456789012345678901234567\n\n"
                "[model]\nfile = /other.cp\n");
    ck_assert_int_eq(hg_bignum_compare(hg_sheet_state(keys, &test_arena), many), 0);

    const struct hg_process reader = hg_sheet_reader(keys, "--count", &test_arena);
    ck_assert_uint_eq(reader.words.count, 4);
    ck_assert_str_eq(reader.words.items[1], "--mirror=yes");
    keys.object = "other";
    ck_assert_uint_eq(hg_sheet_state(keys, &test_arena).count, 0);
    keys.object = "placed/sheet";
    ck_assert_uint_eq(hg_sheet_reader(keys, "--count", &test_arena).words.count, 0);
    hg_document_free(&document);
}

Suite *flaps_suite(void)
{
    return SUITE("flaps", a_point_follows_the_pointer_from_any_side,
                 seen_edge_on_a_flap_lifts_toward_the_eye_and_keeps_to_its_half,
                 a_pointer_off_the_circle_gets_its_nearest_point_and_a_stop_holds,
                 foldpose_takes_a_dragged_point_to_where_its_swing_says, a_hinge_that_stops_goes_no_further_than_shut,
                 a_flap_that_is_taken_at_its_stop_can_only_come_back,
                 a_face_that_is_not_cut_off_turns_on_its_own_side_of_the_crease,
                 only_a_crease_that_is_in_sight_is_picked,
                 a_hinge_is_changed_where_it_is_written_and_a_new_one_comes_last,
                 a_key_for_all_sheets_is_changed_only_if_there_is_no_other,
                 the_state_is_that_of_the_section_which_reads_the_sheet);
}
