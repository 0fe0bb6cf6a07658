/* The rotation that is nearest to a matrix. */
#ifndef HG_FOLD_POSE_ROTATION_H
#define HG_FOLD_POSE_ROTATION_H

#include "base/geometry.h"

/* One step toward it: each axis of the pose is pulled along that of `moments`. A few steps come to rest. */
static inline struct hg_pose hg_turn_toward(struct hg_pose pose, const struct hg_pose *moments)
{
    const struct hg_vec3 axes[3] = {pose.x, pose.y, pose.z};
    const struct hg_vec3 pulls[3] = {moments->x, moments->y, moments->z};
    struct hg_vec3 torque = {0, 0, 0};
    for (int k = 0; k < 3; k++)
        torque = hg_add(torque, hg_cross(axes[k], pulls[k]));

    /* About the torque, and then about each axis, the best angle has a closed form. */
    for (int about = -1; about < 3; about++) {
        const struct hg_vec3 now[3] = {pose.x, pose.y, pose.z};
        const struct hg_vec3 axis = about < 0 ? hg_normalize(torque) : now[about];
        double sine = 0;
        double cosine = 0;
        for (int k = 0; k < 3; k++) {
            sine += hg_dot(hg_cross(axis, now[k]), pulls[k]);
            cosine += hg_dot(hg_cross(axis, now[k]), hg_cross(axis, pulls[k]));
        }
        const double angle = atan2(sine, cosine);
        pose = (struct hg_pose){hg_rotate(pose.x, axis, angle), hg_rotate(pose.y, axis, angle),
                                hg_rotate(pose.z, axis, angle), pose.origin};
    }
    return pose;
}

#endif
