#include "pipeline/assembly.h"

#include "fold/pose/pose.h"
#include "graftal/requests.h"
#include "lines/inking/brush.h"
#include "lines/strokes/link.h"
#include "lines/visibility/hidden.h"
#include "lines/visibility/trace.h"
#include "pipeline/programs.h"
#include "pipeline/source/source.h"
#include "pipeline/stage/sink.h"
#include "pipeline/unused_options.h"
#include "plot/settings.h"
#include "scene/shot.h"
#include "shade/shaders.h"

#include <string.h>

struct plan {
    struct hg_command *command;
    struct hg_pipe *pipe;
    struct hg_setting_list direction;
    bool obeys_scene; /* rather than the presets */
    bool has_scene;

    struct graftal_plan {
        bool are_drawn;  /* the scene may have some, and the style has a colour image to draw them on */
        bool need_faces; /* to be placed, as at a pixel */
        struct hg_step placing;
    } graftals;
};

/* The last value of a name that may go on with =, or NULL. */
static const char *value_in(struct hg_setting_list settings, const char *name)
{
    const size_t length = strcspn(name, "=");
    for (size_t i = settings.count; i-- > 0;)
        if (strlen(settings.items[i].name) == length && strncmp(settings.items[i].name, name, length) == 0)
            return settings.items[i].value;
    return NULL;
}

static bool keeps_preset(const struct plan *plan, const char *preset)
{
    if (strncmp(preset, "--drop=", strlen("--drop=")) == 0)
        return !plan->graftals.are_drawn;
    const char *name = preset + (strncmp(preset, "--no-", strlen("--no-")) == 0 ? strlen("--no-") : strlen("--"));
    if (hg_option_find(hg_shader_flags, name)) /* short for --shader NAME; a scene's `paper` is an ink */
        name = hg_shader_options->name;
    return !plan->obeys_scene || !value_in(plan->direction, name);
}

static void add_word(const struct plan *plan, const char *word)
{
    if (!plan->command->memory.failed)
        HG_PUSH(&plan->command->memory, &plan->pipe->items[plan->pipe->count - 1].words, word);
}

static const char *spell(const struct hg_option *option, const char *value, struct hg_arena *arena)
{
    if (!option->type->placeholder && strcmp(value, "yes") == 0)
        return hg_arena_format(arena, "--%s", option->name);
    return hg_arena_format(arena, "--%s=%s", option->name, value);
}

static void add_step(const struct plan *plan, const struct hg_step *step)
{
    struct hg_command *command = plan->command;
    HG_PUSH(&command->memory, plan->pipe, (struct hg_process){0});
    add_word(plan, step->program->name);
    for (size_t i = 0; i < HG_MAX_PRESETS && step->presets[i]; i++)
        if (keeps_preset(plan, step->presets[i]))
            add_word(plan, step->presets[i]);
    if (step->unless_scene && (!plan->has_scene || (plan->obeys_scene && keeps_preset(plan, step->unless_scene))))
        add_word(plan, step->unless_scene);
    const char *library = value_in(plan->direction, HG_LIBRARY_KEY);
    if (library && hg_program_option(step->program, HG_LIBRARY_KEY))
        add_word(plan, hg_arena_format(&command->memory, "--%s=%s", HG_LIBRARY_KEY, library));

    for (size_t i = 0; i < command->settings.count; i++) {
        const struct hg_setting *setting = &command->settings.items[i];
        const struct hg_option *option = hg_program_option(step->program, setting->name);
        if (option && option != hg_output_options)
            add_word(plan, spell(option, setting->value, &command->memory));
    }
}

/* They come last, and use chunks that the steps before would otherwise drop. */
static void add_graftals(const struct plan *plan)
{
    if (plan->graftals.need_faces)
        add_step(plan, &plan->graftals.placing);
    add_step(plan, &(struct hg_step){&hg_graftaldraw, .presets = {NULL}});
    add_word(plan, "--drop=EDGE,FACE");
}

/* The first step of all reads the inputs. */
static void add_steps(const struct plan *plan, const struct hg_step *steps)
{
    struct hg_command *command = plan->command;
    for (const struct hg_step *step = steps; step->program; step++) {
        if (plan->graftals.are_drawn && !step->program->writes_stream)
            add_graftals(plan);
        add_step(plan, step);
        for (size_t i = 0; i < command->operands.count && plan->pipe->count == 1; i++)
            add_word(plan, hg_path_argument(command->operands.items[i], &command->memory));
    }
}

/* What the inputs hold, as far as their names tell, and a look into the stored streams. */
struct contents {
    size_t sheets, streams, scenes;
};

static struct contents survey_inputs(const struct hg_command *command)
{
    struct contents contents = {0};
    for (size_t i = 0; i < command->operands.count; i++) {
        const char *path = command->operands.items[i];
        const struct hg_program *source = hg_source_of(path);
        contents.sheets += source ? source == &hg_oripa2mesh : hg_stream_has(path, hg_paper_layout.tag);
        contents.streams += !source;
        contents.scenes += source == &hg_meshscene;
    }
    return contents;
}

/* One stored stream needs no source, and several inputs are put together by meshscene. */
static void add_source(const struct plan *plan, struct contents contents)
{
    const struct hg_command *command = plan->command;
    const struct hg_program *source =
        command->operands.count > 1 ? &hg_meshscene : hg_source_of(command->operands.items[0]);
    add_steps(plan, HG_STEPS({.program = source}));
    if (plan->graftals.are_drawn && !plan->graftals.need_faces)
        add_steps(plan, HG_STEPS(plan->graftals.placing));

    /* A scene may ask for a pose itself. */
    bool is_posed = contents.scenes > 0 || (contents.sheets > 0 && source != &hg_oripa2mesh);
    for (size_t i = 0; i < command->settings.count; i++)
        is_posed |= contents.sheets > 0 && hg_option_find(hg_pose_options, command->settings.items[i].name);
    if (is_posed)
        add_steps(plan, HG_STEPS({.program = &hg_foldpose}));
}

/* --strokes or --no-strokes, or else whether any option is about lines. */
static bool wants_strokes(const struct hg_command *command, bool as_given)
{
    const struct hg_option *const *lines = HG_TABLES(hg_edge_options, hg_surface_options, hg_trace_options,
                                                     hg_hidden_options, hg_link_options, hg_brush_options);
    bool wanted = as_given;
    for (size_t i = 0; i < command->settings.count; i++) {
        if (strcmp(command->settings.items[i].name, "strokes") == 0)
            return as_given;
        wanted |= hg_tables_find(lines, command->settings.items[i].name) != NULL;
    }
    return wanted;
}

/* A plain model's pipe gets no stage for graftals. What a scene asks for cannot be known without reading it. */
static struct graftal_plan plan_graftals(const struct hg_command *command, const char *style, enum hg_format format)
{
    const bool is_own_style = strcmp(style, "graftal") == 0;
    struct graftal_plan plan = {
        is_own_style, .placing = {&hg_graftalplace, .presets = {is_own_style ? "--graftal-fallback=fur" : NULL}}};
    for (size_t i = 0; i < command->settings.count; i++)
        plan.are_drawn |= hg_option_find(hg_planting_options, command->settings.items[i].name) != NULL;
    plan.need_faces = hg_settings_have(command->settings, "graftal-pixel");
    for (size_t i = 0; i < command->operands.count; i++) {
        const char *path = command->operands.items[i];
        const struct hg_program *source = hg_source_of(path);
        plan.are_drawn |=
            source ? source == &hg_meshscene
                   : hg_stream_has(path, hg_graftal_layout.tag) || hg_stream_has(path, hg_setting_layout.tag);
    }
    plan.are_drawn &= is_own_style || strcmp(style, "ukiyoe") == 0 || hg_style_takes_strokes(style) ||
                      (strcmp(style, "origami") == 0 && format != HG_FORMAT_SVG);
    return plan;
}

/* What a stage would refuse only after the work before it was done. */
static bool check_usage(const struct hg_command *command, enum hg_format format, struct hg_error *error)
{
    struct hg_shot_settings shot = {.frames = {0, HG_MAX_FRAMES}};
    hg_command_settings(command, hg_shot_options, &shot);
    const bool several = HG_MIN(shot.turntable - 1, shot.frames[1]) > shot.frames[0];
    if (several && format != HG_FORMAT_Y4M && !hg_is_standard(command->run.output) &&
        !hg_name_is_numbered(command->run.output) && format != HG_FORMAT_AUTO)
        return hg_fail_usage(error, "%s can hold only one frame; put %%04d in its name, or write .y4m",
                             command->run.output);
    return true;
}

/* A scene, stored or not, may supply the page or its margins, so only strips2svg can judge those. */
static bool check_plot(const struct hg_command *command, const struct hg_plot_settings *plot, struct hg_error *error)
{
    for (size_t i = 0; i < command->operands.count; i++) {
        const struct hg_program *source = hg_source_of(command->operands.items[i]);
        if (!source || source == &hg_meshscene)
            return true;
    }
    return hg_plot_check(plot, error);
}

static const char *choose_style(struct hg_style_settings settings, bool is_plot, bool is_all_paper)
{
    const char *given = hg_style_options->choices[settings.style];
    if (hg_style_named(given))
        return given;
    if (is_plot)
        return "lines";
    return is_all_paper ? "origami" : "ukiyoe";
}

/* The command line wins. */
static struct hg_style_settings read_style(const struct hg_command *command, struct hg_setting_list direction)
{
    struct hg_style_settings settings = {0};
    struct hg_error none; /* the values have been checked */
    const struct hg_scene scene = {.settings = direction.items, .setting_count = direction.count};
    hg_settings_for_scene(&(struct hg_context){&scene, .command_line = command->settings}, hg_style_options, &settings,
                          &none);
    return settings;
}

/* A style, as it is for one output. */
struct route {
    const char *name;
    const struct hg_style *style;
    bool is_plot, adds_strokes;
    const struct hg_step *ending;
};

static bool choose_route(const struct hg_command *command, struct hg_style_settings settings, enum hg_format format,
                         bool is_all_paper, struct route *route, struct hg_error *error)
{
    struct hg_plot_settings plot = {0};
    hg_command_settings(command, hg_plot_options, &plot);
    if (format == HG_FORMAT_SVG && !check_plot(command, &plot, error))
        return false;

    route->is_plot = format == HG_FORMAT_SVG && hg_plot_is_wanted(&plot);
    route->name = choose_style(settings, route->is_plot, is_all_paper);
    route->style = hg_style_named(route->name);
    route->adds_strokes = route->style->colouring && wants_strokes(command, settings.strokes);
    const struct hg_style *last = route->adds_strokes ? &hg_stroking : route->style;
    route->ending = format == HG_FORMAT_SVG ? last->to_svg : last->to_raster;

    if (!route->ending)
        return hg_fail_usage(error, "style %s has no SVG form; write .png or .y4m", route->name);
    if (route->is_plot && route->style->colouring && !route->adds_strokes)
        return hg_fail_usage(error, "style %s draws in pixels, which a pen cannot plot; use --style lines",
                             route->name);
    return true;
}

static void add_route(const struct plan *plan, const struct route *route)
{
    add_steps(plan, route->style->steps);
    if (route->adds_strokes)
        add_steps(plan, hg_stroking.steps);
    if (route->style->colouring)
        add_steps(plan, route->style->colouring);
    add_steps(plan, route->ending);
    add_word(plan, "-o");
    add_word(plan, plan->command->run.output);
}

bool hg_style_pipe(struct hg_command *command, struct hg_setting_list direction, struct hg_pipe *pipe,
                   struct hg_error *error)
{
    enum hg_format format = HG_FORMAT_AUTO;
    if (!command->operands.count || !command->run.output)
        return hg_fail_usage(error, "no %s; run it like: hanga model.obj -o print.png",
                             command->operands.count ? "output" : "input");
    if (!hg_format_choose(command, &format, error) || !check_usage(command, format, error))
        return false;

    const struct contents contents = survey_inputs(command);
    const bool is_all_paper = contents.sheets == command->operands.count;
    struct route route;
    if (!choose_route(command, read_style(command, direction), format, is_all_paper, &route, error))
        return false;

    const char *scene_style = value_in(direction, "style");
    const struct plan plan = {
        .command = command,
        .pipe = pipe,
        .direction = direction,
        .obeys_scene = scene_style && strcmp(scene_style, route.name) == 0,
        .has_scene = contents.scenes > 0 || contents.streams > 0,
        .graftals = plan_graftals(command, route.name, format),
    };
    add_source(&plan, contents);
    add_route(&plan, &route);
    if (!hg_arena_ok(&command->memory, error))
        return false;

    hg_warn_of_unused_options(command, &(struct hg_outlook){pipe, route.name, format, route.is_plot, plan.has_scene},
                              error);
    return true;
}
