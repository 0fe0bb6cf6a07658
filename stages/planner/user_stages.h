/* --replace, --before and --after, which put a command of the user's into a style's pipe. */
#ifndef HG_STAGES_PLANNER_USER_STAGES_H
#define HG_STAGES_PLANNER_USER_STAGES_H

#include "stages/planner/route.h"

/* They are no keys of a scene, which must never run a command. */
extern const struct hg_option hg_user_stage_options[];

/* Carries out those of the command line, in order. Fails if one names a stage that the route has not. */
bool hg_route_add_user_stages(struct hg_route *route, struct hg_setting_list command_line, struct hg_arena *arena,
                              struct hg_error *error);

/* Whether a step's stage gets its options: it does itself, or its replacement hands on "$@". */
bool hg_step_gets_options(const struct hg_route_step *step);

#endif
