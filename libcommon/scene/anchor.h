/* What an object's grain, gradation and brush are tied to. */
#ifndef HG_SCENE_ANCHOR_H
#define HG_SCENE_ANCHOR_H

#include "scene/settings.h"

/* Settings that more than one stage needs. */
struct hg_object_settings {
    struct hg_vec3 centre;
    int seed;
};

extern const struct hg_option hg_object_options[];

/* Where an object is, for the textures and gradations that follow it. */
struct hg_anchor {
    struct hg_vec3 centre;
    double radius; /* from the centre to the furthest vertex; above 0 */
    uint32_t seed; /* from the object's name, so that adding another object changes nothing here */

    /* Of an object that an animation moves: the motion of its body as a whole, from its place at rest. */
    struct hg_pose carriage;
    bool bends; /* some of it moves otherwise */
};

/* One for each object; NULL on failure. */
const struct hg_anchor *hg_anchors_make(const struct hg_context *context, struct hg_error *error);

#endif
