/* The unseen floor that --ground lays under a model, to take its shadow. */
#ifndef HG_SCENE_FLOOR_H
#define HG_SCENE_FLOOR_H

#include "scene/settings.h"

struct hg_floor_settings {
    bool is_laid;
};

extern const struct hg_option hg_floor_options[];

/*
 * The vertices of a mesh and the key light's shadows of them on the floor, with no faces, for a view to be fitted to.
 * It is the mesh itself if the camera looks up, or if memory runs out.
 */
struct hg_mesh hg_floor_add_shadow(const struct hg_mesh *mesh, const struct hg_camera *camera, struct hg_arena *arena);

#endif
