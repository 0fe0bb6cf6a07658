/* Option parsing, and the rules that every stage's tables must keep. */
#include "support.h"

#include "paint/ink.h"
#include "stages/planner/user_stages.h"

struct sample {
    bool flag;
    int count, choice;
    int size[2], range[2];
    unsigned set;
    double number;
    struct hg_vec3 vector;
    struct hg_ink ink;
};

#define HG_SETTINGS struct sample
static const struct hg_option table[] = {
    {HG_OPTION("flag", flag, flag, "yes")},
    {HG_OPTION("count", integer, count, "3"), .least = 1, .most = 9},
    {HG_OPTION("number", number, number, NULL), .least = -1, .most = 1},
    {HG_OPTION("vector", vector, vector, NULL)},
    {HG_OPTION("size", size, size, NULL), .least = 1, .most = 1000},
    {HG_OPTION("range", range, range, NULL), .most = 1000},
    {HG_OPTION("choice", choice, choice, "plum"), .choices = HG_CHOICES("pine", "bamboo", "plum")},
    {HG_OPTION("set", set, set, "pine"), .choices = HG_CHOICES("pine", "bamboo", "plum")},
    {HG_OPTION("ink", ink, ink, NULL)},
    {0},
};
#undef HG_SETTINGS

static bool apply(const char *name, const char *text, struct sample *sample)
{
    return hg_option_apply(hg_option_find(table, name), text, sample, &test_error);
}

static struct sample parse(const char *name, const char *text)
{
    struct sample sample = {0};
    hg_options_reset(table, &sample);
    ASSERT_OK(apply(name, text, &sample));
    return sample;
}

START_TEST(a_reset_gives_presets_and_leaves_the_rest_unset)
{
    struct sample sample = {0};
    hg_options_reset(table, &sample);
    ck_assert(sample.flag);
    ck_assert_int_eq(sample.count, 3);
    ck_assert_int_eq(sample.choice, 2);
    ck_assert(!hg_given(sample.number) && !hg_given(sample.vector.z));
}

START_TEST(numbers_are_parsed_up_to_their_limits)
{
    ck_assert_int_eq(parse("count", "9").count, 9);
    ck_assert_double_eq(parse("number", " -1 ").number, -1);
    ck_assert_double_eq(hg_distance(parse("vector", "1, -2.5 3e2").vector, VEC(1, -2.5, 300)), 0);

    const struct sample sized = parse("size", "640x480");
    const struct sample ranged = parse("range", "10:19");
    const struct sample single = parse("range", "7");
    ck_assert(sized.size[0] == 640 && sized.size[1] == 480);
    ck_assert(ranged.range[0] == 10 && ranged.range[1] == 19);
    ck_assert(single.range[0] == 7 && single.range[1] == 7);
}

START_TEST(words_are_parsed_in_any_case)
{
    ck_assert(!parse("flag", "Off").flag);
    ck_assert_int_eq(parse("choice", "BAMBOO").choice, 1);
    ck_assert_uint_eq(parse("set", "plum, bamboo").set, 4 | 2);
    ck_assert_uint_eq(parse("set", "none").set, 0);
}

START_TEST(an_ink_has_a_colour_and_a_strength)
{
    /* #f30 is #ff3300, and 0x33 / 0xff = 0.2. */
    const struct hg_ink ink = parse("ink", "#f30 40%").ink;
    ck_assert_int_eq(ink.kind, HG_INK_COLOUR);
    ASSERT_AT(ink.colour, 1, 0.2);
    ASSERT_NEAR(ink.colour.z, 0, 1e-6);
    ASSERT_NEAR(ink.strength, 0.4, 1e-6);
    ck_assert_int_eq(parse("ink", "none").ink.kind, HG_INK_NONE);
}

START_TEST(a_bad_value_is_refused_with_its_cause)
{
    static const char *const cases[][3] = {
        {"flag", "maybe", "neither yes nor no"},
        {"count", "2.5", "whole number"},
        {"count", "10", "1 to 9"},
        {"count", "0", "1 to 9"},
        {"number", "", "not a number"},
        {"number", "nan", "not a number"},
        {"number", "0.5x", "not a number"},
        {"vector", "1,2", "3 numbers"},
        {"vector", "1,2,3,4", "3 numbers"},
        {"vector", "1-2-3", "3 numbers"},
        {"vector", "1,2,1e31", "too large"},
        {"size", "640", "not a size"},
        {"range", "5:4", "backwards"},
        {"choice", "bambo", "did you mean bamboo"},
        {"set", "pine,willow", "pine, bamboo, plum"},
        {"set", "", "empty"},
        {"ink", "indgo 40%", "did you mean indigo"},
        {"ink", "turquoise", "use soot, grey"},
        {"ink", "#12345", "not a colour"},
        {"ink", "indigo 40", "strength"},
    };
    for (size_t i = 0; i < HG_COUNT(cases); i++)
        ASSERT_REFUSED(apply(cases[i][0], cases[i][1], &(struct sample){0}), cases[i][2]);
}

struct option_list {
    const struct hg_option **items;
    size_t count;
    size_t capacity;
};

static void add_tables(struct option_list *list, const struct hg_option *const *tables)
{
    for (; *tables; tables++)
        for (const struct hg_option *option = *tables; option->name; option++)
            HG_PUSH(&test_arena, list, option);
}

/* An option is listed once for each stage that takes it. */
static struct option_list all_options(void)
{
    struct option_list list = {0};
    struct hg_program programs[HG_STAGE_COUNT + 1];
    hg_list_stage_programs(programs);
    for (const struct hg_program *program = programs; program->name; program++)
        add_tables(&list, program->options);
    add_tables(&list, HG_TABLES(hg_style_options, hg_user_stage_options));
    ck_assert_uint_gt(list.count, 50);
    return list;
}

START_TEST(every_preset_parses_and_every_option_has_help)
{
    const struct option_list list = all_options();
    for (size_t i = 0; i < list.count; i++) {
        const struct hg_option *option = list.items[i];
        ck_assert_msg(!option->preset || hg_option_check(option, option->preset, &test_error), "--%s: %s", option->name,
                      test_error.message);
        ck_assert_msg(option->help && *option->help, "--%s has no help", option->name);
    }
}

START_TEST(no_name_or_letter_stands_for_two_options)
{
    /* hanga hands an option to every stage that has its name. */
    const struct option_list list = all_options();
    for (size_t i = 0; i < list.count; i++) {
        for (size_t j = 0; j < i; j++) {
            const struct hg_option *a = list.items[i];
            const struct hg_option *b = list.items[j];
            if (a != b && (strcmp(a->name, b->name) == 0 || (a->letter && a->letter == b->letter)))
                ck_abort_msg("--%s clashes with --%s", a->name, b->name);
        }
    }
}

START_TEST(a_scene_can_set_every_option_that_is_per_object)
{
    const struct option_list list = all_options();
    for (size_t i = 0; i < list.count; i++)
        ck_assert_msg(!list.items[i]->per_object || hg_scene_option(list.items[i]->name) == list.items[i],
                      "a scene cannot set %s", list.items[i]->name);
}

Suite *options_suite(void)
{
    return SUITE("options", a_reset_gives_presets_and_leaves_the_rest_unset, numbers_are_parsed_up_to_their_limits,
                 words_are_parsed_in_any_case, an_ink_has_a_colour_and_a_strength,
                 a_bad_value_is_refused_with_its_cause, every_preset_parses_and_every_option_has_help,
                 no_name_or_letter_stands_for_two_options, a_scene_can_set_every_option_that_is_per_object);
}
