/* hangaview: orbit, fold, decorate and tune in a window. */
#include "pipeline/programs.h"
#include "pipeline/styles.h"
#include "viewer/window/window.h"

static const struct hg_program hangaview = {
    .name = "hangaview",
    .operands = "[INPUT]",
    .summary =
        "Shows a model, a crease pattern or a scene in a window, as hanga draws it. There you can move the camera, "
        "tune the style, fold paper and place graftals, and save a .scene file that hanga draws the same.",
    .example = "hangaview examples/models/sailboat.obj --palette hokusai",
    .options = HG_TABLES(hg_window_options, hg_style_options, hg_machine_options),
    .stages = hg_stages,
};

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hangaview, hg_window_run);
}
