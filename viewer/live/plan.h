/* The pipe that `hanga` would run for a scene, cut where the viewer stands in it. */
#ifndef HG_LIVE_PLAN_H
#define HG_LIVE_PLAN_H

#include "debug/buffers.h"
#include "stages/planner/planner.h"

struct hg_live_plan {
    struct hg_pipe loading; /* from meshscene to meshview: run once for each change */
    struct hg_pipe drawing; /* from faceid to a stage that writes PAM: kept running */
};

struct hg_live_request {
    const char *scene;               /* the path of a .scene file */
    struct hg_setting_list settings; /* as on hanga's command line */
    enum hg_buffer buffer;           /* to show; auto for the picture */
};

/* The plan lives in the arena. */
bool hg_live_plan(const struct hg_live_request *request, struct hg_arena *arena, struct hg_live_plan *plan,
                  struct hg_error *error);

bool hg_pipes_equal(const struct hg_pipe *a, const struct hg_pipe *b);

#endif
