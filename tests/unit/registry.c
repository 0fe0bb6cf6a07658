/* What the planner takes for granted about every stage. */
#include "support.h"

#include "scene/frame.h"
#include "stages/planner/styles.h"

static bool is_droppable(const char *tag)
{
    return hg_option_choice_index(hg_option_find(hg_filter_options, "drop"), tag) >= 0;
}

static bool is_made(const char *tag)
{
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++)
        if (hg_layouts_have((*stage)->makes, tag))
            return true;
    return false;
}

START_TEST(whatever_a_stage_needs_or_can_drop_is_made_by_one)
{
    for (size_t i = 0; i < HG_STAGE_COUNT; i++)
        for (const struct hg_layout *const *needed = hg_stages[i]->needs; needed && *needed; needed++)
            ck_assert_msg(is_made((*needed)->tag), "nothing makes %s", (*needed)->tag);
    for (const char *const *tag = hg_droppable_tags; *tag; tag++)
        ck_assert_msg(is_made(*tag), "nothing makes %s", *tag);
}
END_TEST

/* A stage that needs the face buffer, or what comes of it, works on frames that are being drawn. */
static bool draws(const struct hg_stage *stage)
{
    for (const struct hg_layout *const *needed = stage->needs; needed && *needed; needed++)
        if (is_droppable((*needed)->tag) && strcmp((*needed)->tag, HG_TAG_GRAPH) != 0)
            return true;
    return false;
}

START_TEST(whatever_is_drawn_can_be_dropped)
{
    ck_assert(draws(&hg_bokashi) && !draws(&hg_meshview));
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++)
        for (const struct hg_layout *const *made = (*stage)->makes; draws(*stage) && made && *made; made++)
            ck_assert_msg(is_droppable((*made)->tag), "%s makes %s", (*stage)->name, (*made)->tag);
}
END_TEST

static void check_setting(const struct hg_stage *stage, const char *setting)
{
    const char *value = strchr(setting, '=') + 1;
    const char *name = hg_arena_text(&test_arena, setting, (size_t)(value - setting) - 1);
    const struct hg_option *option = hg_stage_option(stage, name);
    ck_assert_msg(option, "%s has no --%s", stage->name, name);
    ASSERT_OK(hg_option_check(option, value, &test_error));
}

static void check_steps(const struct hg_step *step)
{
    for (; step && step->stage; step++) {
        if (step->mode)
            check_setting(step->stage, step->mode);
        for (int i = 0; i < HG_MAX_PRESETS && step->presets[i]; i++)
            check_setting(step->stage, step->presets[i]);
    }
}

START_TEST(every_preset_of_a_style_is_an_option_of_its_stage)
{
    for (const char *const *name = hg_option_find(hg_style_options, "style")->choices + 1; *name; name++) {
        const struct hg_style *style = hg_style_named(*name);
        ck_assert_str_eq(hg_style_name(style), *name);
        const struct hg_step *const lists[] = {style->steps, style->colouring, style->to_raster, style->to_svg,
                                               style->on_demand};
        for (size_t i = 0; i < HG_COUNT(lists); i++)
            check_steps(lists[i]);
    }
}
END_TEST

Suite *registry_suite(void)
{
    return SUITE("registry", whatever_a_stage_needs_or_can_drop_is_made_by_one, whatever_is_drawn_can_be_dropped,
                 every_preset_of_a_style_is_an_option_of_its_stage);
}
