#include "scene/upright.h"

#include "base/options.h"

#include <string.h>

enum { X, Y, Z, CELLS = 24, SAMPLES = 12000, MOST_FACES = 40000 };

/* By how much z must suit a model better than y, for each habit of its format. */
static const double margins[] = {
    [HG_ALWAYS_Y_UP] = INFINITY, [HG_MOSTLY_Y_UP] = 0.35, [HG_OFTEN_Z_UP] = 0.02, [HG_SAID_Z_UP] = -0.2};

/* A model's surface, as points that lie evenly in its bounding box, which is made a unit cube. */
struct survey {
    const struct hg_mesh *mesh;
    struct hg_box bounds;
    struct hg_vec3 size;
    uint16_t counts[CELLS][CELLS][CELLS];
    double total;
    double bases[3];      /* the area that lies flat at the low end of each axis */
    struct hg_vec3 cover; /* the sum of the faces' vector areas, which is 0 for a closed shell */
};

bool hg_is_guess(const char *key)
{
    return strcmp(key, HG_LIKELY_UP_KEY) == 0 || strcmp(key, HG_LIKELY_FRONT_KEY) == 0 ||
           strcmp(key, HG_LIKELY_CAMERA_KEY) == 0 || strcmp(key, HG_LIKELY_ELEVATION_KEY) == 0;
}

static struct hg_vec3 last_direction(const struct hg_setting *settings, size_t count, const char *key,
                                     const char *guess)
{
    struct hg_vec3 stated = {0, 0, 0};
    struct hg_vec3 guessed = {0, 0, 0};
    struct hg_error left_for_meshview = {0};
    for (size_t i = 0; i < count; i++) {
        const bool is_guess = strcmp(settings[i].name, guess) == 0;
        if (settings[i].object == HG_NONE && (is_guess || strcmp(settings[i].name, key) == 0))
            hg_option_apply(&(struct hg_option){.type = &hg_option_vector}, settings[i].value,
                            is_guess ? &guessed : &stated, &left_for_meshview);
    }
    return hg_normalize(hg_length(guessed) > 0 ? guessed : stated);
}

struct hg_standing hg_standing_in(const struct hg_setting *settings, size_t count)
{
    return (struct hg_standing){last_direction(settings, count, "model-up", HG_LIKELY_UP_KEY),
                                last_direction(settings, count, "model-front", HG_LIKELY_FRONT_KEY)};
}

struct hg_vec3 hg_up_in(const struct hg_setting *settings, size_t count)
{
    const struct hg_vec3 up = hg_standing_in(settings, count).up;
    return hg_length(up) > 0 ? up : (struct hg_vec3){0, 1, 0};
}

static double share_along(const struct survey *survey, struct hg_vec3 point, int axis)
{
    return hg_coordinate(hg_sub(point, survey->bounds.low), axis) / hg_coordinate(survey->size, axis);
}

static void add_sample(struct survey *survey, size_t face)
{
    /* The plastic number's sequence, folded into the triangle. */
    double u = 0.5 + 0.7548776662 * survey->total;
    double v = 0.5 + 0.5698402910 * survey->total;
    u -= (int)u;
    v -= (int)v;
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
        survey->cover = hg_add_scaled(survey->cover, normal, (double)stride / 2);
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
    int matched = 0;
    for (int x = 0; x < CELLS; x++)
        for (int y = 0; y < CELLS; y++) {
            const uint16_t *own = survey->counts[x][y];
            const uint16_t *other = survey->counts[axis == X ? CELLS - 1 - x : x][axis == Y ? CELLS - 1 - y : y];
            for (int z = 0; z < CELLS; z++)
                matched += own[z] * (other[axis == Z ? CELLS - 1 - z : z] > 0);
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
    const bool is_terrain = fabs(fabs(hg_coordinate(survey->cover, axis)) / floor_area - 1) < 0.04;
    return is_terrain + (base + footing(survey, axis)) / 2 - symmetry(survey, axis) + (starts_at_zero ? 0.3 : 0);
}

/* The part of a model that lies between two heights, which are shares of its own. */
struct layer {
    double share; /* of the surface */
    double lean;  /* from -1 to 1: how far it lies toward the usual front */
};

static struct layer layer_of(const struct survey *survey, int up, struct hg_interval heights)
{
    double sum = 0;
    double count = 0;
    for (int at = 0; at < CELLS * CELLS * CELLS; at++) {
        const int cell[3] = {at / CELLS / CELLS, at / CELLS % CELLS, at % CELLS};
        const double height = (cell[up] + 0.5) / CELLS;
        const int here = height >= heights.from && height < heights.to ? survey->counts[cell[X]][cell[Y]][cell[Z]] : 0;
        sum += here * ((2.0 * cell[Y + Z - up] + 1) / CELLS - 1);
        count += here;
    }
    return (struct layer){count / survey->total, count > 0 ? (up == Y ? sum : -sum) / count : 0};
}

/* A top with little surface is a tail, a mast or a fin. */
static bool is_beast_turned(const struct survey *survey, int up)
{
    const struct layer top = layer_of(survey, up, (struct hg_interval){0.75, 1});
    return top.share > 0.08 && top.lean < -0.45;
}

/* Its toes point backward, and so does the side of its head that has the most vertices. */
static bool is_figure_turned(const struct survey *survey, int up)
{
    const struct layer feet = layer_of(survey, up, (struct hg_interval){0, 0.08});
    const struct layer shins = layer_of(survey, up, (struct hg_interval){0.12, 0.25});
    const struct layer head = layer_of(survey, up, (struct hg_interval){0.6, 1});
    size_t ahead = 0;
    size_t behind = 0;
    for (size_t i = 0; i < survey->mesh->vertex_count; i++) {
        const struct hg_vec3 point = survey->mesh->positions[i];
        const double lean = (2 * share_along(survey, point, Y + Z - up) - 1) * (up == Y ? 1 : -1) - head.lean;
        if (share_along(survey, point, up) >= 0.6 && fabs(share_along(survey, point, X) - 0.5) < 0.25) {
            ahead += lean > 0.2;
            behind += lean < -0.2;
        }
    }
    return feet.lean < shins.lean - 0.01 && behind > 3 * ahead + 4;
}

static bool is_turned(const struct survey *survey, int up, enum hg_up_habit habit)
{
    const double depth = hg_coordinate(survey->size, Y + Z - up);
    const double height = hg_coordinate(survey->size, up);
    if (symmetry(survey, X) < 0.7)
        return false;
    if (height > 1.5 * depth)
        return is_figure_turned(survey, up);

    /* A van is highest at the back, so this sign is too weak to overrule a format that names the front. */
    return habit != HG_ALWAYS_Y_UP && depth > fmax(1.3 * survey->size.x, 0.8 * height) && is_beast_turned(survey, up);
}

struct hg_standing hg_guess_standing(const struct hg_mesh *mesh, enum hg_up_habit habit)
{
    struct survey survey = {.mesh = mesh, .bounds = hg_mesh_bounds(mesh)};
    struct hg_standing standing = {0};
    const struct hg_vec3 size = survey.size = hg_sub(survey.bounds.high, survey.bounds.low);
    if (fmin(size.x, fmin(size.y, size.z)) > 1e-4 * hg_length(size))
        take_survey(&survey);
    if (survey.total == 0)
        return standing;

    const int up = suitability(&survey, Z) - suitability(&survey, Y) > margins[habit] ? Z : Y;
    if (up != (habit == HG_SAID_Z_UP ? Z : Y))
        standing.up = (struct hg_vec3){0, up == Y, up == Z};
    if (is_turned(&survey, up, habit))
        standing.front = up == Y ? (struct hg_vec3){0, 0, -1} : (struct hg_vec3){0, 1, 0};
    return standing;
}
