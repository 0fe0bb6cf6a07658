/* Tells a picture's subject from a huge ground that it stands on. */
#ifndef HG_SCENE_SUBJECT_H
#define HG_SCENE_SUBJECT_H

#include "scene/scene.h"

struct hg_subject {
    const bool *is_ground; /* for each vertex; NULL if there is no ground */
    struct hg_box bounds;  /* of all the rest */
};

/*
 * Ground is a separate piece of the mesh that is thin, and at least three times as wide as all else together. A boss on
 * a plate is one piece with it, and a label on a sheet does not stand out of it, so neither has any. In a scene that
 * has stood one thing on another, it need only be as wide. `mesh` is the scene's, in any pose.
 */
struct hg_subject hg_find_subject(const struct hg_scene *scene, const struct hg_mesh *mesh, struct hg_arena *arena);

#endif
