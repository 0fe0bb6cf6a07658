/* Where on its face a pixel lies, so that what is known at the corners can be had anywhere. */
#ifndef HG_RASTER_WEIGHTS_H
#define HG_RASTER_WEIGHTS_H

#include "scene/scene.h"

/* Each corner's weight is its slope over the sum of the three, which is right in perspective too. */
struct hg_weights {
    struct hg_slope corners[3];
};

/* Needs no clipping: corners may be behind the eye. The slopes of a face that is seen edge on sum to 0. */
static inline struct hg_weights hg_weights_of(const struct hg_mesh *mesh, const struct hg_camera *camera, uint32_t face)
{
    struct hg_vec3 seen[3]; /* x, y and 1 on the screen, each times the depth */
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 eye = hg_camera_to_eye(camera, hg_mesh_corner(mesh, face, k));
        const double w = camera->parallel ? 1 : eye.z / camera->focus;
        seen[k] = (struct hg_vec3){0.5 * camera->width * w + eye.x * camera->scale,
                                   0.5 * camera->height * w - eye.y * camera->scale, w};
    }

    const double sign = hg_dot(seen[0], hg_cross(seen[1], seen[2])) < 0 ? -1 : 1;
    struct hg_weights weights;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 line = hg_scale(hg_cross(seen[(k + 1) % 3], seen[(k + 2) % 3]), sign);
        weights.corners[k] = (struct hg_slope){line.x, line.y, line.z};
    }
    return weights;
}

/* They add up to 1. A point that is just off the face gets those of a point on its rim. */
static inline struct hg_vec3 hg_weights_at(const struct hg_weights *weights, double x, double y)
{
    double parts[3];
    for (int k = 0; k < 3; k++)
        parts[k] = hg_clamp(hg_slope_at(weights->corners[k], x, y), 1e-100, 1e100);
    return hg_scale((struct hg_vec3){parts[0], parts[1], parts[2]}, 1 / (parts[0] + parts[1] + parts[2]));
}

#endif
