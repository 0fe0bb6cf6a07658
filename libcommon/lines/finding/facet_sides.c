#include "lines/finding/facet_sides.h"

#include "base/lanes.h"

#include <string.h>

/* A flat that is seen within this many of its tilts of edge on may be a gentle curve, with a silhouette inside it. */
static const double grazing_tilts = 12;

/* Of the way from the eye to the far side of the mesh: several times what floats can change a height by. */
static const double float_slack = 2e-6;

/* Those of eight faces, from the middle of the mesh and in its radii. */
struct hg_rough_planes {
    float normal[3][HG_LANES];
    float offset[HG_LANES];
    float doubt[HG_LANES]; /* the share of that way within which a height is left to doubles */
};

struct hg_facing_test hg_facing_test_make(const struct hg_mesh *mesh, const struct hg_face_plane *facets,
                                          struct hg_arena *arena)
{
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    const struct hg_facing_test test = {mesh, facets, hg_lerp(bounds.low, bounds.high, 0.5),
                                        fmax(hg_distance(bounds.low, bounds.high) / 2, 1 / HG_MAX_COORDINATE),
                                        HG_NEW(arena, struct hg_rough_planes, mesh->triangle_count / HG_LANES + 1)};
    for (size_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        struct hg_rough_planes *planes = &test.planes[t / HG_LANES];
        const struct hg_vec3 normal = facets[t].normal;
        planes->normal[0][t % HG_LANES] = (float)normal.x;
        planes->normal[1][t % HG_LANES] = (float)normal.y;
        planes->normal[2][t % HG_LANES] = (float)normal.z;
        planes->offset[t % HG_LANES] = (float)((facets[t].offset - hg_dot(normal, test.middle)) / test.radius);
        planes->doubt[t % HG_LANES] = (float)fmin(grazing_tilts * facets[t].tilt + float_slack, 1);
    }
    return test;
}

/* A parallel view's eye is infinitely far, where a plane's offset no longer counts. Its weight is then 0. */
struct weighted_eye {
    struct hg_vec3 place;
    double weight;
    double slack; /* of a height, in doubles */
};

static int8_t exact_side(const struct hg_facing_test *test, const struct weighted_eye *eye, size_t face)
{
    const struct hg_face_plane *facet = &test->facets[face];
    double height = hg_dot(facet->normal, eye->place) - eye->weight * facet->offset;
    if (facet->tilt > 0) {
        const struct hg_plane own = hg_mesh_plane(test->mesh, face);
        const struct hg_vec3 sight = hg_add_scaled(eye->place, own.point, -eye->weight);
        if (fabs(height) < grazing_tilts * facet->tilt * hg_length(sight))
            height = hg_dot(hg_normalize(own.normal), sight);
    }
    return (int8_t)((height > eye->slack) - (height < -eye->slack));
}

HG_VECTORISED static void find_sides(const struct hg_facing_test *test, const struct weighted_eye *eye, int8_t *sides)
{
    const struct hg_vec3 from_middle = hg_add_scaled(eye->place, test->middle, -eye->weight);
    const double way = hg_length(from_middle) + eye->weight * test->radius;
    const float place[3] = {(float)(from_middle.x / way), (float)(from_middle.y / way), (float)(from_middle.z / way)};
    const float weight = (float)(eye->weight * test->radius / way);
    const float slack = (float)fmin(4 * eye->slack / way, 1);
    const size_t count = test->mesh->triangle_count;

    for (size_t first = 0; first < count; first += HG_LANES) {
        const struct hg_rough_planes *planes = &test->planes[first / HG_LANES];
        const hg_floats heights = HG_LANES_AT(planes->normal[0]) * place[0] +
                                  HG_LANES_AT(planes->normal[1]) * place[1] +
                                  HG_LANES_AT(planes->normal[2]) * place[2] - HG_LANES_AT(planes->offset) * weight;
        const hg_integers signs = (hg_integers)heights >> 31 | 1;
        const uint64_t bytes = hg_low_bytes(&signs);
        memcpy(sides + first, &bytes, sizeof bytes);

        const hg_integers is_doubtful = HG_SIZES(heights) <= HG_LANES_AT(planes->doubt) + slack;
        for (unsigned lanes = hg_lane_bits(&is_doubtful); lanes; lanes &= lanes - 1) {
            const size_t face = first + (size_t)__builtin_ctz(lanes);
            if (face < count)
                sides[face] = exact_side(test, eye, face);
        }
    }
}

const int8_t *hg_facing_sides(const struct hg_facing_test *test, const struct hg_camera *camera, struct hg_arena *arena)
{
    struct weighted_eye eye = {camera->view.eye, 1, 0};
    if (camera->parallel)
        eye = (struct weighted_eye){hg_scale(hg_camera_ray(camera, camera->view.target), -1), 0, 0};
    eye.slack = 1e-13 * (hg_length(eye.place) + eye.weight * camera->focus);

    int8_t *sides = HG_NEW_RAW(arena, int8_t, test->mesh->triangle_count + HG_LANES);
    if (sides)
        find_sides(test, &eye, sides);
    return sides;
}
