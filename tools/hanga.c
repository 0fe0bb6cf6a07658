/* hanga: run a style's pipe. */
#include "pipeline/process/explain.h"
#include "pipeline/process/pipe.h"
#include "stages/planner/front_end.h"
#include "stages/planner/planner.h"
#include "stages/planner/user_stages.h"

struct hanga_settings {
    bool explain;
};

#define HG_SETTINGS struct hanga_settings
static const struct hg_option options[] = {
    {HG_OPTION("explain", flag, explain, NULL), .help = "print the shell pipe that does the same, and run nothing"},
    {0},
};
#undef HG_SETTINGS

static const struct hg_program hanga = {
    .name = "hanga",
    .operands = "-o OUTPUT INPUT...",
    .summary = "Draws models (glTF, FBX, OBJ, 3MF, STL, PLY and more), crease patterns (opx, cp, ori, FOLD, SVG), "
               ".scene files and "
               ".hgs streams as PNG, SVG, PDF or Y4M video.",
    .example = "hanga examples/models/sailboat.obj --palette hokusai -o boat.png",
    .options = {hg_output_options, hg_format_options, hg_style_options, options, hg_user_stage_options,
                hg_machine_options},
};

static const struct hg_front_end help = {
    .examples = HG_CHOICES("hanga examples/origami/crane.opx --open 10 -o crane.png",
                           "hanga examples/models/vase.bpt --style toon --size 1200x1600 -o vase.png",
                           "hanga examples/models/bridge.obj --page a4 -o plot.svg",
                           "hanga examples/models/skiff.obj --turntable 48 --size 640x360 -o skiff.y4m"),
    .common_options = HG_CHOICES("output", "style", "size", "azimuth", "elevation", "model-up", "palette", "ink",
                                 "background", "inks", "plates", "title", "transparent", "stroke-width", "page",
                                 "turntable", "animation", "open", "explain"),
};

static bool run_pipe(struct hg_command *command, struct hg_pipe pipe, struct hg_error *error)
{
    if (!hg_sink_check(command->run.output, error))
        return false;
    if (hg_pipe_run(pipe.items, pipe.count, &command->memory, error))
        return true;
    hg_output_clear_away(command->run.output, pipe.items[pipe.count - 1].id);
    return false;
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hanga_settings settings = {0};
    struct hg_pipe pipe = {0};
    hg_command_settings(command, options, &settings);
    if (!command->operands.count || !command->run.output)
        return hg_fail_usage(error, "no %s; run it like: hanga model.obj -o print.png",
                             command->operands.count ? "output" : "input");

    const struct hg_inputs inputs =
        hg_preview_inputs(command->operands.items, command->operands.count, &command->memory);
    if (!hg_plan_pipe(command, inputs, &pipe, error))
        return false;
    if (!settings.explain)
        return run_pipe(command, pipe, error);

    puts(hg_pipe_explain(pipe.items, pipe.count, &command->memory));
    return hg_arena_ok(&command->memory, error);
}

int main(int argc, char **argv)
{
    return hg_front_end_main(argc, argv, hanga, help, run);
}
