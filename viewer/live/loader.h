/* Runs the stages that make a scene, and reads what they send on a thread of its own. */
#ifndef HG_LIVE_LOADER_H
#define HG_LIVE_LOADER_H

#include "viewer/live/plan.h"

#include <glib.h>

/* A scene as it is at its first frame, posed and with its graftals. It never changes, and is shared by counting. */
struct hg_loaded {
    struct hg_scene scene;
    const struct hg_vec3 *rest;   /* its vertices before they were posed */
    struct hg_chunk_list chunks;  /* the last of each tag */
    struct hg_setting_list asked; /* the source's settings, with those that stages have carried out and taken away */
    struct hg_view view;          /* that meshview gave it */
    struct hg_live_plan plan;
    struct hg_arena memory;
};

struct hg_loaded *hg_loaded_hold(struct hg_loaded *loaded);
void hg_loaded_release(struct hg_loaded *loaded);

struct hg_loader;

/* Signals the wakeup when the loader is done. NULL on failure. */
struct hg_loader *hg_loader_start(const struct hg_live_request *request, GSource *wakeup, struct hg_error *error);

bool hg_loader_is_done(const struct hg_loader *loader);

/*
 * Stops it if need be, and frees it. Returns the scene for the caller to release, or else NULL. The error's message is
 * the cause of that, or what the stages had to say.
 */
struct hg_loaded *hg_loader_end(struct hg_loader *loader, struct hg_error *error);

#endif
