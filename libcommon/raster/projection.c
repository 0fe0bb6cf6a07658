#include "raster/projection.h"

#include "base/parallel.h"

#include <string.h>

enum { PLANE_COUNT = 5 };

/* How far a point in eye space is inside a clipping plane: the near one, then four around a rectangle of pixels. */
static double inside(const struct hg_camera *camera, const double half_size[2], int plane, struct hg_vec3 seen)
{
    if (plane == 0)
        return seen.z - camera->view.near;
    const double across = (plane <= 2 ? seen.x : seen.y) * camera->scale;
    const double room = half_size[plane > 2] * (camera->parallel ? 1 : seen.z / camera->focus);
    return plane % 2 ? room - across : room + across;
}

/* Rounding may leave a cut point a little short of the near plane. */
static struct hg_screen_point to_screen(const struct hg_camera *camera, struct hg_vec3 seen, double limit)
{
    seen.z = HG_MAX(seen.z, camera->view.near);
    const struct hg_screen_point point = hg_camera_to_screen(camera, seen);
    return (struct hg_screen_point){hg_clamp(point.x, -limit, limit), hg_clamp(point.y, -limit, limit), point.nearness};
}

/* It has no branch, and so is vectorised. The camera is a copy, which the stores cannot be taken to change. */
HG_INLINE void project_vertices(struct hg_camera lens, size_t count, const struct hg_vec3 *positions,
                                struct hg_screen_point *restrict points, bool *restrict needs_clipping)
{
    for (size_t i = 0; i < count; i++) {
        struct hg_vec3 seen = hg_camera_to_eye(&lens, positions[i]);
        const bool behind = seen.z < lens.view.near;
        seen.z = HG_MAX(seen.z, lens.view.near);

        const struct hg_screen_point point = hg_camera_to_screen(&lens, seen);
        points[i] = point;
        needs_clipping[i] = behind | (fabs(point.x - 0.5 * lens.width) > HG_GUARD_BAND) |
                            (fabs(point.y - 0.5 * lens.height) > HG_GUARD_BAND);
    }
}

HG_VECTORISED static void project_all(const struct hg_projection *projection)
{
    const struct hg_mesh *mesh = projection->mesh;
    struct hg_camera lens = *projection->camera;
    if (lens.parallel) {
        lens.parallel = true;
        project_vertices(lens, mesh->vertex_count, mesh->positions, projection->points, projection->needs_clipping);
    } else {
        lens.parallel = false;
        project_vertices(lens, mesh->vertex_count, mesh->positions, projection->points, projection->needs_clipping);
    }
}

struct hg_projection hg_project_mesh(const struct hg_mesh *mesh, const struct hg_camera *camera, struct hg_arena *arena)
{
    struct hg_projection projection = {mesh, camera, HG_NEW_RAW(arena, struct hg_screen_point, mesh->vertex_count),
                                       HG_NEW_RAW(arena, bool, mesh->vertex_count), false};
    if (arena->failed)
        return projection;

    project_all(&projection);
    projection.any_needs_clipping = memchr(projection.needs_clipping, true, mesh->vertex_count) != NULL;
    return projection;
}

struct hg_interval hg_nearness_of_vertices(const struct hg_projection *projection)
{
    struct hg_interval span = {INFINITY, -INFINITY};
    for (size_t i = 0; i < projection->mesh->vertex_count; i++) {
        const double nearness = projection->points[i].nearness;
        span = (struct hg_interval){HG_MIN(span.from, nearness), HG_MAX(span.to, nearness)};
    }
    return span;
}

static int clip_polygon(const struct hg_camera *camera, const double half_size[2], int plane, struct hg_vec3 *polygon,
                        int count)
{
    struct hg_vec3 kept[2 * HG_MAX_CLIPPED_CORNERS];
    int kept_count = 0;
    for (int i = 0; i < count; i++) {
        const struct hg_vec3 a = polygon[i];
        const struct hg_vec3 b = polygon[(i + 1) % count];
        const double in_a = inside(camera, half_size, plane, a);
        const double in_b = inside(camera, half_size, plane, b);
        if (in_a >= 0)
            kept[kept_count++] = a;

        /* Always from the inner end, so that the two faces on an edge cut it at the very same point. */
        if ((in_a >= 0) != (in_b >= 0))
            kept[kept_count++] = in_a >= 0 ? hg_lerp(a, b, in_a / (in_a - in_b)) : hg_lerp(b, a, in_b / (in_b - in_a));
    }

    kept_count = HG_MIN(kept_count, HG_MAX_CLIPPED_CORNERS);
    memcpy(polygon, kept, (size_t)kept_count * sizeof *kept);
    return kept_count;
}

static int project_clipped(const struct hg_projection *projection, size_t triangle, const double half_size[2],
                           struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS])
{
    const struct hg_camera *camera = projection->camera;
    struct hg_vec3 polygon[HG_MAX_CLIPPED_CORNERS];
    int count = 3;
    for (int k = 0; k < count; k++)
        polygon[k] = hg_camera_to_eye(camera, hg_mesh_corner(projection->mesh, triangle, k));
    for (int plane = 0; plane < PLANE_COUNT; plane++)
        count = clip_polygon(camera, half_size, plane, polygon, count);

    for (int k = 0; k < count; k++)
        corners[k] = to_screen(camera, polygon[k], 2 * HG_GUARD_BAND);
    return count < 3 ? 0 : count;
}

int hg_project_triangle(const struct hg_projection *projection, size_t triangle,
                        struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS])
{
    if (hg_triangle_needs_clipping(projection, triangle))
        return project_clipped(projection, triangle, (double[]){HG_GUARD_BAND, HG_GUARD_BAND}, corners);
    for (int k = 0; k < 3; k++)
        corners[k] = projection->points[projection->mesh->triangles[triangle].corners[k]];
    return 3;
}

struct hg_interval hg_nearness_in_picture(const struct hg_projection *projection)
{
    const double half_size[2] = {0.5 * projection->camera->width + 1, 0.5 * projection->camera->height + 1};
    const struct hg_interval all = hg_nearness_of_vertices(projection);
    struct hg_interval span = {all.to, all.from};
    for (size_t t = 0; t < projection->mesh->triangle_count; t++) {
        struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS];
        for (int k = project_clipped(projection, t, half_size, corners); k-- > 0;)
            span = (struct hg_interval){HG_MIN(span.from, corners[k].nearness), HG_MAX(span.to, corners[k].nearness)};
    }
    return span;
}

bool hg_project_line(const struct hg_camera *camera, const struct hg_vec3 ends[2], double margin,
                     struct hg_screen_point points[2], bool whole[2])
{
    const double half_size[2] = {0.5 * camera->width + margin, 0.5 * camera->height + margin};
    const struct hg_vec3 a = hg_camera_to_eye(camera, ends[0]);
    const struct hg_vec3 b = hg_camera_to_eye(camera, ends[1]);
    struct hg_interval kept = {0, 1};
    for (int plane = 0; plane < PLANE_COUNT; plane++)
        hg_interval_clip(&kept, inside(camera, half_size, plane, a), inside(camera, half_size, plane, b));
    if (!(kept.from < kept.to))
        return false;

    whole[0] = kept.from == 0;
    whole[1] = kept.to == 1;
    points[0] = to_screen(camera, whole[0] ? a : hg_lerp(a, b, kept.from), 2 * HG_MAX_PICTURE_SIDE);
    points[1] = to_screen(camera, whole[1] ? b : hg_lerp(a, b, kept.to), 2 * HG_MAX_PICTURE_SIDE);
    return true;
}
