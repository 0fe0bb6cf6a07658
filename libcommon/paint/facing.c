#include "paint/facing.h"

#include "base/parallel.h"

/* Beyond this many distances to the target, the square of a length would overflow a float. */
static const double furthest = 1e15;

/* The fourth lane repeats the first. */
typedef double corner_doubles __attribute__((vector_size(32)));

#define NEXT(values) ((corner_doubles){(values)[1], (values)[2], (values)[0], (values)[1]})
#define NARROW(values) __builtin_convertvector(values, hg_corner_floats)

struct hg_vec3 hg_facing_direction(const struct hg_camera *camera, struct hg_vec3 direction)
{
    return (struct hg_vec3){hg_dot(direction, camera->right), hg_dot(direction, camera->up),
                            hg_dot(direction, camera->forward)};
}

struct hg_vec3 hg_facing_place(const struct hg_camera *camera, struct hg_vec3 point)
{
    const struct hg_vec3 place =
        hg_scale(hg_facing_direction(camera, hg_sub(point, camera->view.target)), 1 / camera->focus);
    return (struct hg_vec3){hg_clamp(place.x, -furthest, furthest), hg_clamp(place.y, -furthest, furthest),
                            hg_clamp(place.z, -furthest, furthest)};
}

struct hg_lens hg_lens_of(const struct hg_camera *camera)
{
    const double unit = 1 / camera->focus;
    return (struct hg_lens){
        .target = camera->view.target,
        .axes = {hg_scale(camera->right, unit), hg_scale(camera->up, unit), hg_scale(camera->forward, unit)},
        .shear = {camera->view.shear[0], camera->view.shear[1]},
        .perspective = camera->parallel ? 0 : 1,
        .scale = camera->scale * camera->focus,
        .width = (int)camera->width,
        .height = (int)camera->height};
}

HG_INLINE void weigh(const struct hg_lens *lens, const corner_doubles places[3], struct hg_facing *facing)
{
    /* x, y and 1 on the screen, each times the depth */
    const corner_doubles w = 1 + lens->perspective * places[2];
    corner_doubles x = 0.5 * lens->width * w + (places[0] + lens->shear[0] * places[2]) * lens->scale;
    corner_doubles y = 0.5 * lens->height * w - (places[1] + lens->shear[1] * places[2]) * lens->scale;
    const double origin[2] = {hg_cell(x[0] / w[0], lens->width), hg_cell(y[0] / w[0], lens->height)};
    x -= origin[0] * w;
    y -= origin[1] * w;

    /* The line a x + b y + c = 0 through each corner and the next, which is the side that faces the corner before it.
     */
    const corner_doubles a = y * NEXT(w) - w * NEXT(y);
    const corner_doubles b = w * NEXT(x) - x * NEXT(w);
    const corner_doubles c = x * NEXT(y) - y * NEXT(x);
    const corner_doubles sizes = a * a + b * b + c * c;
    const double area = a[1] * x[0] + b[1] * y[0] + c[1] * w[0];
    const double scale = copysign(1 / sqrt(sizes[0] + sizes[1] + sizes[2] + 1e-300), area);
    facing->weights = (struct hg_local_weights){NARROW(NEXT(a) * scale),
                                                NARROW(NEXT(b) * scale),
                                                NARROW(NEXT(c) * scale),
                                                {(float)origin[0], (float)origin[1]}};
    facing->is_back = area > 0;
}

HG_VECTORISED static void find(const struct hg_mesh *mesh, const struct hg_lens *lens, uint32_t face,
                               struct hg_facing *facing)
{
    const struct hg_vec3 a = hg_mesh_corner(mesh, face, 0);
    const struct hg_vec3 b = hg_mesh_corner(mesh, face, 1);
    const struct hg_vec3 c = hg_mesh_corner(mesh, face, 2);
    const corner_doubles x = (corner_doubles){a.x, b.x, c.x, a.x} - lens->target.x;
    const corner_doubles y = (corner_doubles){a.y, b.y, c.y, a.y} - lens->target.y;
    const corner_doubles z = (corner_doubles){a.z, b.z, c.z, a.z} - lens->target.z;
    corner_doubles places[3];
    for (int k = 0; k < 3; k++)
        places[k] = x * lens->axes[k].x + y * lens->axes[k].y + z * lens->axes[k].z;
    weigh(lens, places, facing);

    const corner_doubles squares = places[0] * places[0] + places[1] * places[1] + places[2] * places[2];
    if (squares[0] + squares[1] + squares[2] > furthest * furthest)
        for (int i = 0; i < 3 * 4; i++)
            places[i / 4][i % 4] = hg_clamp(places[i / 4][i % 4], -furthest, furthest);
    for (int k = 0; k < 3; k++)
        facing->places[k] = NARROW(places[k]);
}

void hg_facing_find(const struct hg_mesh *mesh, const struct hg_lens *lens, uint32_t face, struct hg_facing *facing)
{
    find(mesh, lens, face, facing);
}
