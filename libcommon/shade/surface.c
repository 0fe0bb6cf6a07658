#include "shade/surface.h"

/* Beyond this many distances to the target, the square of a length would overflow a float. */
static const double furthest = 1e15;

struct hg_vec3 hg_surface_direction(const struct hg_camera *camera, struct hg_vec3 direction)
{
    return (struct hg_vec3){hg_dot(direction, camera->right), hg_dot(direction, camera->up),
                            hg_dot(direction, camera->forward)};
}

struct hg_vec3 hg_surface_place(const struct hg_camera *camera, struct hg_vec3 point)
{
    const struct hg_vec3 place =
        hg_scale(hg_surface_direction(camera, hg_sub(point, camera->view.target)), 1 / camera->focus);
    return (struct hg_vec3){hg_clamp(place.x, -furthest, furthest), hg_clamp(place.y, -furthest, furthest),
                            hg_clamp(place.z, -furthest, furthest)};
}

static void narrow(struct hg_vec3 vector, float narrowed[3])
{
    narrowed[0] = (float)vector.x;
    narrowed[1] = (float)vector.y;
    narrowed[2] = (float)vector.z;
}

const struct hg_seen_face *hg_surface_face(const struct hg_surface_view *view, uint32_t face)
{
    struct hg_seen_face *seen = &view->memory->faces[face % HG_FACES_REMEMBERED];
    if (seen->face_after == face + 1)
        return seen;

    const struct hg_camera *camera = view->camera;
    const struct hg_plane plane = hg_mesh_plane(view->mesh, face);
    seen->face_after = face + 1;
    seen->is_back = hg_dot(plane.normal, hg_camera_ray(camera, plane.point)) > 0;
    seen->weights = hg_weights_of(view->mesh, camera, face);
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 normal =
            view->normals ? hg_corner_normal(&view->normals[face], k) : hg_normalize(plane.normal);
        narrow(hg_surface_place(camera, hg_mesh_corner(view->mesh, face, k)), seen->places[k]);
        narrow(hg_surface_direction(camera, hg_scale(normal, seen->is_back ? -1 : 1)), seen->normals[k]);
    }
    return seen;
}

void hg_surface_find(const struct hg_surface_view *view, const uint32_t *faces, double x, double y,
                     struct hg_surface_span *surface)
{
    /* Faces that are neighbours in a row lie far apart in memory, so all are sent for before any is needed. */
    for (int i = 0; i < surface->count; i++) {
        __builtin_prefetch(&view->memory->faces[faces[i] % HG_FACES_REMEMBERED]);
        __builtin_prefetch(&view->mesh->triangles[faces[i]]);
        if (view->normals)
            __builtin_prefetch(&view->normals[faces[i]]);
    }

    const struct hg_seen_face *seen = NULL;
    for (int i = 0; i < surface->count; i++) {
        if (!seen || faces[i] != faces[i - 1])
            seen = hg_surface_face(view, faces[i]);

        float weights[3];
        narrow(hg_weights_at(&seen->weights, x + i, y), weights);
        for (int k = 0; k < 3; k++) {
            surface->place[k][i] =
                weights[0] * seen->places[0][k] + weights[1] * seen->places[1][k] + weights[2] * seen->places[2][k];
            surface->normal[k][i] =
                weights[0] * seen->normals[0][k] + weights[1] * seen->normals[1][k] + weights[2] * seen->normals[2][k];
        }
    }
}
