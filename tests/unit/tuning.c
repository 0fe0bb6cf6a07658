/* What the viewer's pane for tuning does to a document. */
#include "drafts.h"

#include "scene/shot.h"
#include "stages/planner/registry.h"
#include "viewer/edit/handles.h"
#include "viewer/edit/travel.h"
#include "viewer/edit/tuning.h"

static struct hg_document document;

static void open_text(const char *text)
{
    document = document_of(text);
}

static const char *document_text(void)
{
    return hg_document_text(&document, document.folder, &test_arena);
}

/* With the pipe that hanga has for a scene in this style. */
static struct hg_tuning tuning_in(const char *style)
{
    struct hg_setting named = {HG_NONE, "style", style};
    struct hg_command command = {.program = &(struct hg_program){.options = {hg_style_options}}, .run.output = "x.png"};
    struct hg_tuning tuning = {.document = &document};
    HG_PUSH(&command.memory, &command.operands, "x.scene");
    struct hg_inputs inputs = hg_preview_inputs(command.operands.items, 1, &test_arena);
    HG_PUSH(&test_arena, &inputs.choices, named);
    ASSERT_OK(hg_plan_pipe(&command, inputs, &tuning.pipes[0], &test_error));
    hg_arena_adopt(&test_arena, &command.memory);
    return tuning;
}

static int times_listed(const struct hg_tuning *tuning, const char *name)
{
    struct hg_option_list options[HG_TUNING_GROUPS];
    int count = 0;
    hg_tuning_gather(tuning, options, &test_arena);
    for (size_t group = 0; group < HG_TUNING_GROUPS; group++)
        for (size_t i = 0; i < options[group].count; i++)
            count += strcmp(options[group].items[i]->name, name) == 0;
    return count;
}

static const char *value_of(const struct hg_tuning *tuning, const char *name)
{
    return hg_tuning_value(tuning, hg_scene_option(name), &test_arena).text;
}

START_TEST(every_style_lists_each_option_of_its_stages_once)
{
    open_text("");
    for (const char *const *style = hg_style_options->choices; *style; style++) {
        const struct hg_tuning tuning = tuning_in(*style);
        for (const struct hg_option *const *table = hg_key_tables(false, &test_arena); *table; table++) {
            for (const struct hg_option *option = *table; option->name; option++) {
                bool is_taken = false;
                for (const struct hg_stage *const *stage = hg_stages; *stage; stage++)
                    for (size_t i = 0; i < tuning.pipes[0].count; i++)
                        is_taken |= (*stage)->role != HG_SOURCE && /* meshscene only hands its own to the readers */
                                    strcmp(tuning.pipes[0].items[i].words.items[0], (*stage)->name) == 0 &&
                                    hg_stage_option(*stage, option->name) == option;
                ck_assert_msg(times_listed(&tuning, option->name) == is_taken, "%s in %s", option->name, *style);
            }
        }
        ck_assert_int_eq(times_listed(&tuning, "threads") + times_listed(&tuning, "state"), 0);
    }
    hg_document_free(&document);
}

START_TEST(the_document_beats_the_style_which_beats_the_default)
{
    open_text("[scene]\nmin-length = 7\n");
    const struct hg_tuning lines = tuning_in("lines");
    const struct hg_tuning toon = tuning_in("toon");
    ck_assert_str_eq(value_of(&lines, "min-length"), "7");
    ck_assert_str_eq(value_of(&lines, "stroke-width"), "1.6");
    ck_assert_str_eq(value_of(&toon, "stroke-width"), "3");
    ck_assert_str_eq(value_of(&lines, "antialias"), "no");
    ck_assert_str_eq(value_of(&toon, "antialias"), "yes");
    ck_assert_str_eq(value_of(&lines, "link-reversed"), "yes");
    ck_assert_str_eq(value_of(&toon, "shader"), "toon");
    ck_assert_str_eq(value_of(&toon, "outline"), "");
    const struct hg_tuning origami = tuning_in("origami");
    ck_assert_str_eq(value_of(&origami, "paper"), "auto");
    hg_document_free(&document);
}

START_TEST(an_object_has_its_own_section_for_as_long_as_it_has_a_key)
{
    const struct hg_option *ink = hg_scene_option("ink");
    const struct hg_scene scene = {.objects = (struct hg_object[]){{.name = "a"}, {.name = "b"}},
                                   .object_count = 2,
                                   .settings = (struct hg_setting[]){{1, "ink", "rust"}},
                                   .setting_count = 1};
    open_text("[scene]\nink = pine\n\n");
    struct hg_tuning tuning = tuning_in("ukiyoe");
    tuning.scene = &scene;
    tuning.object = "a";
    ck_assert_str_eq(value_of(&tuning, "ink"), "pine");
    ck_assert_int_eq(times_listed(&tuning, "sky"), 0);
    tuning.object = "b";
    ck_assert_str_eq(value_of(&tuning, "ink"), "rust");
    ck_assert(!hg_tuning_value(&tuning, ink, &test_arena).is_own);
    ck_assert_uint_eq(hg_tuning_exceptions(&scene, ink), 1);

    ASSERT_OK(hg_tuning_set(&tuning, ink, "#123456 40%", &test_error));
    ck_assert_str_eq(document_text(), "[scene]\nink = pine\n\n[object b]\nink = #123456 40%\n");
    ck_assert(hg_tuning_value(&tuning, ink, &test_arena).is_own);
    ASSERT_OK(hg_tuning_set(&tuning, ink, NULL, &test_error));
    ck_assert_str_eq(document_text(), "[scene]\nink = pine\n\n");
    hg_document_free(&document);
}

START_TEST(a_value_is_checked_and_goes_where_a_scene_keeps_it)
{
    open_text("[input]\nfile = /crane.opx\n");
    struct hg_tuning tuning = tuning_in("origami");
    tuning.view = (struct hg_view){.eye = {0, 0, 5}, .up = {0, 1, 0}, .fov = 30};
    ck_assert_int_eq(times_listed(&tuning, "state"), 1);
    ck_assert_int_eq(times_listed(&tuning, "faults") + times_listed(&tuning, "patch-tolerance"), 0);

    const struct hg_option *eye = hg_option_find(hg_lens_options, "eye");
    ASSERT_REFUSED(hg_tuning_set(&tuning, hg_scene_option("open"), "200", &test_error), "use 0 to 180");
    ASSERT_REFUSED(hg_tuning_set(&tuning, hg_scene_option("camera"), "a ;b", &test_error), "cannot hold");
    ck_assert(!hg_tuning_set(&tuning, eye, "0,0,0", &test_error));
    ASSERT_OK(hg_tuning_set(&tuning, eye, "1,2,3", &test_error));
    ck_assert_str_eq(hg_tuning_value(&tuning, eye, &test_arena).text, "1, 2, 3");
    ASSERT_OK(hg_tuning_set(&tuning, hg_source_option("state"), "2", &test_error));
    ASSERT_OK(hg_tuning_set(&tuning, hg_scene_option("pattern"), "tile.png", &test_error));
    ck_assert_str_eq(document_text(), "[input]\nfile = /crane.opx\nstate = 2\n\n[scene]\npattern = tile.png\n");
    hg_document_free(&document);
}

START_TEST(a_search_needs_all_of_its_words)
{
    ck_assert(hg_option_matches(hg_scene_option("stroke-width"), "Width --stroke"));
    ck_assert(hg_option_matches(hg_scene_option("palette"), "hokusai"));
    ck_assert(!hg_option_matches(hg_scene_option("stroke-width"), "stroke ink"));
}

static void check_slider(const struct hg_option *option)
{
    const struct hg_travel travel = hg_travel_of(option);
    double last = -INFINITY;
    for (int step = 0; step <= 100; step++) {
        const double number = hg_travel_number(travel, step / 100.0);
        ASSERT_OK(hg_option_check(option, hg_arena_format(&test_arena, "%.10g", number), &test_error));
        ck_assert_msg(number >= last, "%s goes back to %g", option->name, number);
        ck_assert(travel.is_whole || fabs(hg_travel_place(travel, number) - step / 100.0) < 0.01);
        last = number;
    }

    double usual[2];
    if (hg_slider_numbers(option, option->preset, usual) && usual[1] > option->least && usual[1] < option->most) {
        const double place = hg_travel_place(travel, usual[1]);
        ck_assert_msg(place > 0.1 && place < 0.9, "%s has its default at %g", option->name, place);
    }
}

START_TEST(every_slider_gives_valid_values_and_has_room_around_its_default)
{
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++) {
        const struct hg_program program = hg_stage_program(*stage);
        for (const struct hg_option *const *table = program.options; *table; table++)
            for (const struct hg_option *option = *table; option->name; option++)
                if (hg_slider_count(option))
                    check_slider(option);
    }
}

static struct hg_handles handles_for(const struct hg_camera *camera, size_t lights_in_scene)
{
    const struct hg_scene scene = {.light_count = lights_in_scene};
    return hg_handles_find(&document, &(struct hg_lighting){&scene, camera, .stand_in = HG_SHOULDER_LIGHT},
                           &test_arena);
}

static struct hg_camera camera_on_z(void)
{
    return camera_of((struct hg_view){.eye = {0, 0, 10}, .fov = 90}, 200, 200);
}

START_TEST(dragging_the_stand_in_makes_a_light)
{
    const struct hg_camera camera = camera_on_z();
    open_text("");
    ck_assert_uint_eq(handles_for(&camera, 1).count, 0);
    struct hg_handle handle = handles_for(&camera, 0).items[0];
    ck_assert(handle.place.x < 100 && handle.place.y < 100);

    const double side = hg_dial_of(&camera).side_radius;
    hg_handle_move(&handle, (struct hg_vec2){100, 100 - side}, &camera, &document);
    ck_assert_str_eq(document_text(), "[light sun]\ndirection = 0, -1, 0\n");
    hg_handle_move(&handle, (struct hg_vec2){100 + side, 100}, &camera, &document);
    ck_assert_str_eq(document_text(), "[light sun]\ndirection = -1, 0, 0\n");
    ASSERT_AT(handles_for(&camera, 0).items[0].place, 100 + side, 100);
    hg_document_free(&document);
}

START_TEST(lamps_of_one_name_move_one_by_one)
{
    const struct hg_camera camera = camera_on_z();
    open_text("[light]\nposition = 5, 0, 0 ; in view\n[light]\nposition = 0, 30, 0\n");
    const struct hg_handles handles = handles_for(&camera, 2);
    ck_assert_uint_eq(handles.count, 2);
    ck_assert_ptr_eq(hg_handle_near(handles, (struct hg_vec2){152, 100}, 5), &handles.items[0]);
    ck_assert_ptr_null(hg_handle_near(handles, (struct hg_vec2){100, 100}, 5));

    hg_handle_move(&handles.items[0], (struct hg_vec2){80, 70}, &camera, &document);
    hg_handle_move(&handles.items[1], (struct hg_vec2){100, 100}, &camera, &document);
    ck_assert_str_eq(document_text(), "[light]\nposition = -2, 3, 0 ; in view\n[light]\nposition = 0, 0, 30\n");
    hg_document_free(&document);
}

Suite *tuning_suite(void)
{
    return SUITE("tuning", every_style_lists_each_option_of_its_stages_once,
                 the_document_beats_the_style_which_beats_the_default,
                 an_object_has_its_own_section_for_as_long_as_it_has_a_key,
                 a_value_is_checked_and_goes_where_a_scene_keeps_it, a_search_needs_all_of_its_words,
                 every_slider_gives_valid_values_and_has_room_around_its_default, dragging_the_stand_in_makes_a_light,
                 lamps_of_one_name_move_one_by_one);
}
