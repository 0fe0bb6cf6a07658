/* Rotations as unit quaternions, and the affine maps that are built of them. */
#ifndef HG_BASE_QUATERNION_H
#define HG_BASE_QUATERNION_H

#include "base/geometry.h"

struct hg_quaternion {
    double x, y, z, w;
};

#define HG_NO_TURN ((struct hg_quaternion){0, 0, 0, 1})
#define HG_UNMOVED ((struct hg_pose){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}})

/* Scales, then turns, then moves. */
struct hg_trs {
    struct hg_vec3 translation;
    struct hg_quaternion rotation; /* of any length; zero is no turn */
    struct hg_vec3 scale;
};

#define HG_PLAIN_TRS ((struct hg_trs){{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}})

static inline struct hg_pose hg_pose_from_trs(const struct hg_trs *trs)
{
    const struct hg_quaternion q = trs->rotation;
    const double square = q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w;
    const double s = square > 1e-100 ? 2 / square : 0;
    const struct hg_vec3 x = {1 - s * (q.y * q.y + q.z * q.z), s * (q.x * q.y + q.z * q.w),
                              s * (q.x * q.z - q.y * q.w)};
    const struct hg_vec3 y = {s * (q.x * q.y - q.z * q.w), 1 - s * (q.x * q.x + q.z * q.z),
                              s * (q.y * q.z + q.x * q.w)};
    const struct hg_vec3 z = {s * (q.x * q.z + q.y * q.w), s * (q.y * q.z - q.x * q.w),
                              1 - s * (q.x * q.x + q.y * q.y)};
    return (struct hg_pose){hg_scale(x, trs->scale.x), hg_scale(y, trs->scale.y), hg_scale(z, trs->scale.z),
                            trs->translation};
}

/* The map that does `inner` and then `outer`. */
static inline struct hg_pose hg_pose_compose(const struct hg_pose *outer, const struct hg_pose *inner)
{
    return (struct hg_pose){hg_pose_direction(outer, inner->x), hg_pose_direction(outer, inner->y),
                            hg_pose_direction(outer, inner->z), hg_pose_point(outer, inner->origin)};
}

/* Below 0 for a map that mirrors. */
static inline double hg_pose_volume(const struct hg_pose *pose)
{
    return hg_dot(pose->x, hg_cross(pose->y, pose->z));
}

/* The map that undoes one, whose volume is not 0. */
struct hg_pose hg_pose_invert(const struct hg_pose *pose);

/* What `motion` becomes once all that it moves has been moved by `frame`. */
static inline struct hg_pose hg_pose_conjugate(const struct hg_pose *frame, const struct hg_pose *motion)
{
    const struct hg_pose back = hg_pose_invert(frame);
    const struct hg_pose there = hg_pose_compose(motion, &back);
    return hg_pose_compose(frame, &there);
}

static inline struct hg_pose hg_pose_shift(struct hg_vec3 way)
{
    return (struct hg_pose){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, way};
}

/* Counter-clockwise about a unit vector, as hg_rotate. */
static inline struct hg_pose hg_pose_turn(struct hg_vec3 axis, double radians)
{
    return (struct hg_pose){hg_rotate(HG_UNMOVED.x, axis, radians),
                            hg_rotate(HG_UNMOVED.y, axis, radians),
                            hg_rotate(HG_UNMOVED.z, axis, radians),
                            {0, 0, 0}};
}

static inline struct hg_pose hg_pose_scaled(const struct hg_pose *pose, double factor)
{
    return (struct hg_pose){hg_scale(pose->x, factor), hg_scale(pose->y, factor), hg_scale(pose->z, factor),
                            hg_scale(pose->origin, factor)};
}

/* The reverse of hg_pose_from_trs, for a map with no shear. */
struct hg_trs hg_trs_from_pose(const struct hg_pose *pose);

/* The unit normal of a face whose corners the map has moved. It follows their winding, in a mirror too. */
static inline struct hg_vec3 hg_pose_normal(const struct hg_pose *pose, struct hg_vec3 normal)
{
    const struct hg_pose cofactors = {
        .x = hg_cross(pose->y, pose->z), .y = hg_cross(pose->z, pose->x), .z = hg_cross(pose->x, pose->y)};
    return hg_normalize(hg_pose_direction(&cofactors, normal));
}

#endif
