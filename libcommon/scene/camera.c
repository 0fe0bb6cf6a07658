#include "scene/camera.h"

static bool check_lens(const struct hg_camera *camera, struct hg_error *error)
{
    const struct hg_view *view = &camera->view;
    if (camera->width < 1 || camera->height < 1 || HG_MAX(camera->width, camera->height) > HG_MAX_PICTURE_SIDE)
        return hg_fail(error, "each side of a picture must be 1 to %d pixels", HG_MAX_PICTURE_SIDE);

    const struct hg_vec3 lens = {view->ortho, view->shear[0], view->shear[1]};
    if (!hg_in_range(view->eye) || !hg_in_range(view->target) || !hg_in_range(view->up) || !hg_in_range(lens))
        return hg_fail(error, "the camera has a number that is not finite, or is beyond 1e30");
    if (view->ortho == 0 ? !(view->fov >= 1e-3 && view->fov < 180) : view->ortho < 1 / HG_MAX_COORDINATE)
        return hg_fail(error, "the camera needs a field of view between 0 and 180 degrees, or a height above 0");
    if (view->ortho == 0 && (view->shear[0] != 0 || view->shear[1] != 0))
        return hg_fail(error, "only a parallel view can be oblique");
    return true;
}

bool hg_camera_set_up(struct hg_camera *camera, struct hg_error *error)
{
    const struct hg_view *view = &camera->view;
    if (!check_lens(camera, error))
        return false;

    camera->focus = hg_distance(view->eye, view->target);
    if (camera->focus < 1 / HG_MAX_COORDINATE)
        return hg_fail(error, "the eye is at the target; move one of them");
    if (!(view->near >= 1e-9 * camera->focus && view->near <= HG_MAX_COORDINATE))
        return hg_fail(error, "the near plane must be in front of the eye, by at least 1e-9 of the way to the target");

    camera->forward = hg_normalize(hg_sub(view->target, view->eye));
    const struct hg_vec3 right = hg_cross(camera->forward, hg_normalize(view->up));
    if (hg_length(right) < 1e-9)
        return hg_fail(error, "the up direction is zero or lies along the line of sight; choose another");
    camera->right = hg_normalize(right);
    camera->up = hg_cross(camera->right, camera->forward);

    camera->parallel = view->ortho > 0;
    camera->scale =
        camera->height / (camera->parallel ? view->ortho : 2 * camera->focus * tan(view->fov * HG_DEGREE / 2));
    return true;
}

struct hg_vec3 hg_camera_unproject(const struct hg_camera *camera, struct hg_screen_point point)
{
    const double depth = camera->parallel ? -point.nearness * camera->view.ortho : camera->focus / point.nearness;
    const double scale = hg_camera_scale_at(camera, point.nearness);
    const double right = (point.x - 0.5 * camera->width) / scale - camera->view.shear[0] * (depth - camera->focus);
    const double up = (0.5 * camera->height - point.y) / scale - camera->view.shear[1] * (depth - camera->focus);

    const struct hg_vec3 across = hg_add_scaled(hg_scale(camera->right, right), camera->up, up);
    return hg_add(camera->view.eye, hg_add_scaled(across, camera->forward, depth));
}

struct hg_slope hg_camera_slope(const struct hg_camera *camera, struct hg_plane plane)
{
    /* In eye space the plane is a x + b y + c z = d. */
    const struct hg_vec3 seen = hg_camera_to_eye(camera, plane.point);
    const double a = hg_dot(plane.normal, camera->right);
    const double b = hg_dot(plane.normal, camera->up);
    const double c = hg_dot(plane.normal, camera->forward) - a * camera->view.shear[0] - b * camera->view.shear[1];
    const double d = a * seen.x + b * seen.y + c * seen.z;

    const double divisor = camera->parallel ? c * camera->view.ortho : d;
    if (divisor == 0)
        return (struct hg_slope){
            0, 0, hg_camera_to_screen(camera, (struct hg_vec3){0, 0, HG_MAX(seen.z, camera->view.near)}).nearness};

    const double per_pixel = 1 / (divisor * camera->scale);
    const double at_centre = (camera->parallel ? -d : c * camera->focus) * camera->scale * per_pixel;
    const double per_x = a * per_pixel;
    const double per_y = -b * per_pixel;
    return (struct hg_slope){per_x, per_y, at_centre - 0.5 * (per_x * camera->width + per_y * camera->height)};
}
