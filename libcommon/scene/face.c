#include "scene/face.h"

struct hg_face hg_face_among(const struct hg_mesh *mesh, const struct hg_patches *patches,
                             const struct hg_corners *corners, size_t index)
{
    /* Each field is set once. To clear the whole face first takes several times as long as all of this. */
    struct hg_face face;
    face.triangle = mesh->triangles[index];
    face.polygon = mesh->polygons[index];
    face.part = mesh->parts[index];
    face.smoothing_group = 0;
    face.is_on_patch = hg_is_on_patch(patches, (uint32_t)index);
    face.on_patch = face.is_on_patch ? (struct hg_face_on_patch){patches->numbers[index], patches->parameters[index],
                                                                 patches->normals[index]}
                                     : (struct hg_face_on_patch){0};
    face.has_attributes = index < hg_corners_reach(corners);
    face.attributes = face.has_attributes ? hg_corners_at(corners, index) : (struct hg_attributes){0};
    return face;
}

static void blend_on_patch(const struct hg_face_on_patch *parent, struct hg_vec3 weights, int corner,
                           struct hg_face_on_patch *child)
{
    const double shares[3] = {weights.x, weights.y, weights.z};
    struct hg_vec2 at = {0, 0};
    struct hg_vec3 normal = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        at = hg_add2(at, hg_scale2(parent->parameters.corners[k], shares[k]));
        normal = hg_add_scaled(normal, hg_corner_normal(&parent->normals, k), shares[k]);
    }

    child->parameters.corners[corner] = (struct hg_vec2){hg_clamp(at.x, 0, 1), hg_clamp(at.y, 0, 1)};
    hg_set_corner_normal(&child->normals, corner, hg_normalize(normal));
}

struct hg_face hg_face_derive(const struct hg_face *parent, struct hg_triangle triangle,
                              const struct hg_vec3 weights[3])
{
    struct hg_face child = *parent;
    child.triangle = triangle;
    for (int corner = 0; weights && parent->is_on_patch && corner < 3; corner++)
        blend_on_patch(&parent->on_patch, weights[corner], corner, &child.on_patch);
    if (weights && parent->has_attributes)
        child.attributes = hg_attributes_blend(&parent->attributes, weights);
    return child;
}

static void map_normals(struct hg_face *face, const struct hg_pose *pose, double sign)
{
    for (int k = 0; k < 3; k++) {
        struct hg_corner_normals *exact = &face->on_patch.normals;
        uint16_t *packed = face->attributes.normals.corners[k];
        if (face->is_on_patch)
            hg_set_corner_normal(exact, k, hg_scale(hg_pose_normal(pose, hg_corner_normal(exact, k)), sign));
        if (packed[0] || packed[1])
            hg_normal_pack(hg_scale(hg_pose_normal(pose, hg_normal_unpack(packed)), sign), packed);
    }
}

struct hg_face hg_face_reverse(const struct hg_face *face)
{
    static const struct hg_vec3 swapped[3] = {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}};
    const uint32_t *c = face->triangle.corners;
    struct hg_face reversed = hg_face_derive(face, (struct hg_triangle){{c[0], c[2], c[1]}}, swapped);
    map_normals(&reversed, &HG_UNMOVED, -1);
    return reversed;
}

void hg_face_pose(struct hg_face *face, const struct hg_pose *pose)
{
    map_normals(face, pose, 1);
}
