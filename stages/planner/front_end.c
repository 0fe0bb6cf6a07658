#include "stages/planner/front_end.h"

/* A stage names its topic. */
static const struct hg_topic topics[] = {
    {"styles", "what each style draws", hg_styles_help},
    {"view", "the camera, the size, animation and visibility", NULL},
    {"print", "inks, paper, sky, gradations and patterns of a woodblock print", NULL},
    {"lines", "which lines are found, and how they are linked", NULL},
    {"strokes", "the brush that inks them; PNG and video", NULL},
    {"plot", "SVG and PDF, and pages for a pen plotter", NULL},
    {"shading", "flat, smooth, toon and matte shading; outlines", NULL},
    {"painting", "paint dabs", NULL},
    {"graftals", "fur, leaves and grass", NULL},
    {"origami", "folding a crease pattern, and posing the paper", NULL},
    {"models", "their own colours and motion, omitting objects, Bezier patches, and rounding", NULL},
    {"pipe", "threads, the back end, and looking into or changing the pipe", NULL},
    {0},
};

int hg_front_end_main(int argc, char **argv, struct hg_program program, struct hg_front_end front_end, hg_tool *tool)
{
    struct hg_program stages[HG_STAGE_COUNT + 1];
    hg_list_stage_programs(stages);
    front_end.stages = stages;
    front_end.topics = topics;
    program.front_end = &front_end;
    program.topic = "pipe";
    return hg_tool_main(argc, argv, &program, tool);
}
