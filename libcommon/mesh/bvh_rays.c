/* Follows rays through a BVH. Boxes are tested in floats, for all the rays at once, and triangles in doubles. */
#include "mesh/bvh.h"

/* In the unit cube: more than rounding to floats can lose. */
static const float padding = 2e-6F;

/* So that no ray slips between two triangles. */
static const double seam = 1e-9;

struct lanes_of_rays {
    hg_floats from[3], inverse[3];
    hg_floats reach;
};

static struct lanes_of_rays narrow(const struct hg_bvh *bvh, const struct hg_ray_packet *packet)
{
    struct lanes_of_rays rays = {.reach = {0}};
    for (int i = 0; i < HG_LANES; i++) {
        if (!(packet->live >> i & 1))
            continue;
        const struct hg_vec3 from = hg_scale(hg_sub(packet->from[i], bvh->origin), bvh->scale);
        const double length = hg_length(packet->along[i]);
        for (int axis = 0; axis < 3; axis++) {
            rays.from[axis][i] = (float)hg_clamp(hg_coordinate(from, axis), -1e9, 1e9);
            rays.inverse[axis][i] = (float)hg_clamp(length / hg_coordinate(packet->along[i], axis), -1e20, 1e20);
        }
        rays.reach[i] = (float)hg_clamp(packet->reach * length * bvh->scale, 0, 1e30);
    }
    return rays;
}

HG_INLINE unsigned enter_box(const struct lanes_of_rays *rays, const struct hg_bvh_bounds *box)
{
    hg_floats first = {0};
    hg_floats last = rays->reach;
    for (int axis = 0; axis < 3; axis++) {
        const hg_floats low = (box->low[axis] - padding - rays->from[axis]) * rays->inverse[axis];
        const hg_floats high = (box->high[axis] + padding - rays->from[axis]) * rays->inverse[axis];
        const hg_floats near = HG_LEAST(low, high);
        const hg_floats far = HG_MOST(low, high);
        first = HG_MOST(first, near);
        last = HG_LEAST(last, far);
    }
    const hg_integers enters = first <= last;
    return hg_lane_bits(&enters);
}

/* Möller and Trumbore's test, for each of some rays. */
HG_INLINE unsigned meet_triangle(const struct hg_mesh *mesh, uint32_t triangle, const struct hg_ray_packet *packet,
                                 unsigned rays)
{
    const struct hg_vec3 corner = hg_mesh_corner(mesh, triangle, 0);
    const struct hg_vec3 sides[2] = {hg_sub(hg_mesh_corner(mesh, triangle, 1), corner),
                                     hg_sub(hg_mesh_corner(mesh, triangle, 2), corner)};
    const struct hg_vec3 normal = hg_cross(sides[0], sides[1]);
    unsigned met = 0;
    for (; rays; rays &= rays - 1) {
        const int i = __builtin_ctz(rays);
        const struct hg_vec3 offset = hg_sub(corner, packet->from[i]);
        const struct hg_vec3 turn = hg_cross(packet->along[i], offset);
        const double inverse = 1 / hg_dot(normal, packet->along[i]);
        const double u = -hg_dot(turn, sides[1]) * inverse;
        const double v = hg_dot(turn, sides[0]) * inverse;
        const double t = hg_dot(normal, offset) * inverse;
        bool meets = (u >= -seam) & (v >= -seam) & (u + v <= 1 + seam) & (t > 0) & (t < packet->reach);
        if (packet->passes && meets)
            meets = !packet->passes(packet->context, i, triangle, t);
        met |= (unsigned)meets << i;
    }
    return met;
}

HG_VECTORISED static unsigned follow(const struct hg_bvh *bvh, const struct hg_ray_packet *packet,
                                     const struct lanes_of_rays *rays)
{
    uint32_t stack[HG_BVH_MOST_DEPTH];
    unsigned live = packet->live;
    stack[0] = 0;
    for (size_t depth = 1; depth > 0 && live;) {
        const struct hg_bvh_node *node = &bvh->nodes.items[stack[--depth]];
        if (!(enter_box(rays, &node->bounds) & live))
            continue;
        if (node->children) {
            stack[depth++] = node->children;
            stack[depth++] = node->children + 1;
            continue;
        }
        for (const struct hg_bvh_item *item = bvh->items + node->first; item < bvh->items + node->first + node->count;
             item++) {
            const unsigned near = enter_box(rays, &item->bounds) & live;
            if (near)
                live &= ~meet_triangle(bvh->mesh, item->triangle, packet, near);
        }
    }
    return packet->live & ~live;
}

unsigned hg_bvh_block(const struct hg_bvh *bvh, const struct hg_ray_packet *packet)
{
    if (!bvh->nodes.count || !packet->live)
        return 0;
    const struct lanes_of_rays rays = narrow(bvh, packet);
    return follow(bvh, packet, &rays);
}
