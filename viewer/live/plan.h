/* The pipe that `hanga` would run for a scene, cut where the viewer stands in it. */
#ifndef HG_LIVE_PLAN_H
#define HG_LIVE_PLAN_H

#include "debug/buffers.h"
#include "viewer/edit/touches.h"

/* It never changes, and is shared by counting. */
struct hg_live_plan {
    struct hg_pipe loading; /* from meshscene to meshview: run once for each change */
    struct hg_pipe drawing; /* from faceid to a stage that writes PAM: kept running */
    struct hg_touches touches;
    struct hg_arena memory;
};

struct hg_live_request {
    const char *scene;               /* the path of a .scene file */
    struct hg_setting_list settings; /* as on hanga's command line */
    enum hg_buffer buffer;           /* to show; auto for the picture */
};

/* Writes the request's scene file from `text`. NULL on failure. */
struct hg_live_plan *hg_live_plan_new(const struct hg_live_request *request, const char *text, struct hg_error *error);
struct hg_live_plan *hg_live_plan_hold(struct hg_live_plan *plan);
void hg_live_plan_release(struct hg_live_plan *plan);

bool hg_pipes_equal(const struct hg_pipe *a, const struct hg_pipe *b);

#endif
