/* Posing: sheets whose motion is known in closed form. */
#include "sheets.h"

#include "fold/pose/pose.h"

#include <stdlib.h>

static struct hg_posing posed(struct model *model, const char *option, const char *value, uint32_t frame)
{
    struct hg_posing posing;
    model_set(model, option, value);
    ASSERT_OK(hg_posing_plan(&model->context, &posing, &test_error));
    ASSERT_OK(hg_posing_show(&posing, frame, &test_error));
    return posing;
}

/* In degrees, about the crease from a to b, with c to its left and d to its right. A valley is positive. */
static double fold_angle(const struct hg_vec3 *at, int a, int b, int c, int d)
{
    const struct hg_vec3 left = hg_normalize(hg_triangle_normal(at[a], at[b], at[c]));
    const struct hg_vec3 right = hg_normalize(hg_triangle_normal(at[b], at[a], at[d]));
    return copysign(2 * asin(fmin(hg_distance(left, right) / 2, 1)), hg_dot(left, hg_sub(at[d], at[a]))) / HG_DEGREE;
}

START_TEST(a_single_fold_opens_by_the_angle_to_its_own_side)
{
    static const char *const angles[] = {"0.5", "10", "47.3", "90", "171", "180"};
    for (size_t i = 0; i < HG_COUNT(angles); i++) {
        const double left = 180 - strtod(angles[i], NULL);
        const struct hg_posing valley = posed(single_fold("VBB", 180), "open", angles[i], 0);
        ASSERT_NEAR(fold_angle(valley.positions, 0, 1, 2, 3), left, 1e-4);
        ASSERT_NEAR(valley.strain, 0, 1e-8);
        ASSERT_NEAR(fold_angle(posed(single_fold("MBB", 180), "open", angles[i], 0).positions, 0, 1, 2, 3), -left,
                    1e-4);
    }
}

START_TEST(the_sheet_stays_where_it_was)
{
    /* The corners weigh 2, 2, 1 and 1, so the centroid stays at y = 1/3 as the two tips come back to cos 30°. */
    const struct hg_vec3 *at = posed(single_fold("VBB", 180), "open", "60", 0).positions;
    const double crease = (1 - sqrt(0.75)) / 3;
    ASSERT_NEAR(hg_distance(at[0], VEC(-1, crease, 0)), 0, 1e-6);
    ASSERT_NEAR(hg_distance(at[2], VEC(0, crease + sqrt(0.75), -0.5)), 0, 1e-6);
    ASSERT_NEAR(hg_distance(at[3], VEC(0, crease + sqrt(0.75), 0.5)), 0, 1e-6);
}

START_TEST(a_fold_that_is_not_shut_opens_no_further_than_flat)
{
    ASSERT_NEAR(fold_angle(posed(single_fold("MBB", -70), "open", "30", 0).positions, 0, 1, 2, 3), -40, 1e-4);
    ASSERT_NEAR(fold_angle(posed(single_fold("UBB", 70), "open", "100", 0).positions, 0, 1, 2, 3), 0, 1e-4);
}

START_TEST(a_vertex_of_four_creases_follows_its_closed_form)
{
    /* Opposite creases fold alike, and tan(spine / 2) = cos 60° tan(toe / 2). */
    static const char *const angles[] = {"10", "40", "90", "150"};
    for (size_t i = 0; i < HG_COUNT(angles); i++) {
        const struct hg_posing posing = posed(birds_foot(), "open", angles[i], 0);
        const double spine = fold_angle(posing.positions, 0, 3, 4, 2);
        const double toe = fold_angle(posing.positions, 0, 2, 3, 1);
        ASSERT_NEAR(spine, 2 * atan(0.5 * tan(toe * HG_DEGREE / 2)) / HG_DEGREE, 0.1);
        ASSERT_NEAR(fold_angle(posing.positions, 0, 1, 2, 4), -spine, 0.1);
        ASSERT_NEAR(fold_angle(posing.positions, 0, 4, 1, 3), toe, 0.1);
        ASSERT_NEAR(hypot(180 - spine, 180 - toe) / sqrt(2), strtod(angles[i], NULL), 0.2);
        ASSERT_NEAR(posing.strain, 0, 1e-3);
    }
}

START_TEST(a_hinge_turns_the_side_that_is_named)
{
    const struct hg_vec3 *at = posed(single_fold("VBB", 180), "hinge", "1-0:90", 0).positions;
    ASSERT_NEAR(hg_distance(at[2], VEC(0, 1, 0)) + hg_distance(at[3], VEC(0, 0, 1)), 0, 1e-6);
    at = posed(single_fold("VBB", 180), "hinge", "0-1:90", 0).positions;
    ASSERT_NEAR(hg_distance(at[2], VEC(0, 0, -1)) + hg_distance(at[3], VEC(0, 1, 0)), 0, 1e-6);
    at = posed(single_fold("FBB", 0), "hinge", "0.1,-0.5:30", 0).positions;
    ASSERT_NEAR(hg_distance(at[2], VEC(0, 1, 0)) + hg_distance(at[3], VEC(0, -sqrt(0.75), 0.5)), 0, 1e-6);
}

START_TEST(neighbours_follow_a_hinge)
{
    /* tan 45° = cos 60° tan(toe / 2), so the toes are folded by 2 atan 2. */
    const struct hg_vec3 *at = posed(birds_foot(), "hinge", "0-3:90", 0).positions;
    ASSERT_NEAR(fold_angle(at, 0, 3, 4, 2), 90, 0.3);
    ASSERT_NEAR(fold_angle(at, 0, 2, 3, 1), 126.87, 0.5);
    ASSERT_NEAR(hg_distance(at[2], VEC(0.5, sqrt(0.75), 0)), 0, 1e-3);
}

START_TEST(an_animation_adds_its_hinges_to_its_opening)
{
    struct model *model = single_fold("VBB", 180);
    model_set(model, "open-to", "80");
    model_set(model, "pose-frames", "5");
    ASSERT_NEAR(fold_angle(posed(model, "hinge", "1-0:10:50", 1).positions, 0, 1, 2, 3), 180 - 20 - 20, 1e-3);
    ASSERT_NEAR(fold_angle(posed(model, "open", "0", 9).positions, 0, 1, 2, 3), 180 - 80 - 50, 1e-3);
}

START_TEST(terms_have_the_slopes_of_their_excesses)
{
    const struct model *model = birds_foot();
    const struct hg_buckets paper = hg_paper_triangles(&model->scene, &test_arena);
    struct hg_springs springs;
    ASSERT_OK(hg_springs_make(&model->scene, hg_buckets_get(&paper, 0), &test_arena, &springs, &test_error));
    struct hg_forces forces = hg_forces_make(&springs, &test_arena);
    hg_forces_set(&forces, springs.rest,
                  &(struct hg_load){.aims = hg_posture_of(&springs, springs.rest, &test_arena).aims});
    struct hg_contact contact = {{2, 0, 1, 0, 4, 1}, {0.5, 0.3, 0.2, -0.1, -0.6, -0.3}, {0, 0.6, 0.8}, .margin = 9};
    forces.contacts = (struct hg_contact_list){&contact, .count = 1};

    struct hg_vec3 shape[5];
    struct hg_vec3 nudges[5];
    struct hg_vec3 nudged[5];
    for (int i = 0; i < 5; i++) {
        shape[i] = hg_add(springs.rest[i], VEC(random_between(0, 0.1), random_between(0, 0.1), random_between(0, 0.2)));
        nudges[i] = VEC(random_between(-1e-9, 1e-9), random_between(-1e-9, 1e-9), random_between(-1e-9, 1e-9));
        nudged[i] = hg_add(shape[i], nudges[i]);
    }

    const size_t count = hg_forces_count(&forces);
    double *before = HG_NEW(&test_arena, double, count);
    double *after = HG_NEW(&test_arena, double, count);
    struct hg_term *terms = HG_NEW(&test_arena, struct hg_term, count);
    hg_forces_measure(&forces, nudged, after);
    hg_forces_measure(&forces, shape, before);
    hg_forces_linearise(&forces, shape, before, terms);
    ck_assert_int_eq(terms[count - 1].count, 6);
    for (size_t i = 0; i < count; i++) {
        double change = 0;
        for (int k = 0; k < terms[i].count; k++)
            change += hg_dot(terms[i].slopes[k], nudges[terms[i].vertices[k]]);
        ASSERT_NEAR(change, terms[i].count ? after[i] - before[i] : 0, 1e-10);
        ck_assert(terms[i].count || before[i] >= 0);
    }

    for (int i = 0; i < 5; i++)
        shape[i] = hg_scale(springs.rest[i], 0.97);
    ASSERT_NEAR(hg_springs_strain(&springs, shape), 0.03, 1e-12);
}

Suite *pose_suite(void)
{
    return SUITE("pose", a_single_fold_opens_by_the_angle_to_its_own_side, the_sheet_stays_where_it_was,
                 a_fold_that_is_not_shut_opens_no_further_than_flat, a_vertex_of_four_creases_follows_its_closed_form,
                 a_hinge_turns_the_side_that_is_named, neighbours_follow_a_hinge,
                 an_animation_adds_its_hinges_to_its_opening, terms_have_the_slopes_of_their_excesses);
}
