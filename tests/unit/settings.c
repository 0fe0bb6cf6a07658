/* Which of several values for an option wins, and what objects' textures are anchored to. */
#include "scene/anchor.h"
#include "support.h"

struct sample {
    int each, whole;
};

#define HG_SETTINGS struct sample
static const struct hg_option table[] = {
    {HG_OPTION("seed", integer, each, "1"), .most = 9, .per_object = true},
    {HG_OPTION("turntable", integer, whole, "1"), .most = 9},
    {0},
};
#undef HG_SETTINGS

static struct model *two_objects(void)
{
    struct model *model = model_new();
    model_box(model, VEC(0, 0, 0), VEC(2, 4, 4));
    model->object = "second";
    model_box(model, VEC(5, 0, 0), VEC(6, 1, 1));
    return model;
}

static const struct sample *resolve(struct model *model)
{
    ASSERT_OK(hg_builder_finish(&model->builder, &model->scene, &test_error));
    return hg_settings_for_objects(&model->context, table, sizeof(struct sample), &test_error);
}

START_TEST(preset_then_scene_then_command_line_then_object)
{
    struct model *model = two_objects();
    ck_assert_int_eq(resolve(model)[0].each, 1);

    model_set_for(model, 1, "seed", "4");
    model_set_for(model, HG_NONE, "seed", "2");
    ck_assert_int_eq(resolve(model)[0].each, 2);
    ck_assert_int_eq(resolve(model)[1].each, 4);

    model_set(model, "seed", "3");
    ck_assert_int_eq(resolve(model)[0].each, 3);
    ck_assert_int_eq(resolve(model)[1].each, 4);
}

START_TEST(the_later_of_two_equals_wins)
{
    struct model *model = two_objects();
    model_set_for(model, 0, "seed", "5");
    model_set_for(model, 0, "seed", "4");
    model_set(model, "seed", "7");
    model_set(model, "seed", "6");
    ck_assert_int_eq(resolve(model)[0].each, 4);
    ck_assert_int_eq(resolve(model)[1].each, 6);
}

START_TEST(an_object_cannot_set_what_is_for_the_whole_scene)
{
    struct model *model = two_objects();
    model_set_for(model, HG_NONE, "turntable", "2");
    model_set_for(model, 1, "turntable", "5");
    ck_assert_int_eq(resolve(model)[1].whole, 2);
}

START_TEST(a_bad_value_fails_only_the_stage_that_takes_it)
{
    struct model *model = two_objects();
    model_set_for(model, 1, "crease", "sharp");
    ck_assert_ptr_nonnull(resolve(model));

    model_set_for(model, 1, "seed", "many");
    ASSERT_REFUSED(resolve(model) != NULL, "setting 'seed'");
}

START_TEST(an_anchor_is_the_middle_of_the_box_unless_it_is_given)
{
    struct model *model = two_objects();
    model_set_for(model, 1, "centre", "5,0,0");
    model_finish(model);
    const struct hg_anchor *anchors = hg_anchors_make(&model->context, &test_error);
    ASSERT_OK(anchors != NULL);

    ASSERT_NEAR(hg_distance(anchors[0].centre, VEC(1, 2, 2)), 0, 1e-12);
    ASSERT_NEAR(anchors[0].radius, 3, 1e-12); /* the root of 1 + 4 + 4 */
    ASSERT_NEAR(hg_distance(anchors[1].centre, VEC(5, 0, 0)), 0, 1e-12);
    ASSERT_NEAR(anchors[1].radius, sqrt(3), 1e-12);
    ck_assert_uint_ne(anchors[0].seed, anchors[1].seed);
}

Suite *settings_suite(void)
{
    return SUITE("settings", preset_then_scene_then_command_line_then_object, the_later_of_two_equals_wins,
                 an_object_cannot_set_what_is_for_the_whole_scene, a_bad_value_fails_only_the_stage_that_takes_it,
                 an_anchor_is_the_middle_of_the_box_unless_it_is_given);
}
