/* Guesses how a model stands, where its format does not say. */
#ifndef HG_SCENE_UPRIGHT_H
#define HG_SCENE_UPRIGHT_H

#include "scene/scene.h"

/* Settings of a scene that hold a guess. They take the place of model-up and model-front where no direction is given.
 */
#define HG_LIKELY_UP_KEY "likely-up"
#define HG_LIKELY_FRONT_KEY "likely-front"

bool hg_is_guess(const char *key);

/* What a format says of its up axis. */
enum hg_up_habit { HG_MOSTLY_Y_UP, HG_OFTEN_Z_UP, HG_ALWAYS_Z_UP };

struct hg_standing {
    bool is_z_up;
    struct hg_vec3 front; /* zero, unless it is clearly not the usual one */
};

/*
 * A model stands on a flat base or on feet, often at 0, and its top does not mirror its bottom. A beast or a boat is
 * long in its plane of symmetry, and highest toward its front.
 */
struct hg_standing hg_guess_standing(const struct hg_mesh *mesh, enum hg_up_habit habit);

#endif
