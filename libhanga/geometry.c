/* The mesh, the camera and the face buffer, for a user's stage. */
#include "libhanga/job.h"
#include "raster/faces.h"

struct hanga_faces {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    struct hg_face_buffer buffer;
};

static struct hanga_point public_point(struct hg_vec3 point)
{
    return (struct hanga_point){point.x, point.y, point.z};
}

struct hanga_mesh hanga_get_mesh(const struct hanga_job *job)
{
    const struct hg_mesh *mesh = &job->inner->context.scene->mesh;
    const struct hg_box box = hg_mesh_bounds(mesh);
    return (struct hanga_mesh){.vertex_count = mesh->vertex_count,
                               .positions = (const double *)mesh->positions,
                               .face_count = mesh->triangle_count,
                               .corners = (const uint32_t *)mesh->triangles,
                               .low = public_point(box.low),
                               .high = public_point(box.high)};
}

bool hanga_project(const struct hanga_camera *camera, struct hanga_point point, struct hanga_screen_point *seen)
{
    const struct hg_vec3 from_eye = hg_camera_to_eye(&camera->inner, (struct hg_vec3){point.x, point.y, point.z});
    if (from_eye.z < camera->inner.view.near)
        return false;

    const struct hg_screen_point place = hg_camera_to_screen(&camera->inner, from_eye);
    *seen = (struct hanga_screen_point){place.x, place.y, place.nearness};
    return true;
}

struct hanga_point hanga_unproject(const struct hanga_camera *camera, struct hanga_screen_point seen)
{
    return public_point(hg_camera_unproject(&camera->inner, (struct hg_screen_point){seen.x, seen.y, seen.nearness}));
}

const struct hanga_faces *hanga_get_faces(struct hanga_job *job)
{
    struct hanga_faces *faces = hg_public_need_frame(job, __func__) ? hanga_allocate(job, 1, sizeof *faces) : NULL;
    if (!faces)
        return NULL;

    faces->scene = job->inner->context.scene;
    faces->camera = &job->frame->camera;
    return hg_faces_get(job->frame, faces->scene, &faces->buffer, job->error) ? faces : NULL;
}

struct hanga_surface hanga_surface_at(const struct hanga_faces *faces, int x, int y)
{
    const uint32_t face = hg_runs_at(&faces->buffer.runs, x, y);
    if (face == HG_NONE)
        return (struct hanga_surface){.face = HANGA_NONE, .object = HANGA_NONE, .nearness = -INFINITY};

    const struct hg_plane plane = hg_mesh_plane(&faces->scene->mesh, face);
    const bool faces_away = hg_dot(plane.normal, hg_camera_ray(faces->camera, plane.point)) > 0;
    return (struct hanga_surface){.face = face,
                                  .object = hg_scene_object_of(faces->scene, face),
                                  .nearness = hg_slope_at(hg_camera_slope(faces->camera, plane), x + 0.5, y + 0.5),
                                  .normal = public_point(hg_scale(hg_normalize(plane.normal), faces_away ? -1 : 1))};
}
