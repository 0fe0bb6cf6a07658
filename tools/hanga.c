/* hanga: run a style's pipe. */
#include "formats/scene/preview.h"
#include "pipeline/assembly.h"
#include "pipeline/process/explain.h"
#include "pipeline/programs.h"
#include "pipeline/stage/sink.h"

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
    .summary = "Draws models (OBJ, 3DS, STL, PLY, glTF), crease patterns (opx, cp, ori, FOLD, SVG), .scene files and "
               ".hgs streams as PNG, SVG or Y4M video. It runs a pipe of small tools, and gives each option to the "
               "stages that take it.",
    .example = "hanga examples/models/sailboat.obj --palette hokusai -o boat.png",
    .options = HG_TABLES(hg_output_options, hg_format_options, hg_style_options, options, hg_machine_options),
    .stages = hg_stages,
};

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hanga_settings settings = {0};
    struct hg_pipe pipe = {0};
    hg_command_settings(command, options, &settings);
    if (!hg_style_pipe(command, hg_read_direction(command), &pipe, error))
        return false;
    if (!settings.explain)
        return hg_pipe_run(pipe.items, pipe.count, &command->memory, error);

    puts(hg_pipe_explain(pipe.items, pipe.count, &command->memory));
    return hg_arena_ok(&command->memory, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hanga, run);
}
