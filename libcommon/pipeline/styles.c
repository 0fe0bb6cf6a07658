#include "pipeline/styles.h"

#include "pipeline/programs.h"
#include "pipeline/sink.h"
#include "scene/shot.h"

#include <string.h>

enum { MAX_STEPS = 8, MAX_PRESETS = 8 };

#define HG_SETTINGS struct hg_style_settings
const struct hg_option hg_style_options[] = {
    {HG_OPTION("style", choice, style, "ukiyoe"), .choices = HG_CHOICES("ukiyoe", "lines", "ids"),
     .help = "a woodblock print, a plain line drawing, or polygon numbers"},
    {HG_OPTION("explain", flag, explain, NULL), .help = "print the shell pipe that does the same, and run nothing"},
    {0},
};
#undef HG_SETTINGS

/* The user's options come after the presets, and so win. */
struct step {
    const struct hg_program *program;
    const char *presets[MAX_PRESETS];
};

/* In the order of the option's choices. Each starts after the source. */
static const struct style {
    struct step steps[MAX_STEPS];
    struct step raster_sink, svg_sink;
} styles[] = {
    {
        .steps = {{.program = &hg_meshround},
                  {.program = &hg_meshview},
                  {.program = &hg_faceid},
                  {&hg_refimg, {"--drop=EDGE"}},
                  {.program = &hg_edgetrace},
                  {.program = &hg_linkstrokes},
                  {&hg_bokashi, {"--drop=FACE"}}},
        .raster_sink = {.program = &hg_strips2png},
        .svg_sink = {.program = &hg_strips2svg},
    },
    {
        .steps = {{.program = &hg_meshview},
                  {&hg_faceid, {"--no-antialias"}},
                  {&hg_refimg, {"--drop=EDGE,FACE,COLR"}},
                  {.program = &hg_edgetrace},
                  {&hg_linkstrokes, {"--link-angle=180", "--link-reversed"}}},
        .raster_sink = {&hg_strips2png,
                        {"--stroke-ink=black", "--stroke-width=1.6", "--stroke-taper=0", "--stroke-swell=0",
                         "--stroke-smoothing=0", "--stroke-grain=0", "--min-length=0.25"}},
        .svg_sink = {&hg_strips2svg,
                     {"--centre-lines", "--stroke-ink=black", "--stroke-width=1.6", "--min-length=0.25"}},
    },
    {
        .steps = {{.program = &hg_meshview}, {&hg_faceid, {"--no-antialias"}}},
        .raster_sink = {&hg_buf2png, {"--buffer=ids"}},
    },
};

struct plan {
    struct hg_command *command;
    struct hg_pipe *pipe;
    bool *taken; /* for each of the command's settings */
};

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

static void add_step(const struct plan *plan, const struct step *step)
{
    struct hg_command *command = plan->command;
    HG_PUSH(&command->memory, plan->pipe, (struct hg_process){0});
    add_word(plan, step->program->name);
    for (size_t i = 0; i < MAX_PRESETS && step->presets[i]; i++)
        add_word(plan, step->presets[i]);

    for (size_t i = 0; i < command->settings.count; i++) {
        const struct hg_setting *setting = &command->settings.items[i];
        const struct hg_option *option = hg_program_option(step->program, setting->name);
        if (option && option != hg_output_options) {
            add_word(plan, spell(option, setting->value, &command->memory));
            plan->taken[i] = true;
        }
    }
}

/* One stored stream goes straight to the first step, and several inputs are put together by meshscene. */
static void add_steps(const struct plan *plan, const struct step *steps)
{
    struct hg_command *command = plan->command;
    const struct hg_program *source =
        command->operands.count > 1 ? &hg_meshscene : hg_source_of(command->operands.items[0]);
    add_step(plan, source ? &(struct step){.program = source} : steps);
    for (size_t i = 0; i < command->operands.count; i++)
        add_word(plan, hg_path_argument(command->operands.items[i], &command->memory));

    for (size_t i = source ? 0 : 1; i < MAX_STEPS && steps[i].program; i++)
        add_step(plan, &steps[i]);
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

bool hg_style_pipe(struct hg_command *command, struct hg_pipe *pipe, struct hg_error *error)
{
    struct hg_style_settings settings = {0};
    enum hg_format format = HG_FORMAT_AUTO;
    hg_command_settings(command, hg_style_options, &settings);
    if (!command->operands.count || !command->run.output)
        return hg_fail_usage(error, "no %s; run it like: hanga model.obj -o print.png",
                             command->operands.count ? "output" : "input");
    if (!hg_format_choose(command, &format, error) || !check_usage(command, format, error))
        return false;

    const char *name = hg_style_options->choices[settings.style];
    const struct style *style = &styles[settings.style];
    const struct step *sink = format == HG_FORMAT_SVG ? &style->svg_sink : &style->raster_sink;
    const struct plan plan = {command, pipe, HG_NEW(&command->memory, bool, command->settings.count)};
    if (!sink->program)
        return hg_fail_usage(error, "style %s has no SVG form; write .png or .y4m", name);
    if (!hg_arena_ok(&command->memory, error))
        return false;

    add_steps(&plan, style->steps);
    add_step(&plan, sink);
    add_word(&plan, "-o");
    add_word(&plan, command->run.output);

    for (size_t i = 0; i < command->settings.count; i++)
        if (!plan.taken[i] && !hg_program_option(command->program, command->settings.items[i].name))
            hg_warn(error, "--%s has no effect on this output in style %s", command->settings.items[i].name, name);
    return hg_arena_ok(&command->memory, error);
}
