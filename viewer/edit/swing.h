/* A point that is dragged about an axis. */
#ifndef HG_EDIT_SWING_H
#define HG_EDIT_SWING_H

#include "base/plane.h"
#include "scene/camera.h"

/* Angles are in radians, counter-clockwise from the axis's tip, and count from where the point was taken. */
struct hg_swing {
    struct hg_vec3 centre, axis; /* the axis is a unit vector */
    struct hg_vec3 arm;          /* from the centre to the point, square to the axis */
    double reach[2];             /* the least and the greatest angle; 0 is between them */
    double angle;
};

/* About the line from one end to the other, with a reach of a whole turn each way. */
struct hg_swing hg_swing_start(const struct hg_vec3 ends[2], struct hg_vec3 point);

struct hg_vec3 hg_swing_point(const struct hg_swing *swing, double angle);

/*
 * Sets the angle at which the point is seen nearest to a place in the picture. A circle that is seen edge on has two:
 * the point keeps to the half that it is on, and from between them, comes toward the eye.
 */
void hg_swing_follow(struct hg_swing *swing, const struct hg_camera *camera, struct hg_vec2 place);

/* Where a point is in the picture. False if it is behind the near plane. */
bool hg_place_of(const struct hg_camera *camera, struct hg_vec3 point, struct hg_vec2 *place);

#endif
