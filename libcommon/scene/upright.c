#include "scene/upright.h"

#include <string.h>

enum { X, Y, Z, CELLS = 24, SAMPLES = 12000, MOST_FACES = 40000 };

/* By how much z must suit a model better than y, for each habit of its format. */
static const double margins[] = {[HG_MOSTLY_Y_UP] = 0.35, [HG_OFTEN_Z_UP] = 0.02, [HG_ALWAYS_Z_UP] = -INFINITY};

/* A model's surface, as points that lie evenly in its bounding box, which is made a unit cube. */
struct survey {
    const struct hg_mesh *mesh;
    struct hg_box bounds;
    struct hg_vec3 size;
    uint16_t counts[CELLS][CELLS][CELLS];
    double total;
    double bases[3]; /* the area that lies flat at the low end of each axis */
};

bool hg_is_guess(const char *key)
{
    return strcmp(key, HG_LIKELY_UP_KEY) == 0 || strcmp(key, HG_LIKELY_FRONT_KEY) == 0;
}

static double share_along(const struct survey *survey, struct hg_vec3 point, int axis)
{
    return hg_coordinate(hg_sub(point, survey->bounds.low), axis) / hg_coordinate(survey->size, axis);
}

static void add_sample(struct survey *survey, size_t face)
{
    /* The plastic number's sequence, folded into the triangle. */
    double u = fmod(0.5 + 0.7548776662 * survey->total, 1);
    double v = fmod(0.5 + 0.5698402910 * survey->total, 1);
    if (u + v > 1) {
        u = 1 - u;
        v = 1 - v;
    }
    const struct hg_vec3 first = hg_mesh_corner(survey->mesh, face, 0);
    const struct hg_vec3 point = hg_add_scaled(hg_lerp(first, hg_mesh_corner(survey->mesh, face, 1), u),
                                               hg_sub(hg_mesh_corner(survey->mesh, face, 2), first), v);
    int cell[3];
    for (int axis = 0; axis < 3; axis++)
        cell[axis] = hg_cell(CELLS * share_along(survey, point, axis), CELLS);
    survey->counts[cell[X]][cell[Y]][cell[Z]]++;
    survey->total++;
}

static void take_survey(struct survey *survey)
{
    const struct hg_mesh *mesh = survey->mesh;
    const size_t stride = (1 + mesh->triangle_count / MOST_FACES) | 1;
    double area = 0;
    for (size_t t = 0; t < mesh->triangle_count; t += stride)
        area += hg_length(hg_mesh_plane(mesh, t).normal);

    double passed = 0;
    for (size_t t = 0; t < mesh->triangle_count && area > 0; t += stride) {
        const struct hg_vec3 normal = hg_mesh_plane(mesh, t).normal;
        const double length = hg_length(normal);
        passed += length;
        while (survey->total + 0.5 < passed / area * SAMPLES)
            add_sample(survey, t);
        for (int axis = Y; axis <= Z; axis++)
            if (fabs(hg_coordinate(normal, axis)) > 0.995 * length &&
                share_along(survey, hg_mesh_centre(mesh, t), axis) < 0.02)
                survey->bases[axis] += (double)stride * length / 2;
    }
}

/* From 0 to 1: the share of the surface that has some of the surface as its mirror image. */
static double symmetry(const struct survey *survey, int axis)
{
    double matched = 0;
    for (int at = 0; at < CELLS * CELLS * CELLS; at++) {
        int cell[3] = {at / CELLS / CELLS, at / CELLS % CELLS, at % CELLS};
        const int count = survey->counts[cell[X]][cell[Y]][cell[Z]];
        cell[axis] = CELLS - 1 - cell[axis];
        matched += survey->counts[cell[X]][cell[Y]][cell[Z]] ? count : 0;
    }
    return matched / survey->total;
}

/* From 0 to 1: how widely the points spread that touch the floor, be they feet or the rim of an open base. */
static double footing(const struct survey *survey, int axis)
{
    struct hg_box feet = HG_EMPTY_BOX;
    for (size_t i = 0; i < survey->mesh->vertex_count; i++)
        if (share_along(survey, survey->mesh->positions[i], axis) < 0.01)
            hg_box_include(&feet, survey->mesh->positions[i]);
    const struct hg_vec3 spread = hg_sub(feet.high, feet.low);
    const int other = Y + Z - axis;
    return sqrt(spread.x / survey->size.x * hg_coordinate(spread, other) / hg_coordinate(survey->size, other));
}

static double suitability(const struct survey *survey, int axis)
{
    const double floor_area = survey->size.x * hg_coordinate(survey->size, Y + Z - axis);
    const double base = sqrt(fmin(survey->bases[axis] / floor_area, 1));
    const bool starts_at_zero = fabs(share_along(survey, (struct hg_vec3){0}, axis)) < 0.01;
    return (base + footing(survey, axis)) / 2 - symmetry(survey, axis) + (starts_at_zero ? 0.3 : 0);
}

/* From -1 to 1: where along an axis the top quarter of the model lies. 0 if that is only a tail, a mast or a fin. */
static double lean(const struct survey *survey, int up, int axis)
{
    double sum = 0;
    double count = 0;
    for (int at = 0; at < CELLS * CELLS * CELLS; at++) {
        const int cell[3] = {at / CELLS / CELLS, at / CELLS % CELLS, at % CELLS};
        const int here = cell[up] >= CELLS * 3 / 4 ? survey->counts[cell[X]][cell[Y]][cell[Z]] : 0;
        sum += here * ((2.0 * cell[axis] + 1) / CELLS - 1);
        count += here;
    }
    return count > 0.08 * survey->total ? sum / count : 0;
}

static struct hg_vec3 unusual_front(const struct survey *survey, int up)
{
    const int depth = Y + Z - up;
    const double toward_usual = lean(survey, up, depth) * (up == Y ? 1 : -1);
    const bool is_long =
        hg_coordinate(survey->size, depth) > fmax(1.3 * survey->size.x, 0.8 * hg_coordinate(survey->size, up));
    if (!is_long || symmetry(survey, X) < 0.7 || toward_usual > -0.45)
        return (struct hg_vec3){0};
    return up == Y ? (struct hg_vec3){0, 0, -1} : (struct hg_vec3){0, 1, 0};
}

struct hg_standing hg_guess_standing(const struct hg_mesh *mesh, enum hg_up_habit habit)
{
    struct survey survey = {.mesh = mesh, .bounds = hg_mesh_bounds(mesh)};
    const struct hg_vec3 size = survey.size = hg_sub(survey.bounds.high, survey.bounds.low);
    if (fmin(size.x, fmin(size.y, size.z)) > 1e-4 * hg_length(size))
        take_survey(&survey);
    if (survey.total == 0)
        return (struct hg_standing){.is_z_up = habit == HG_ALWAYS_Z_UP};

    const bool is_z_up = suitability(&survey, Z) - suitability(&survey, Y) > margins[habit];
    return (struct hg_standing){is_z_up, unusual_front(&survey, is_z_up ? Z : Y)};
}
