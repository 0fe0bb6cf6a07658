#include "base/quaternion.h"

/* Each row of this table is the quaternion, times four of one of its parts. The longest row has the most digits. */
static struct hg_quaternion rotation_of(struct hg_vec3 x, struct hg_vec3 y, struct hg_vec3 z)
{
    const struct hg_quaternion rows[4] = {{1 + x.x - y.y - z.z, x.y + y.x, x.z + z.x, y.z - z.y},
                                          {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                                          {x.z + z.x, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x},
                                          {y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z}};
    const double own_parts[4] = {rows[0].x, rows[1].y, rows[2].z, rows[3].w};
    int best = 3;
    for (int i = 0; i < 3; i++)
        best = own_parts[i] > own_parts[best] ? i : best;

    const double scale = 0.5 / sqrt(own_parts[best]);
    return (struct hg_quaternion){scale * rows[best].x, scale * rows[best].y, scale * rows[best].z,
                                  scale * rows[best].w};
}

struct hg_trs hg_trs_from_pose(const struct hg_pose *pose)
{
    const double sign = hg_pose_volume(pose) < 0 ? -1 : 1;
    return (struct hg_trs){
        pose->origin,
        rotation_of(hg_scale(hg_normalize(pose->x), sign), hg_normalize(pose->y), hg_normalize(pose->z)),
        {sign * hg_length(pose->x), hg_length(pose->y), hg_length(pose->z)}};
}

struct hg_pose hg_pose_invert(const struct hg_pose *pose)
{
    const double share = 1 / hg_pose_volume(pose);
    const struct hg_vec3 a = hg_scale(hg_cross(pose->y, pose->z), share);
    const struct hg_vec3 b = hg_scale(hg_cross(pose->z, pose->x), share);
    const struct hg_vec3 c = hg_scale(hg_cross(pose->x, pose->y), share);
    struct hg_pose back = {{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}, {0, 0, 0}};
    back.origin = hg_scale(hg_pose_direction(&back, pose->origin), -1);
    return back;
}
