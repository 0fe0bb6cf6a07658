/* hangaview: orbit, fold, decorate and tune in a window. */
#include "stages/planner/front_end.h"
#include "viewer/window/window.h"

static const struct hg_program hangaview = {
    .name = "hangaview",
    .operands = "[INPUT]",
    .summary =
        "Shows a model, a crease pattern or a scene in a window, as hanga draws it. There you can move the camera, "
        "tune the style, fold paper and place graftals, and save a .scene file that hanga draws the same.",
    .example = "hangaview examples/models/sailboat.obj --palette hokusai",
    .options = {hg_window_options, hg_style_options, hg_machine_options},
};

static const struct hg_front_end help = {
    .common_options = HG_CHOICES("window", "style", "size", "model-up", "palette", "ink", "background", "open"),
};

int main(int argc, char **argv)
{
    return hg_front_end_main(argc, argv, hangaview, help, hg_window_run);
}
