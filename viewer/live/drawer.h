/*
 * Keeps the stages from faceid on running, writes cameras to them and collects their pictures. Three threads do the
 * waiting: one writes, one stands after faceid to keep the face buffer for picking, and one reads.
 */
#ifndef HG_LIVE_DRAWER_H
#define HG_LIVE_DRAWER_H

#include "raster/faces.h"
#include "viewer/live/loaded.h"

#include <glib.h>

/* A frame that has been asked for, and later drawn. */
struct hg_picture {
    struct hg_loaded *loaded;
    struct hg_camera camera;
    gint64 asked_at; /* when the user did what led to it, on GLib's monotonic clock */
    struct hg_face_buffer faces;
    int size[2];    /* of the pixels, which a buffer may have other than the camera */
    GBytes *pixels; /* as Cairo has them: blue, green, red and alpha, which is multiplied in */
    struct hg_arena memory;
};

/* Holds the scene. */
struct hg_picture *hg_picture_new(struct hg_loaded *loaded, const struct hg_camera *camera, gint64 asked_at);
void hg_picture_free(struct hg_picture *picture);

struct hg_drawer;

/* Signals the wakeup when a picture is ready, and when it has failed. NULL on failure. */
struct hg_drawer *hg_drawer_start(struct hg_loaded *loaded, GSource *wakeup, struct hg_error *error);

/* Whether the running stages can go on to this scene: its pipe is the same, and it lacks no chunk that they hold. */
bool hg_drawer_suits(const struct hg_drawer *drawer, const struct hg_loaded *loaded);

/* Takes over the picture, and never waits. */
void hg_drawer_ask(struct hg_drawer *drawer, struct hg_picture *picture);

/* The next picture that is ready, for the caller to free; else NULL. */
struct hg_picture *hg_drawer_take(struct hg_drawer *drawer);

bool hg_drawer_has_failed(const struct hg_drawer *drawer);

/* What the stages have said since the last call, or "". */
const char *hg_drawer_news(struct hg_drawer *drawer);

/* Stops and frees it. If it had failed, the error's message says why. */
void hg_drawer_end(struct hg_drawer *drawer, struct hg_error *error);

#endif
