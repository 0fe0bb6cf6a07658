#include "scene/visible_detail.h"

enum { SIDE = 160 };

/* Past this many pixel tests, the mesh is a heap of large faces, and the rest are left out. */
static const double most_work = 2e7;

struct sample {
    uint32_t polygon; /* + 1 */
    double nearness;
};

/* The corners are in pixels, with z toward the eye. Returns the number of pixels that it has tested. */
static int draw_face(struct sample *samples, uint32_t polygon, const struct hg_vec3 corners[3])
{
    const struct hg_vec3 a = corners[0];
    const struct hg_vec3 u = hg_sub(corners[1], a);
    const struct hg_vec3 v = hg_sub(corners[2], a);
    const double area = u.x * v.y - u.y * v.x;
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        hg_box_include(&box, corners[k]);

    int tested = 0;
    for (int y = hg_cell(box.low.y + 0.5, SIDE); y < box.high.y - 0.5 && y < SIDE && area != 0; y++)
        for (int x = hg_cell(box.low.x + 0.5, SIDE); x < box.high.x - 0.5 && x < SIDE; x++, tested++) {
            const struct hg_vec2 p = {x + 0.5 - a.x, y + 0.5 - a.y};
            const double s = (p.x * v.y - p.y * v.x) / area;
            const double t = (u.x * p.y - u.y * p.x) / area;
            const struct sample here = {polygon + 1, a.z + s * u.z + t * v.z};
            struct sample *sample = &samples[y * SIDE + x];
            if (s >= 0 && t >= 0 && s + t <= 1 && (!sample->polygon || here.nearness > sample->nearness))
                *sample = here;
        }
    return tested;
}

double hg_visible_detail(const struct hg_mesh *mesh, struct hg_vec3 toward_eye, struct hg_vec3 up,
                         struct hg_arena *scratch)
{
    struct sample *samples = HG_NEW(scratch, struct sample, (size_t)SIDE * SIDE);
    uint32_t *counts = HG_NEW(scratch, uint32_t, mesh->polygon_count + 1);
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    const double scale = SIDE / hg_distance(bounds.low, bounds.high);
    if (scratch->failed || !isfinite(scale))
        return 0;

    const struct hg_vec3 right = hg_normalize(hg_cross(up, toward_eye));
    const struct hg_vec3 above = hg_cross(toward_eye, right);
    double work = 0;
    for (uint32_t t = 0; t < mesh->triangle_count && work < most_work; t++) {
        struct hg_vec3 corners[3];
        for (int k = 0; k < 3; k++) {
            const struct hg_vec3 p = hg_scale(hg_sub(hg_mesh_corner(mesh, t, k), hg_box_centre(&bounds)), scale);
            corners[k] =
                (struct hg_vec3){SIDE / 2.0 + hg_dot(p, right), SIDE / 2.0 + hg_dot(p, above), hg_dot(p, toward_eye)};
        }
        work += draw_face(samples, mesh->polygons[t], corners);
    }

    double detail = 0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++)
        counts[samples[i].polygon]++;
    for (size_t t = 1; t <= mesh->polygon_count; t++)
        detail += cbrt(counts[t]);
    return detail;
}
