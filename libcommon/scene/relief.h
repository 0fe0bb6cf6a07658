/* Relief: folded paper drawn as a model in a studio, where without it it is a diagram. Several stages take part. */
#ifndef HG_SCENE_RELIEF_H
#define HG_SCENE_RELIEF_H

#include "scene/settings.h"

extern const struct hg_option hg_relief_options[];

/* Whether the scene has paper, and is to be drawn so. */
bool hg_relief_choose(const struct hg_context *context, bool *has_relief, struct hg_error *error);

#endif
