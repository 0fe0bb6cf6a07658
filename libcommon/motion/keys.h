/* Interpolates the keys of an animation, as glTF 2.0 defines it. */
#ifndef HG_MOTION_KEYS_H
#define HG_MOTION_KEYS_H

#include "motion/skinning.h"

/* Sets all that an animation changes, as it is at a time. Before a channel's first key and after its last, those hold.
 */
void hg_animation_sample(const struct hg_rig *rig, const struct hg_animation *animation, double seconds,
                         const struct hg_rig_state *state);

#endif
