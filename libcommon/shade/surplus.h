/* What the pseudo-brightness of paper comes from: the surplus of mountains over valleys, seen from the front. */
#ifndef HG_SHADE_SURPLUS_H
#define HG_SHADE_SURPLUS_H

#include "scene/scene.h"

/*
 * One for each corner of the scene's paper: that of its vertex. A panel that is cut into many polygons would have a
 * blotch at each, so with `evens_panels` it gets the even gradient that fits them best. NULL if memory runs out.
 */
const float *hg_surplus_find(const struct hg_scene *scene, bool evens_panels, struct hg_arena *arena);

#endif
