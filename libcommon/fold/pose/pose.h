/* Poses all the paper of a scene, as foldpose's options ask: still, or from frame to frame. */
#ifndef HG_FOLD_POSE_POSE_H
#define HG_FOLD_POSE_POSE_H

#include "fold/pose/motion.h"
#include "scene/settings.h"

struct hg_pose_settings {
    double open, open_to;
    const char *hinges; /* the last that were given; those before count too */
    bool hinges_stop;
    int frame_count;
};

/* What oripa2mesh takes too. */
struct hg_folding_settings {
    double folded, folded_to; /* per cent */
    double time_limit;
};

extern const struct hg_option hg_pose_options[], hg_folding_options[];

/* The share that a source must fold to, in per cent. NaN if none is asked for. */
static inline double hg_folding_furthest(const struct hg_folding_settings *settings)
{
    return fmax(settings->folded, settings->folded_to);
}

/* It lives in the context's memory. */
struct hg_posing {
    const struct hg_mesh *mesh;
    struct hg_progress *progress;
    HG_LIST(struct hg_motion *) motions; /* of each sheet that is asked to change */
    uint32_t frame_count;                /* 1 for a still */
    struct hg_vec3 *positions;           /* of all the scene's vertices, in the last frame that was asked for */
    struct hg_paper paper;               /* with the shares of a still, if it has folded any sheet to one; else empty */
    struct hg_vec3 *shape;               /* scratch */
    double strain;                       /* the largest of an edge, in that frame */
    struct hg_swept sweep;               /* of an animation */
};

bool hg_posing_plan(const struct hg_context *context, struct hg_posing *posing, struct hg_error *error);

/* Sets the positions and the strain, of a posing that has motions. Frames past the end hold the last pose. */
bool hg_posing_show(struct hg_posing *posing, uint32_t frame, struct hg_error *error);

#endif
