#include "fold/pattern/display.h"

#include "scene/fit.h"
#include "scene/visible_detail.h"

/* The axes that are tried are 7.5 degrees apart, which takes in those of 22.5 and of 15 degree designs. */
enum { GRID = 64, AXES = 24, BEARINGS = 8 };

/* Shares of the outline's area that fall within it again when it is mirrored. */
static const double least_symmetry = 0.85;
static const double favour_of_y = 0.03;

/* In bits: how much more the back must show than the front, to be taken for the front. */
static const double favour_of_front = 0.25;

struct stack {
    uint32_t layers;
    uint32_t outer[2]; /* the polygons that are seen from +z and from -z */
};

struct shadow {
    const struct hg_scene *scene;
    struct hg_vec2 origin;
    double cell;
    struct stack *stacks;
    int8_t *facing;                          /* of each polygon: 1 if its front is toward +z, else -1 */
    struct hg_vec2 centre, centre_of_layers; /* in cells */
    double area;
};

static void add_layer(const struct shadow *shadow, uint32_t polygon, struct stack *stack)
{
    for (int side = 0; side < 2; side++) {
        const int outward = side ? -shadow->facing[polygon] : shadow->facing[polygon];
        if (!stack->layers || hg_layer_side(&shadow->scene->layers, polygon, stack->outer[side]) == -outward)
            stack->outer[side] = polygon;
    }
    stack->layers++;
}

static void add_triangle(const struct shadow *shadow, size_t triangle)
{
    const struct hg_mesh *mesh = &shadow->scene->mesh;
    struct hg_vec2 corners[3];
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 corner = hg_mesh_corner(mesh, triangle, k);
        corners[k] = hg_scale2(hg_sub2((struct hg_vec2){corner.x, corner.y}, shadow->origin), 1 / shadow->cell);
        hg_box_include(&box, (struct hg_vec3){corners[k].x, corners[k].y, 0});
    }

    for (int y = hg_cell(box.low.y, GRID); y <= hg_cell(box.high.y, GRID); y++)
        for (int x = hg_cell(box.low.x, GRID); x <= hg_cell(box.high.x, GRID); x++) {
            const struct hg_vec2 point = {x + 0.503, y + 0.499}; /* off the diagonals, where creases like to run */
            int left_of = 0;
            for (int k = 0; k < 3; k++)
                left_of += hg_cross2(hg_sub2(corners[(k + 1) % 3], corners[k]), hg_sub2(point, corners[k])) > 0;
            if (left_of % 3)
                continue;
            shadow->facing[mesh->polygons[triangle]] = left_of ? 1 : -1;
            add_layer(shadow, mesh->polygons[triangle], &shadow->stacks[y * GRID + x]);
        }
}

static struct hg_vec2 centre_of_cell(int cell)
{
    const int row = cell / GRID;
    return (struct hg_vec2){cell % GRID + 0.5, row + 0.5};
}

static void find_centres(struct shadow *shadow)
{
    double layers = 0;
    for (int cell = 0; cell < GRID * GRID; cell++) {
        const uint32_t own = shadow->stacks[cell].layers;
        if (!own)
            continue;
        shadow->area++;
        layers += own;
        shadow->centre = hg_lerp2(shadow->centre, centre_of_cell(cell), 1 / shadow->area);
        shadow->centre_of_layers = hg_lerp2(shadow->centre_of_layers, centre_of_cell(cell), own / layers);
    }
}

static double symmetry_about(const struct shadow *shadow, struct hg_vec2 axis)
{
    int matched = 0;
    for (int cell = 0; cell < GRID * GRID; cell++) {
        if (!shadow->stacks[cell].layers)
            continue;
        const struct hg_vec2 offset = hg_sub2(centre_of_cell(cell), shadow->centre);
        const struct hg_vec2 image =
            hg_add2(shadow->centre, hg_sub2(hg_scale2(axis, 2 * hg_dot2(offset, axis)), offset));
        matched += HG_MIN(image.x, image.y) >= 0 && HG_MAX(image.x, image.y) < GRID &&
                   shadow->stacks[(int)image.y * GRID + (int)image.x].layers;
    }
    return matched / shadow->area;
}

static struct hg_vec2 find_up(const struct shadow *shadow)
{
    const struct hg_vec2 weight = hg_sub2(shadow->centre_of_layers, shadow->centre);
    struct hg_vec2 up = {0, 1};
    double most = least_symmetry;
    for (int i = 0; i < AXES; i++) {
        const struct hg_vec2 axis = {sin(HG_PI * i / AXES), cos(HG_PI * i / AXES)};
        const double symmetry = symmetry_about(shadow, axis) + (i == 0 ? favour_of_y : 0);
        if (symmetry > most) {
            most = symmetry;
            up = hg_scale2(axis, hg_dot2(axis, weight) > 1 ? -1 : 1);
        }
    }
    return up;
}

static double entropy(const uint32_t *counts, size_t count, double total)
{
    double bits = 0;
    for (size_t i = 0; i < count; i++)
        bits -= counts[i] ? counts[i] / total * log2(counts[i] / total) : 0;
    return bits;
}

/* How varied one side is. A change of colour is nearly always meant to be seen, and so counts for much. */
static double variety(const struct shadow *shadow, int side, struct hg_arena *scratch)
{
    const size_t count = shadow->scene->mesh.polygon_count;
    uint32_t *faces = HG_NEW(scratch, uint32_t, count);
    uint32_t colours[2] = {0, 0};
    for (int cell = 0; cell < GRID * GRID && faces; cell++) {
        const struct stack *stack = &shadow->stacks[cell];
        faces[stack->outer[side]] += stack->layers > 0;
        colours[shadow->facing[stack->outer[side]] > 0] += stack->layers > 0;
    }
    return faces ? entropy(faces, count, shadow->area) + 3 * entropy(colours, 2, shadow->area) : 0;
}

/* Never along an axis or a diagonal of the sheet, where faces would line up. */
static struct hg_bearing best_bearing(const struct hg_mesh *mesh, struct hg_vec3 up, struct hg_arena *scratch)
{
    static const double elevations[] = {48, 24}, favours[] = {1, 0.8};
    struct hg_bearing best = {0, elevations[0]};
    double most = 0;
    for (size_t k = 0; k < HG_COUNT(elevations); k++)
        for (int i = 0; i < BEARINGS; i++) {
            const struct hg_bearing bearing = {360 * (i - 0.5) / BEARINGS, elevations[k]};
            const double detail = favours[k] * hg_visible_detail(mesh, hg_bearing_direction(bearing, up), up, scratch);
            if (detail > 1.02 * most) {
                best = bearing;
                most = detail;
            }
        }
    return best;
}

/* A shape has risen from a sheet that lay face up. */
static bool stand_up(struct hg_scene *scene, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_bearing bearing = best_bearing(&scene->mesh, (struct hg_vec3){0, 0, 1}, arena);
    const struct hg_setting settings[] = {{HG_NONE, "model-up", "0,0,1"},
                                          {HG_NONE, "azimuth", hg_arena_format(arena, "%g", bearing.azimuth)},
                                          {HG_NONE, "elevation", hg_arena_format(arena, "%g", bearing.elevation)}};
    scene->settings = hg_arena_copy(arena, settings, sizeof settings);
    scene->setting_count = HG_COUNT(settings);
    return hg_arena_ok(arena, error);
}

bool hg_display_paper(struct hg_scene *scene, bool is_shaped, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_box box = hg_mesh_bounds(&scene->mesh);
    const double size = fmax(box.high.x - box.low.x, box.high.y - box.low.y);
    if (!(box.high.z - box.low.z < HG_FLAT_ENOUGH * size))
        return !is_shaped || stand_up(scene, arena, error);

    struct shadow shadow = {scene,
                            {box.low.x, box.low.y},
                            size / GRID,
                            HG_NEW(arena, struct stack, (size_t)GRID * GRID),
                            .facing = HG_NEW(arena, int8_t, scene->mesh.polygon_count)};
    struct hg_setting *settings = HG_NEW(arena, struct hg_setting, 2);
    if (!hg_arena_ok(arena, error))
        return false;
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        add_triangle(&shadow, t);
    find_centres(&shadow);

    const struct hg_vec2 up = find_up(&shadow);
    const bool is_turned = variety(&shadow, 1, arena) > variety(&shadow, 0, arena) + favour_of_front;
    settings[0] = (struct hg_setting){HG_NONE, "model-up", hg_arena_format(arena, "%.9f,%.9f,0", up.x, up.y)};
    settings[1] = (struct hg_setting){HG_NONE, "model-front", is_turned ? "0,0,-1" : "0,0,1"};
    scene->settings = settings;
    scene->setting_count = 2;
    return hg_arena_ok(arena, error);
}
