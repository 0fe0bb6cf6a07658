#include "shade/borders.h"

#include "raster/weights.h"
#include "shade/exposure.h"

/* In pixels: a border that is this near to a side of its face is that side, and a shorter one comes from rounding. */
static const double on_side = 0.1;

/* In bands. A line is slid so far toward the eye that no layer which lies over its face can hide it. */
static const double lift = 2.5;

/* As a share of the depth of the target: the furthest that it is slid, for a band that has no end. */
static const double most_lift = 0.25;

static const double parallel_cosine = 1 - 1e-9;

static bool lies_flat(const struct hg_stacking *stacking)
{
    const struct hg_mesh *mesh = &stacking->scene->mesh;
    struct hg_vec3 first = {0, 0, 0};
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const struct hg_vec3 normal = hg_normalize(hg_mesh_plane(mesh, t).normal);
        if (!hg_stacking_is_paper(stacking, t) || hg_dot(normal, normal) == 0)
            continue;
        first = hg_dot(first, first) > 0 ? first : normal;
        if (fabs(hg_dot(first, normal)) < parallel_cosine)
            return false;
    }
    return true;
}

static bool runs_along(struct hg_slope line, const struct hg_vec2 ends[2])
{
    const double slack = on_side * hypot(line.per_x, line.per_y);
    return fabs(hg_slope_at(line, ends[0].x, ends[0].y)) < slack &&
           fabs(hg_slope_at(line, ends[1].x, ends[1].y)) < slack;
}

static bool is_within_face(const struct hg_camera *camera, const struct hg_weights *weights,
                           const struct hg_vec2 ends[2])
{
    const struct hg_slope limits[] = {weights->corners[0], weights->corners[1],    weights->corners[2],    {1, 0, 0},
                                      {0, 1, 0},           {-1, 0, camera->width}, {0, -1, camera->height}};
    for (size_t i = 0; i < HG_COUNT(limits); i++)
        if (runs_along(limits[i], ends))
            return false;
    return hg_distance2(ends[0], ends[1]) > on_side;
}

static struct hg_vec3 lifted_point(const struct hg_stacking *stacking, uint32_t face, struct hg_vec2 place)
{
    const struct hg_camera *camera = stacking->camera;
    const double nearness =
        hg_slope_at(hg_camera_slope(camera, hg_mesh_plane(&stacking->scene->mesh, face)), place.x, place.y);
    const double most = most_lift * (camera->parallel ? camera->focus / camera->view.ortho : nearness);
    const double rise = HG_MIN(lift * hg_stacking_band(stacking, face, nearness), most);
    return hg_camera_unproject(camera, (struct hg_screen_point){place.x, place.y, nearness + rise});
}

/* Returns the number of nodes that it has used. */
static uint32_t add_face(const struct hg_border_inputs *inputs, uint32_t face, const struct hg_loops *loops,
                         struct hg_line_list *list, struct hg_arena *arena)
{
    const struct hg_stacking *stacking = inputs->stacking;
    const struct hg_weights weights = hg_weights_of(&stacking->scene->mesh, stacking->camera, face);
    for (uint32_t loop = 0, first = 0; loop < loops->ends.count; first = loops->ends.items[loop++])
        for (uint32_t i = first; i < loops->ends.items[loop]; i++) {
            const uint32_t next = i + 1 < loops->ends.items[loop] ? i + 1 : first;
            const struct hg_vec2 ends[2] = {loops->points.items[i], loops->points.items[next]};
            if (!is_within_face(stacking->camera, &weights, ends))
                continue;
            const struct hg_line line = {
                {lifted_point(stacking, face, ends[0]), lifted_point(stacking, face, ends[1])}};
            if (!hg_in_range(line.ends[0]) || !hg_in_range(line.ends[1]))
                continue;
            HG_PUSH(arena, &list->lines, line);
            HG_PUSH(arena, &list->origins,
                    (struct hg_line_origin){{inputs->first_node + i, inputs->first_node + next},
                                            {face, HG_NONE},
                                            hg_scene_object_of(stacking->scene, face),
                                            HG_INTERSECTION});
        }
    return (uint32_t)loops->points.count;
}

uint32_t hg_borders_add(const struct hg_border_inputs *inputs, struct hg_line_list *list, struct hg_arena *arena)
{
    const struct hg_scene *scene = inputs->stacking->scene;
    if (lies_flat(inputs->stacking))
        return inputs->first_node;

    struct hg_arena scratch = {0};
    struct hg_border_inputs next = *inputs;
    bool *is_seen = HG_NEW(&scratch, bool, scene->mesh.triangle_count + 1); /* the background first */
    for (size_t i = 0; is_seen && i < inputs->faces->runs.count; i++)
        is_seen[(uint32_t)(inputs->faces->runs.values[i] + 1)] = true;
    for (size_t i = 0; is_seen && i < inputs->faces->fragment_count; i++)
        is_seen[(uint32_t)(inputs->faces->fragment_faces[i] + 1)] = true;

    const struct hg_shape *shapes = is_seen ? hg_expose_paper(inputs->stacking, is_seen + 1, &scratch) : NULL;
    for (uint32_t t = 0; shapes && t < scene->mesh.triangle_count && !scratch.failed; t++) {
        struct hg_loops loops = {0};
        if (shapes[t].count && inputs->settings[hg_scene_object_of(scene, t)].kinds & HG_INTERSECTION)
            hg_shape_outline(&shapes[t], &loops, &scratch);
        if (loops.ends.count && !scratch.failed)
            next.first_node += add_face(&next, t, &loops, list, arena);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return next.first_node;
}
