#include "stages/planner/planner.h"

#include "blocks/plates.h"
#include "formats/text/palette_file.h"
#include "pipeline/input/peek.h"
#include "plot/settings.h"
#include "scene/shot.h"
#include "stages/planner/user_stages.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>
#include <sys/stat.h>

struct plan {
    struct hg_command *command;
    struct hg_outlook outlook;
    const struct hg_style *style;
    bool overrules_inputs; /* --style names another than they do */
    struct hg_route route;
    struct hg_setting_list presets; /* that the output calls for, in every stage that has their options */
};

/* What a stage would refuse only after the work before it was done. */
static bool check_frames(const struct hg_command *command, enum hg_format format, struct hg_error *error)
{
    struct hg_shot_settings shot = {.frames = {0, HG_MAX_FRAMES}};
    hg_command_settings(command, hg_frame_options, &shot);
    const bool several = HG_MIN(shot.turntable - 1, shot.frames[1]) > shot.frames[0];
    if (several && format != HG_FORMAT_Y4M && !hg_is_standard(command->run.output) &&
        !hg_name_is_numbered(command->run.output) && format != HG_FORMAT_AUTO)
        return hg_fail_usage(error, "%s can hold only one frame; put %%04d in its name, or write .y4m",
                             command->run.output);
    return true;
}

/* Several stages need the palette, and each would read its file and tell of its faults. They get its inks instead. */
static bool read_palette(struct hg_command *command, struct hg_error *error)
{
    for (size_t i = 0; i < command->settings.count; i++) {
        struct hg_setting *setting = &command->settings.items[i];
        if (strcmp(setting->name, hg_palette_options->name) == 0 && hg_palette_is_file(setting->value) &&
            !hg_palette_file_read(setting->value, &command->memory, &setting->value, error))
            return false;
    }
    return hg_palette_choose(&(struct hg_context){.command_line = command->settings, .memory = &command->memory},
                             error) != NULL;
}

/* A scene, stored or not, may supply the page or its margins, so only strips2svg can judge those. */
static bool look_for_plot(struct plan *plan, struct hg_error *error)
{
    struct hg_plot_settings plot = {0};
    struct hg_design_settings design = {0};
    if (!hg_format_is_drawing(plan->outlook.format))
        return true;
    hg_command_settings(plan->command, hg_page_options, &plot);
    hg_command_settings(plan->command, hg_plot_options, &plot);
    hg_command_settings(plan->command, hg_vector_options, &design);
    plan->outlook.is_vector = design.is_vector;
    plan->outlook.is_plot = plan->outlook.format == HG_FORMAT_SVG && !design.is_vector
                                ? hg_plot_is_wanted(&plot)
                                : hg_plot_is_for_pen(&plot) || hg_given(plot.scale);
    return hg_outlook_has_settings(&plan->outlook) || hg_plot_check(&plot, error);
}

static struct hg_style_settings read_choices(struct hg_setting_list choices)
{
    struct hg_style_settings settings = {0};
    struct hg_error none; /* the values have been checked */
    hg_settings_for_scene(&(struct hg_context){.command_line = choices}, hg_style_options, &settings, &none);
    return settings;
}

/* NULL for auto. */
static const struct hg_style *style_in(struct hg_setting_list choices)
{
    return hg_style_named(hg_style_options->choices[read_choices(choices).style]);
}

const struct hg_style *hg_inputs_style(const struct hg_inputs *inputs, bool is_plot)
{
    if (style_in(inputs->choices))
        return style_in(inputs->choices);
    if (is_plot)
        return &hg_lines_style;
    return inputs->is_all_paper ? &hg_origami_style : &hg_ukiyoe_style;
}

/* The command line wins, even with --style auto. On it as in a scene, `strokes` wins over an option about lines. */
static void choose_style(struct plan *plan)
{
    struct hg_outlook *outlook = &plan->outlook;
    const struct hg_setting_list given = outlook->command_line;
    struct hg_inputs inputs = outlook->inputs;
    if (hg_settings_have(given, hg_style_options->name))
        inputs.choices = given;
    plan->style = hg_inputs_style(&inputs, outlook->is_plot);
    outlook->is_of_sheets = plan->style->is_of_sheets;
    plan->overrules_inputs = style_in(given) && style_in(given) != style_in(outlook->inputs.choices);

    if (hg_settings_have(given, HG_STROKES_KEY))
        outlook->wants_strokes = read_choices(given).strokes;
    else
        outlook->wants_strokes =
            hg_settings_mention(given, hg_stroke_tables) || read_choices(outlook->inputs.choices).strokes;
}

static void note_preset(struct plan *plan, const char *preset)
{
    const char *equals = strchr(preset, '=');
    const char *name = hg_arena_text(&plan->command->memory, preset, (size_t)(equals - preset));
    HG_PUSH(&plan->command->memory, &plan->outlook.presets, (struct hg_setting){HG_NONE, name, equals + 1});
}

static void note_presets(struct plan *plan, const struct hg_step *steps)
{
    for (const struct hg_step *step = steps; step && step->stage; step++) {
        if (step->mode)
            note_preset(plan, step->mode);
        for (size_t i = 0; i < HG_MAX_PRESETS && step->presets[i]; i++)
            note_preset(plan, step->presets[i]);
    }
}

static void add_steps(struct plan *plan, const struct hg_step *steps)
{
    note_presets(plan, steps);
    for (const struct hg_step *step = steps; step && step->stage; step++)
        HG_PUSH(&plan->command->memory, &plan->route, (struct hg_route_step){.step = *step});
}

/* Only FOLD has frames, and it is JSON. */
static bool may_have_frames(const char *path)
{
    struct stat file;
    if (hg_is_standard(path) || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;

    struct hg_arena scratch = {0};
    const struct hg_bytes start = hg_peek(path, &scratch);
    size_t at = 0;
    while (at < start.count && !isgraph(start.items[at]))
        at++;
    const bool is_json = at < start.count && start.items[at] == '{';
    hg_arena_free(&scratch);
    return is_json;
}

/* Whether one of a list of hinges is CREASE:DEG:DEG. */
static bool has_two_angles(const char *hinges)
{
    for (const char *colon = strchr(hinges, ':'); colon; colon = strchr(colon + 1, ':'))
        if (colon[1 + strcspn(colon + 1, ": \t")] == ':')
            return true;
    return false;
}

/* An animation of the camera or of a pose has frames of its own, and is of one state. */
static bool wants_every_form(const struct plan *plan)
{
    const struct hg_command *command = plan->command;
    bool is_one_state = false;
    for (size_t i = 0; i < command->settings.count; i++) {
        const struct hg_setting setting = command->settings.items[i];
        const bool moves_flap = strcmp(setting.name, "hinge") == 0 && has_two_angles(setting.value);
        is_one_state |= moves_flap || fnmatch("*-to", setting.name, 0) == 0 || strcmp(setting.name, "state") == 0 ||
                        strcmp(setting.name, "turntable") == 0;
    }
    return plan->outlook.inputs.is_one_pattern && !is_one_state &&
           (plan->outlook.format == HG_FORMAT_Y4M || hg_name_is_numbered(command->run.output)) &&
           may_have_frames(command->operands.items[0]);
}

static struct hg_step source_step(const struct plan *plan)
{
    const struct hg_stage *source = wants_every_form(plan) ? &hg_fold2frames : plan->outlook.inputs.source;
    struct hg_step step = {.stage = source};
    if (plan->style->is_of_sheets && source == &hg_meshscene)
        step.option = "open-sheets";
    else if (plan->style->is_of_sheets && source && hg_stage_option(source, "folded"))
        step.option = "folded=0";
    return step;
}

static bool lay_route(struct plan *plan, struct hg_error *error)
{
    const struct hg_style *style = plan->style;
    struct hg_arena *arena = &plan->command->memory;
    const bool adds_strokes = style->colouring && plan->outlook.wants_strokes;
    const struct hg_style *last = adds_strokes ? &hg_stroking : style;
    const bool takes_no_regions =
        plan->outlook.is_vector || (plan->outlook.format == HG_FORMAT_PDF && !plan->outlook.is_plot);
    const struct hg_step *drawn = takes_no_regions && last->to_vector ? last->to_vector : last->to_svg;
    const struct hg_step *ending = hg_format_is_drawing(plan->outlook.format) ? drawn : last->to_raster;
    if (!ending)
        return hg_fail_usage(error, "style %s has no SVG or PDF form; write .png or .y4m", hg_style_name(style));
    if (plan->outlook.is_plot && style->colouring && !adds_strokes)
        return hg_fail_usage(error, "style %s draws in pixels, which a pen cannot plot; use --style lines",
                             hg_style_name(style));

    add_steps(plan, HG_STEPS(source_step(plan)));
    add_steps(plan, style->steps);
    add_steps(plan, adds_strokes ? hg_stroking.steps : NULL);
    add_steps(plan, style->colouring);
    add_steps(plan, ending);
    note_presets(plan, style->on_demand);
    hg_route_add_demanded(&plan->route, &plan->outlook, style->on_demand, arena);
    return hg_arena_ok(arena, error) &&
           hg_route_add_user_stages(&plan->route, plan->outlook.command_line, arena, error);
}

static void add_preset(struct plan *plan, const char *name, const char *value)
{
    HG_PUSH(&plan->command->memory, &plan->presets, (struct hg_setting){HG_NONE, name, value});
}

static bool route_makes(const struct hg_route *route, const struct hg_layout *layout)
{
    for (size_t i = 0; i < route->count; i++)
        if (route->items[i].step.stage && hg_layouts_have(route->items[i].step.stage->makes, layout->tag))
            return true;
    return false;
}

static bool forbids_blocks(struct hg_setting_list given)
{
    const char *inks = hg_settings_value(given, "inks");
    return inks && hg_option_choice_index(hg_inks_options, inks) == HG_NO_INKS;
}

/* bokashi cannot see the options of later stages. And only our own sink can print a design on its paper. */
static bool may_cut_blocks(const struct plan *plan)
{
    for (const char *const *name = hg_exact_colour_options; *name; name++)
        if (hg_settings_have(plan->outlook.command_line, *name))
            return false;
    return hg_step_gets_options(&plan->route.items[plan->route.count - 1]);
}

/* A page in a scene has always been for its plots, so by itself it leaves the size of a picture alone. */
static bool preset_for_output(struct plan *plan, struct hg_error *error)
{
    const struct hg_outlook *outlook = &plan->outlook;
    const struct hg_setting_list given = outlook->command_line;
    const bool is_drawing = hg_format_is_drawing(outlook->format);
    const bool has_pixels = !is_drawing || (route_makes(&plan->route, &hg_colour_layout) && !outlook->is_plot);
    const bool needs_blocks =
        !is_drawing && hg_settings_mention(given, HG_TABLES(hg_plate_folder_options, hg_printing_options));
    if (has_pixels && hg_settings_have(given, "page") && !hg_settings_have(given, "size"))
        add_preset(plan, "dpi", "300");

    if (has_pixels && (outlook->is_vector || needs_blocks))
        add_preset(plan, "inks",
                   outlook->is_vector ? "all" : hg_arena_format(&plan->command->memory, "%d", HG_USUAL_INKS));
    else if (hg_outlook_presets(outlook, "inks", "auto") && !may_cut_blocks(plan))
        add_preset(plan, "inks", "none");
    if (has_pixels && outlook->is_vector)
        add_preset(plan, "vector", "yes");

    return !(forbids_blocks(given) && (hg_settings_have(given, "plates") || outlook->is_vector)) ||
           hg_fail_usage(error, "--%s needs blocks, so --inks cannot be none; give a number, or all",
                         outlook->is_vector ? "vector" : "plates");
}

static const char *spell(const struct hg_option *option, const char *value, struct hg_arena *arena)
{
    if (!option->type->placeholder && strcmp(value, "yes") == 0)
        return hg_arena_format(arena, "--%s", option->name);
    return hg_arena_format(arena, "--%s=%s", option->name, value);
}

/* From weakest to strongest. */
static void add_options(const struct plan *plan, size_t at, struct hg_process *process)
{
    struct hg_command *command = plan->command;
    struct hg_arena *arena = &command->memory;
    const struct hg_step *step = &plan->route.items[at].step;
    for (size_t i = 0; i < HG_MAX_PRESETS && step->presets[i]; i++)
        HG_PUSH(arena, &process->words, hg_arena_format(arena, "--default=%s", step->presets[i]));
    for (size_t i = 0; i < plan->presets.count; i++)
        if (hg_stage_option(step->stage, plan->presets.items[i].name))
            HG_PUSH(
                arena, &process->words,
                hg_arena_format(arena, "--default=%s=%s", plan->presets.items[i].name, plan->presets.items[i].value));
    if (step->mode)
        HG_PUSH(arena, &process->words,
                hg_arena_format(arena, "--%s%s", plan->overrules_inputs ? "" : "default=", step->mode));

    const char *drops = hg_route_drops(&plan->route, at, plan->outlook.inputs.has_stream, arena);
    if (*drops)
        HG_PUSH(arena, &process->words, hg_arena_format(arena, "--drop=%s", drops));
    const char *library = hg_settings_value(plan->outlook.inputs.choices, HG_LIBRARY_KEY);
    if (library && hg_stage_option(step->stage, HG_LIBRARY_KEY))
        HG_PUSH(arena, &process->words, hg_arena_format(arena, "--%s=%s", HG_LIBRARY_KEY, library));

    for (size_t i = 0; i < command->settings.count; i++) {
        const struct hg_setting *setting = &command->settings.items[i];
        const struct hg_option *option = hg_stage_option(step->stage, setting->name);
        if (option && option != hg_output_options)
            HG_PUSH(arena, &process->words, spell(option, setting->value, arena));
    }
    if (step->option)
        HG_PUSH(arena, &process->words, hg_arena_format(arena, "--%s", step->option));
}

static struct hg_process process_for(const struct plan *plan, size_t at)
{
    struct hg_arena *arena = &plan->command->memory;
    const struct hg_route_step *step = &plan->route.items[at];
    struct hg_process process = {.user_label = step->label, .follows_user = at > 0 && step[-1].command};
    for (const char *const *word = HG_CHOICES("sh", "-c", step->command); step->command && *word; word++)
        HG_PUSH(arena, &process.words, *word);

    /* After sh -c, the name is $0 and the rest is "$@". */
    if (hg_step_gets_options(step)) {
        HG_PUSH(arena, &process.words, step->step.stage->name);
        add_options(plan, at, &process);
    }
    return process;
}

static void make_processes(const struct plan *plan, struct hg_pipe *pipe)
{
    struct hg_command *command = plan->command;
    struct hg_arena *arena = &command->memory;

    /* A filter of the user's reads standard input, so a stored stream is poured into it. */
    if (!plan->outlook.inputs.source && plan->route.items->command) {
        struct hg_process cat = {.user_label = "cat"};
        HG_PUSH(arena, &cat.words, "cat");
        HG_PUSH(arena, pipe, cat);
    }
    for (size_t at = 0; at < plan->route.count; at++)
        HG_PUSH(arena, pipe, process_for(plan, at));
    if (arena->failed)
        return;

    for (size_t i = 0; i < command->operands.count; i++)
        HG_PUSH(arena, &pipe->items->words, hg_path_argument(command->operands.items[i], arena));
    HG_PUSH(arena, &pipe->items[pipe->count - 1].words, "-o");
    HG_PUSH(arena, &pipe->items[pipe->count - 1].words, command->run.output);
}

/* In words that go on from "has no effect"; NULL if it has one. */
static const char *why_unused(const struct plan *plan, const char *option)
{
    struct hg_arena *arena = &plan->command->memory;
    bool is_taken = hg_program_option(plan->command->program, option) != NULL;
    const char *replaced = NULL;
    for (const struct hg_route_step *step = plan->route.items; step < plan->route.items + plan->route.count; step++) {
        const bool has_it = step->step.stage && hg_stage_option(step->step.stage, option);
        is_taken |= has_it && hg_step_gets_options(step);
        replaced = has_it ? step->step.stage->name : replaced;
    }

    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++) {
        const char *reason = (*stage)->why_unused ? (*stage)->why_unused(&plan->outlook, option) : NULL;
        if (reason)
            return reason;
    }
    if (is_taken)
        return NULL;
    return replaced ? hg_arena_format(arena, "once %s is replaced; put \"$@\" in the command to hand it on", replaced)
                    : hg_arena_format(arena, "on this output in style %s", hg_style_name(plan->style));
}

static void warn_of_unused_options(struct plan *plan, const struct hg_error *error)
{
    for (size_t i = 0; i < plan->route.count; i++)
        if (plan->route.items[i].step.stage)
            HG_PUSH(&plan->command->memory, &plan->outlook.stages, plan->route.items[i].step.stage);

    for (size_t i = 0; i < plan->command->settings.count; i++) {
        const char *option = plan->command->settings.items[i].name;
        const char *reason = why_unused(plan, option);
        if (reason)
            hg_warn(error, "--%s has no effect %s", option, reason);
    }
}

bool hg_plan_pipe(struct hg_command *command, struct hg_inputs inputs, struct hg_pipe *pipe, struct hg_error *error)
{
    struct plan plan = {.command = command, .outlook = {.command_line = command->settings, .inputs = inputs}};
    if (!hg_format_choose(command, &plan.outlook.format, error) || !check_frames(command, plan.outlook.format, error) ||
        !read_palette(command, error) || !look_for_plot(&plan, error))
        return false;

    choose_style(&plan);
    plan.outlook.is_vector |= plan.outlook.format == HG_FORMAT_PDF && plan.style->is_flat && !plan.outlook.is_plot &&
                              !forbids_blocks(command->settings);
    if (!lay_route(&plan, error) || !preset_for_output(&plan, error))
        return false;
    hg_route_spare(&plan.route, &plan.outlook);
    make_processes(&plan, pipe);
    warn_of_unused_options(&plan, error);
    return hg_arena_ok(&command->memory, error);
}
