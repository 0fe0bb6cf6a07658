/* What hanga and hangaview share: they take the options of every stage, and their help is by topic. */
#ifndef HG_STAGES_PLANNER_FRONT_END_H
#define HG_STAGES_PLANNER_FRONT_END_H

#include "stages/planner/styles.h"

/* All of such a program's main. It fills in the stages and the topics. */
int hg_front_end_main(int argc, char **argv, struct hg_program program, struct hg_front_end front_end, hg_tool *tool);

#endif
