/* Tracks: how whole models move through a scene, frame by frame. A scene's keys come to these. */
#ifndef HG_SCENE_TRACKS_H
#define HG_SCENE_TRACKS_H

#include "base/quaternion.h"
#include "stream/layout.h"

enum { HG_MAX_TRACK_FRAMES = 100000 };

struct hg_track {
    uint32_t objects[2]; /* the first that it moves, and one past the last */
    uint32_t poses[2];   /* the same. There is one for each frame from 0, and the last one holds */
};

/* Each pose starts from where the mesh has the objects. An object with several tracks takes them in their order. */
struct hg_tracks {
    HG_LIST(struct hg_track) list;
    HG_LIST(struct hg_pose) poses;
};

extern const struct hg_layout hg_track_layout;

bool hg_tracks_check(const struct hg_tracks *tracks, size_t object_count, struct hg_error *error);

/* Of the longest; 0 if there is none. */
uint32_t hg_tracks_frame_count(const struct hg_tracks *tracks);

/*
 * Adds a copy of a track for other objects, as it is once `frame` has moved them. `from` may be `tracks` itself. If
 * memory runs out, the arena has failed.
 */
void hg_tracks_copy(struct hg_tracks *tracks, const struct hg_tracks *from, struct hg_track track,
                    const struct hg_pose *frame, struct hg_arena *arena);

/* A place on a Catmull-Rom curve through keys, which need not be evenly spaced. Two give a steady straight move. */
struct hg_key_blend {
    size_t keys[4]; /* the one before, the two that it is between, and the one after */
    double weights[4];
    double share; /* of the way between those two */
};

/* `frames` rise, and there is at least one. Beyond the ends, the nearest key holds. */
struct hg_key_blend hg_blend_keys(const uint32_t *frames, size_t count, uint32_t frame);

#endif
