/* Plays the animations that the settings ask for: one for each model of a scene. Models then follow their tracks. */
#ifndef HG_MOTION_PLAYBACK_H
#define HG_MOTION_PLAYBACK_H

#include "base/buckets.h"
#include "scene/settings.h"

struct hg_motion_settings {
    const char *animation;
    double time;
};

extern const struct hg_option hg_motion_options[];

struct hg_performance {
    const struct hg_animation *animation;
    double time; /* of a still; NaN if it plays */
};

struct hg_playback {
    const struct hg_rig *rig;
    HG_LIST(struct hg_performance) performances;
    const struct hg_tracks *tracks;
    struct hg_buckets vertices; /* of each object, if there are tracks */
    double track_time;          /* of a still of them; NaN if they play */
    int fps;
    uint32_t frame_count; /* of the longest that plays; 0 if none does */
};

/* The caller has set the rig and the rate, and zeroed the rest. `is_lost` is what hg_rig_read has said. */
bool hg_playback_plan(const struct hg_context *context, bool is_lost, struct hg_playback *playback,
                      struct hg_error *error);

static inline bool hg_playback_moves(const struct hg_playback *playback)
{
    return playback->performances.count || playback->tracks->list.count;
}

/* Takes the positions of all the vertices from rest to a frame. An animation that has ended starts again. */
bool hg_playback_pose(const struct hg_playback *playback, uint32_t frame, struct hg_vec3 *positions,
                      struct hg_error *error);

/* Gives the parts that the file has scaled to nothing, for an animation to bring out, their true size. */
void hg_playback_unshrink(const struct hg_playback *playback, struct hg_vec3 *positions, struct hg_arena *scratch);

/* Points around all the places that the mesh takes in those frames, after the scene's own. They live in the arena. */
bool hg_playback_sweep(const struct hg_playback *playback, const struct hg_scene *scene, struct hg_arena *arena,
                       struct hg_swept *sweep, struct hg_error *error);

#endif
