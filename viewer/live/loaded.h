/* A scene as it is in one frame, posed and with its graftals. It never changes, and is shared by counting. */
#ifndef HG_LIVE_LOADED_H
#define HG_LIVE_LOADED_H

#include "viewer/live/plan.h"

struct hg_loaded {
    struct hg_scene scene;
    const struct hg_vec3 *rest;   /* its vertices before they were posed */
    struct hg_chunk_list chunks;  /* the last of each tag */
    struct hg_setting_list asked; /* the source's settings, with those that stages have carried out and taken away */
    uint32_t frame, frame_count;
    struct hg_view view, first_view; /* that meshview gave this frame, and frame 0 */
    struct hg_live_plan *plan;
    struct hg_loaded *origin; /* that it shares memory with, or NULL */
    struct hg_arena memory;
};

/* An empty one, for its maker to fill. */
struct hg_loaded *hg_loaded_new(struct hg_live_plan *plan);

/* The same, but it starts as a copy of another. */
struct hg_loaded *hg_loaded_vary(struct hg_loaded *origin, struct hg_live_plan *plan);

/* In place of any with its tag. The chunk's data must last as long. */
void hg_loaded_put(struct hg_loaded *loaded, struct hg_chunk chunk);

/* What would be loaded by another plan, if that differs only in finishing touches. Else NULL. */
struct hg_loaded *hg_loaded_retouch(struct hg_loaded *origin, struct hg_live_plan *plan);

struct hg_loaded *hg_loaded_hold(struct hg_loaded *loaded);
void hg_loaded_release(struct hg_loaded *loaded);

#endif
