/*
 * A style's tools, kept up to date with a scene and a camera. No call waits for a stage. Of the scenes and cameras
 * that come faster than they can be drawn, only the latest are.
 */
#ifndef HG_LIVE_LIVE_H
#define HG_LIVE_LIVE_H

#include "viewer/live/drawer.h"

/* Whoever listens defines it. */
struct hg_viewer;

/* All are called from the main loop. */
struct hg_live_listener {
    struct hg_viewer *viewer;
    void (*on_scene)(struct hg_viewer *viewer, struct hg_loaded *loaded);     /* it must ask for a camera again */
    void (*on_picture)(struct hg_viewer *viewer, struct hg_picture *picture); /* it takes the picture over */
    void (*on_message)(struct hg_viewer *viewer, const char *text, bool is_failure);
    void (*on_busy)(struct hg_viewer *viewer, bool is_busy);
};

struct hg_live;

struct hg_live *hg_live_new(struct hg_live_listener listener);

/* Leaves no child process. */
void hg_live_free(struct hg_live *live);

/*
 * The request's scene file is written here from `text` when its turn comes. All is copied. If only finishing touches
 * have changed, no stage runs again for it.
 */
void hg_live_load(struct hg_live *live, const struct hg_live_request *request, const char *text);

/* Files may have changed, so the next scene is loaded whatever it says. */
void hg_live_forget(struct hg_live *live);

/* Chooses the frame of this scene and of later ones. One that is shorter shows its last. */
void hg_live_seek(struct hg_live *live, uint32_t frame);

/* Asks for a picture of the latest scene. */
void hg_live_show(struct hg_live *live, const struct hg_camera *camera);

/* Whether the last scene that was asked for could not be loaded, so that pictures are of an older one. */
bool hg_live_is_stale(const struct hg_live *live);

/* Whether a scene is on its way. */
bool hg_live_is_loading(const struct hg_live *live);

#endif
