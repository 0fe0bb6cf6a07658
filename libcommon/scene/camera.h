/*
 * Cameras. Pixel (0, 0) is at the top left, and its centre is (0.5, 0.5).
 *
 * Depth is handled as nearness, which is larger toward the eye and linear across the screen on any plane. So the
 * depth and the position at a pixel follow from the face that is seen there, and no depth buffer has to travel.
 */
#ifndef HG_SCENE_CAMERA_H
#define HG_SCENE_CAMERA_H

#include "base/error.h"
#include "base/geometry.h"

#include <stdint.h>

enum { HG_MAX_PICTURE_SIDE = 32768 };

/* Where a camera stands and what it takes in. */
struct hg_view {
    struct hg_vec3 eye, target, up;
    double fov;      /* vertical, in degrees */
    double ortho;    /* the height of a parallel view; 0 for perspective */
    double shear[2]; /* of a parallel view: how far right and up a point moves per unit of depth past the target */
    double near;     /* depth of the clipping plane */
};

struct hg_camera {
    struct hg_view view;
    uint32_t width, height;

    /* The rest follows from those, through hg_camera_set_up. */
    struct hg_vec3 right, up, forward;
    bool parallel;
    double focus; /* the depth of the target */
    double scale; /* pixels per model unit at that depth */
};

struct hg_screen_point {
    double x, y, nearness;
};

/* The points p with normal · (p - point) = 0. */
struct hg_plane {
    struct hg_vec3 point, normal;
};

/* nearness = per_x * x + per_y * y + at_origin */
struct hg_slope {
    double per_x, per_y, at_origin;
};

/* Fails if the view has no direction, no up, or a lens or size out of range. */
bool hg_camera_set_up(struct hg_camera *camera, struct hg_error *error);

/* Line widths and grain are given in thousandths of the picture's shorter side. This is one, in pixels. */
static inline double hg_camera_unit(const struct hg_camera *camera)
{
    return HG_MIN(camera->width, camera->height) / 1000.0;
}

/* A direction as right, up and depth. */
static inline struct hg_vec3 hg_camera_turn(const struct hg_camera *camera, struct hg_vec3 direction)
{
    const double depth = hg_dot(direction, camera->forward);
    return (struct hg_vec3){hg_dot(direction, camera->right) + camera->view.shear[0] * depth,
                            hg_dot(direction, camera->up) + camera->view.shear[1] * depth, depth};
}

/* A point in eye space: right, up and depth. */
static inline struct hg_vec3 hg_camera_to_eye(const struct hg_camera *camera, struct hg_vec3 point)
{
    const struct hg_vec3 turned = hg_camera_turn(camera, hg_sub(point, camera->view.eye));
    return (struct hg_vec3){turned.x - camera->view.shear[0] * camera->focus,
                            turned.y - camera->view.shear[1] * camera->focus, turned.z};
}

/* From eye space. The point must not be nearer than the near plane. */
static inline struct hg_screen_point hg_camera_to_screen(const struct hg_camera *camera, struct hg_vec3 seen)
{
    const double nearness = camera->parallel ? -seen.z / camera->view.ortho : camera->focus / seen.z;
    const double scale = camera->parallel ? camera->scale : camera->scale * nearness;
    return (struct hg_screen_point){0.5 * camera->width + seen.x * scale, 0.5 * camera->height - seen.y * scale,
                                    nearness};
}

static inline struct hg_screen_point hg_camera_project(const struct hg_camera *camera, struct hg_vec3 point)
{
    return hg_camera_to_screen(camera, hg_camera_to_eye(camera, point));
}

struct hg_vec3 hg_camera_unproject(const struct hg_camera *camera, struct hg_screen_point point);

/* Pixels per model unit, at a nearness. */
static inline double hg_camera_scale_at(const struct hg_camera *camera, double nearness)
{
    return camera->parallel ? camera->scale : camera->scale * nearness;
}

/* How much nearness changes over a depth that is as long as a pixel is wide there. */
static inline double hg_camera_depth_step(const struct hg_camera *camera, double nearness)
{
    return camera->parallel ? 1.0 / camera->height : nearness / (camera->scale * camera->focus);
}

/* The direction in which the camera looks at a point; not a unit vector. */
static inline struct hg_vec3 hg_camera_ray(const struct hg_camera *camera, struct hg_vec3 point)
{
    if (!camera->parallel)
        return hg_sub(point, camera->view.eye);
    const struct hg_vec3 leaning = hg_add_scaled(camera->forward, camera->right, -camera->view.shear[0]);
    return hg_add_scaled(leaning, camera->up, -camera->view.shear[1]);
}

/* A plane's nearness across the screen. A plane that is seen edge on gets the nearness of its point. */
struct hg_slope hg_camera_slope(const struct hg_camera *camera, struct hg_plane plane);

static inline double hg_slope_at(struct hg_slope slope, double x, double y)
{
    return slope.per_x * x + slope.per_y * y + slope.at_origin;
}

static inline struct hg_screen_point hg_screen_lerp(struct hg_screen_point a, struct hg_screen_point b, double t)
{
    return (struct hg_screen_point){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t,
                                    a.nearness + (b.nearness - a.nearness) * t};
}

static inline double hg_screen_distance(struct hg_screen_point a, struct hg_screen_point b)
{
    return sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

/* Twice the area of the triangle a, b, p on the screen, with a sign. */
static inline double hg_screen_spanned(struct hg_screen_point a, struct hg_screen_point b, struct hg_screen_point p)
{
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

/* Whether a stored point is finite, and no further out than any stage puts one. */
static inline bool hg_screen_point_is_valid(struct hg_screen_point point)
{
    return fabs(point.x) <= 4 * HG_MAX_PICTURE_SIDE && fabs(point.y) <= 4 * HG_MAX_PICTURE_SIDE &&
           isfinite(point.nearness);
}

#endif
