/* Measures how much of a mesh shows from a direction, in a small depth buffer. */
#ifndef HG_SCENE_VISIBLE_DETAIL_H
#define HG_SCENE_VISIBLE_DETAIL_H

#include "scene/scene.h"

/*
 * The sum of the cube roots of the polygons' visible areas, in no particular unit. It grows with the area that shows,
 * and more so where the modeller has spent faces, as on a face or the front of a car. `toward_eye` has unit length.
 */
double hg_visible_detail(const struct hg_mesh *mesh, struct hg_vec3 toward_eye, struct hg_vec3 up,
                         struct hg_arena *scratch);

#endif
