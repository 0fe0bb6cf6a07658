#include "scene/fit.h"

/* One round is exact for a still. On a turntable, each leaves a small part of the error. */
enum { CENTRING_ROUNDS = 2 };

/* Vertices enough to choose a bearing by. */
enum { FRAMING_SAMPLES = 8192 };

struct hg_vec3 hg_bearing_direction(struct hg_bearing bearing, struct hg_vec3 up)
{
    up = hg_normalize(up);
    const struct hg_vec3 ahead = fabs(up.z) < 0.9 ? (struct hg_vec3){0, 0, 1} : (struct hg_vec3){0, -1, 0};
    const struct hg_vec3 front = hg_normalize(hg_add_scaled(ahead, up, -hg_dot(ahead, up)));
    const struct hg_vec3 level = hg_rotate(front, up, bearing.azimuth * HG_DEGREE);
    return hg_add_scaled(hg_scale(level, cos(bearing.elevation * HG_DEGREE)), up, sin(bearing.elevation * HG_DEGREE));
}

/* The area of a tight box around the mesh, as it is seen from a direction. */
static double framed_area(const struct hg_mesh *mesh, struct hg_vec3 direction, struct hg_vec3 up)
{
    const size_t stride = 1 + mesh->vertex_count / FRAMING_SAMPLES;
    double least = INFINITY;
    for (int degrees = 0; degrees < 90; degrees += 15) {
        const struct hg_vec3 right = hg_rotate(hg_normalize(hg_cross(up, direction)), direction, degrees * HG_DEGREE);
        const struct hg_vec3 above = hg_cross(direction, right);
        struct hg_box box = HG_EMPTY_BOX;
        for (size_t i = 0; i < mesh->vertex_count; i += stride)
            hg_box_include(&box,
                           (struct hg_vec3){hg_dot(mesh->positions[i], right), hg_dot(mesh->positions[i], above), 0});
        least = fmin(least, (box.high.x - box.low.x) * (box.high.y - box.low.y));
    }
    return least;
}

static double extent_along(const struct hg_mesh *mesh, struct hg_vec3 direction)
{
    const struct hg_box box = hg_mesh_bounds(mesh);
    return fabs(hg_dot(hg_sub(box.high, box.low), hg_normalize(direction)));
}

struct hg_bearing hg_choose_bearing(const struct hg_mesh *mesh, struct hg_vec3 up)
{
    static const struct {
        struct hg_bearing bearing;
        double favour;
    } candidates[] = {{{-24, 16}, 1}, {{24, 16}, 0.9}, {{-66, 16}, 0.82}, {{66, 16}, 0.76}, {{-24, 50}, 0.68}};

    /* A bust or a figure is deep too, but it has a face. */
    const double side_favour =
        extent_along(mesh, up) > 0.9 * extent_along(mesh, hg_bearing_direction((struct hg_bearing){0, 0}, up)) ? 0.8
                                                                                                               : 1;
    size_t best = 0;
    double most = 0;
    for (size_t i = 0; i < HG_COUNT(candidates) && mesh->vertex_count; i++) {
        const double area = (fabs(candidates[i].bearing.azimuth) > 45 ? side_favour : 1) * candidates[i].favour *
                            framed_area(mesh, hg_bearing_direction(candidates[i].bearing, up), up);
        best = area > most ? i : best;
        most = fmax(area, most);
    }
    return candidates[best].bearing;
}

/* The greatest direction · (vertex - target), at any turn of the turntable if there is one. */
static double reach(const struct hg_mesh *mesh, const struct hg_view *view, bool turning, struct hg_vec3 direction)
{
    const struct hg_vec3 axis = hg_normalize(view->up);
    const double along = hg_dot(direction, axis);
    const double across = hg_length(hg_cross(direction, axis));

    double most = -INFINITY;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const struct hg_vec3 offset = hg_sub(mesh->positions[i], view->target);
        const double value = turning ? along * hg_dot(offset, axis) + across * hg_length(hg_cross(offset, axis))
                                     : hg_dot(offset, direction);
        most = HG_MAX(most, value);
    }
    return most;
}

/* How the mesh sits along one of the picture's axes: its half size and middle, in model units at the target. */
struct extent {
    double half, middle;
};

/* `slope` is that of the two planes that are laid against the mesh: 0 for a parallel view. */
static struct extent measure(const struct hg_mesh *mesh, const struct hg_camera *camera, bool turning, int axis,
                             double slope)
{
    const struct hg_vec3 side =
        hg_add_scaled(axis ? camera->up : camera->right, camera->forward, camera->view.shear[axis]);
    const struct hg_vec3 lean = hg_scale(camera->forward, -slope);
    const double high = reach(mesh, &camera->view, turning, hg_add(lean, side));
    const double low = reach(mesh, &camera->view, turning, hg_sub(lean, side));
    return (struct extent){(high + low) / 2, (high - low) / 2};
}

/* On a turntable, the target stays on the axis. */
static void centre(struct hg_camera *camera, bool turning, const struct extent extents[2])
{
    struct hg_view *view = &camera->view;
    const struct hg_vec3 axis = hg_normalize(view->up);
    const double rise = hg_camera_turn(camera, axis).y;
    if (!turning)
        view->target =
            hg_add_scaled(hg_add_scaled(view->target, camera->right, extents[0].middle), camera->up, extents[1].middle);
    else if (rise > 0.3)
        view->target = hg_add_scaled(view->target, axis, extents[1].middle / rise);
}

void hg_fit_camera(const struct hg_mesh *mesh, struct hg_fit fit, struct hg_camera *camera)
{
    struct hg_view *view = &camera->view;
    const double aspect = (double)camera->width / camera->height;
    const double slope = camera->parallel ? 0 : tan(view->fov * HG_DEGREE / 2) * fit.fill;
    if (mesh->vertex_count == 0)
        return;

    struct extent extents[2];
    for (int round = fit.keep_target ? 0 : CENTRING_ROUNDS; round >= 0; round--) {
        extents[0] = measure(mesh, camera, fit.turning, 0, slope * aspect);
        extents[1] = measure(mesh, camera, fit.turning, 1, slope);
        if (round > 0)
            centre(camera, fit.turning, extents);
    }

    const double half_height =
        fmax((extents[0].half + fabs(extents[0].middle)) / aspect, extents[1].half + fabs(extents[1].middle));
    const double nearest = reach(mesh, view, fit.turning, hg_scale(camera->forward, -1));
    const double distance =
        camera->parallel ? fmax(nearest, 0) + 4 * half_height : fmax(half_height / slope, 1.01 * nearest);
    if (camera->parallel)
        view->ortho = 2 * half_height / fit.fill;
    view->eye = hg_add_scaled(view->target, camera->forward, -distance);
}
