/*
 * Runs the stages that make a scene, and keeps them running to be asked for any frame of it. One thread stands after
 * meshscene and puts the frames into the stream, and another reads what comes out.
 */
#ifndef HG_LIVE_LOADER_H
#define HG_LIVE_LOADER_H

#include "viewer/live/loaded.h"

#include <glib.h>

struct hg_loader;

/* It is asked for frame 0. Signals the wakeup when a frame is ready, and when it has failed. NULL on failure. */
struct hg_loader *hg_loader_start(struct hg_live_plan *plan, GSource *wakeup, struct hg_error *error);

/* Never waits. */
void hg_loader_ask(struct hg_loader *loader, uint32_t frame);

/* The next frame that is ready, for the caller to release; else NULL. */
struct hg_loaded *hg_loader_take(struct hg_loader *loader);

bool hg_loader_has_failed(const struct hg_loader *loader);

/* What the stages have said since the last call, or "". */
const char *hg_loader_news(struct hg_loader *loader);

/* Stops and frees it. If it had failed, the error's message says why. */
void hg_loader_end(struct hg_loader *loader, struct hg_error *error);

#endif
