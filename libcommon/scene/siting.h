/* A siting: where a scene puts a model or an object, how it is turned, and how large it is. */
#ifndef HG_SCENE_SITING_H
#define HG_SCENE_SITING_H

#include "base/options.h"
#include "scene/scene.h"

/* In the order that they are carried out. The last three are NaN until given. */
struct hg_siting {
    struct hg_vec3 scale;
    struct hg_vec3 rotation; /* degrees about x, then y, then z */
    struct hg_vec3 translation;
    double height, width; /* it is made as large as both allow */
    struct hg_vec3 at;    /* where its foot goes */
};

extern const struct hg_option hg_siting_options[];

struct hg_pose hg_rotation_pose(struct hg_vec3 degrees);

/* The reverse, for a map that only turns. It keeps a turn about y in that angle alone. */
struct hg_vec3 hg_rotation_angles(const struct hg_pose *turn);

/* The axes of a world with this up: x to the right, y up, and z to the front. */
struct hg_pose hg_level_axes(struct hg_vec3 up);

/* Points that stand in such a world. */
struct hg_body {
    const struct hg_vec3 *points;
    size_t count;
    struct hg_vec3 up;
};

/* The middle of what it stands on, at its lowest level: of a tree, the trunk and not the crown. */
struct hg_foot {
    struct hg_vec3 middle;
    double radius;
};

struct hg_foot hg_body_foot(const struct hg_body *body);

/* Its bounds along the level axes, after a map. */
struct hg_box hg_body_bounds(const struct hg_body *body, const struct hg_pose *pose);

/*
 * Takes the height and the width into the scale. The height is measured after the rotation and the width before it,
 * so that a turn about the up axis changes neither. Fails for a body that has none to scale.
 */
bool hg_siting_fit(struct hg_siting *siting, const struct hg_body *body, struct hg_error *error);

/* Of one that has been fitted. `foot` counts only with `at`. */
struct hg_pose hg_siting_pose(const struct hg_siting *siting, struct hg_vec3 foot);

#endif
