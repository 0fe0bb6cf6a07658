#include "form/form.h"

#include "base/union_find.h"
#include "mesh/normals.h"

static bool is_soft(const struct hg_form *form, uint32_t side)
{
    return form->sides[side].across != HG_NONE && form->reading.edge_roles[form->sides[side].edge] != HG_TRUE_EDGE;
}

/* Whether two faces run along the side between them in the same direction, and so are wound against each other. */
static bool is_opposed(const struct hg_form *form, uint32_t side)
{
    return hg_vertex_at(&form->scene->mesh, side) == hg_vertex_at(&form->scene->mesh, form->sides[side].across);
}

static void flood_regions(const struct hg_form *form, uint32_t *queue)
{
    for (uint32_t first = 0; first < form->scene->mesh.triangle_count; first++) {
        if (form->signs[first] != 0)
            continue;
        size_t count = 1;
        queue[0] = first;
        form->signs[first] = 1;
        for (size_t at = 0; at < count; at++) {
            const uint32_t face = queue[at];
            form->regions[face] = first;
            for (uint32_t side = 3 * face; side < 3 * face + 3; side++) {
                const uint32_t next = form->sides[side].across / 3;
                if (is_soft(form, side) && form->signs[next] == 0) {
                    form->signs[next] = (int8_t)(is_opposed(form, side) ? -form->signs[face] : form->signs[face]);
                    queue[count++] = next;
                }
            }
        }
    }
}

/* A one-sided surface is cut where its normals meet their opposites. */
static bool joins(const struct hg_form *form, uint32_t side)
{
    return form->sides[side].across < side && is_soft(form, side) &&
           (form->signs[side / 3] != form->signs[form->sides[side].across / 3]) == is_opposed(form, side);
}

struct hg_form hg_form_make(const struct hg_scene *scene, struct hg_reading reading, const struct hg_face_side *sides,
                            struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    const size_t corner_count = 3 * mesh->triangle_count;
    struct hg_form form = {scene,
                           reading,
                           sides,
                           HG_NEW(arena, int8_t, mesh->triangle_count),
                           .regions = HG_NEW_RAW(arena, uint32_t, mesh->triangle_count),
                           .fans = hg_union_find_new(corner_count, arena),
                           .vertices = HG_NEW_RAW(arena, uint32_t, corner_count + 1),
                           .links = hg_arena_allocate(arena, scene->graph.count, sizeof *form.links, false)};
    if (arena->failed || !form.fans)
        return (struct hg_form){0};

    flood_regions(&form, form.vertices);
    for (uint32_t side = 0; side < corner_count; side++) {
        if (!joins(&form, side))
            continue;
        const uint32_t other = sides[side].across;
        hg_union_find_join(form.fans, side, is_opposed(&form, side) ? other : hg_next_corner(other));
        hg_union_find_join(form.fans, hg_next_corner(side), is_opposed(&form, side) ? hg_next_corner(other) : other);
    }

    /* A corner's link leads to an earlier one, which has its number by then. */
    for (uint32_t corner = 0; corner < corner_count; corner++) {
        const bool is_first = form.fans[corner] == corner;
        form.vertices[form.fan_count] = hg_vertex_at(mesh, corner);
        form.fans[corner] = is_first ? (uint32_t)form.fan_count++ : form.fans[form.fans[corner]];
    }
    for (size_t e = 0; e < scene->graph.count; e++)
        form.links[e][0] = form.links[e][1] = HG_NONE;
    for (uint32_t side = 0; side < corner_count; side++)
        if (joins(&form, side)) {
            form.links[sides[side].edge][0] = form.fans[side];
            form.links[sides[side].edge][1] = form.fans[hg_next_corner(side)];
        }
    return form;
}

static struct hg_vec3 first_three(const struct hg_blurred *values)
{
    return (struct hg_vec3){values->values[0], values->values[1], values->values[2]};
}

/*
 * A blurred normal is short where the blur has reached round a thin part, and there the surface's own is nearer the
 * truth. It is short where noise has crumpled the faces too, which the fourth value tells.
 */
static struct hg_vec3 temper(const struct hg_blurred *blurred, struct hg_vec3 own)
{
    const double thinness = hg_clamp((0.9 - hg_length(first_three(blurred))) / 0.1, 0, 1);
    const double crumpling = hg_clamp((blurred->values[3] - 0.02) / 0.02, 0, 1);
    return hg_normalize(hg_lerp(hg_normalize(first_three(blurred)), own, thinness * (1 - crumpling)));
}

/* Of its face's vector area. It goes by the angle, or a smooth surface's normals would lean with its diagonals. */
static double corner_share(const struct hg_form *form, size_t face, int corner)
{
    if (form->reading.face_roles[face] == HG_FINE_FACE)
        return 1;
    const uint32_t *fans = form->fans + 3 * face;
    const struct hg_vec3 *points = form->graph.points;
    const struct hg_vec3 next = hg_sub(points[fans[(corner + 1) % 3]], points[fans[corner]]);
    const struct hg_vec3 last = hg_sub(points[fans[(corner + 2) % 3]], points[fans[corner]]);
    return atan2(hg_length(hg_cross(next, last)), hg_dot(next, last)) * 3 / HG_PI;
}

/* The vector areas of faces are summed before anything is normalised. That sum is the same however they are crumpled.
 */
void hg_form_pose(struct hg_form *form, int threads, struct hg_arena *arena)
{
    const struct hg_scene *scene = form->scene;
    struct hg_arena scratch = {0};
    struct hg_vec3 *points = HG_NEW_RAW(arena, struct hg_vec3, form->fan_count);
    double *areas = HG_NEW(arena, double, form->fan_count);
    double *weights = HG_NEW(&scratch, double, form->fan_count);
    struct hg_blurred *values = HG_NEW(&scratch, struct hg_blurred, form->fan_count);
    form->normals = HG_NEW(arena, struct hg_vec3, form->fan_count);
    form->curvatures = NULL;
    form->graph =
        (struct hg_blur_graph){form->fan_count, points, areas, scene->graph.count, (const uint32_t(*)[2])form->links};
    arena->failed |= scratch.failed;

    for (size_t i = 0; i < form->fan_count && !arena->failed; i++)
        points[i] = hg_scale(hg_sub(scene->mesh.positions[form->vertices[i]], scene->mesh.positions[0]),
                             1 / form->reading.unit);
    for (size_t t = 0; t < scene->mesh.triangle_count && !arena->failed; t++) {
        const uint32_t *fans = form->fans + 3 * t;
        const struct hg_vec3 normal =
            hg_scale(hg_triangle_normal(points[fans[0]], points[fans[1]], points[fans[2]]), form->signs[t] / 6.0);
        const double area = hg_length(normal) + 1e-30;
        for (int k = 0; k < 3; k++) {
            const double share = corner_share(form, t, k);
            form->normals[fans[k]] = hg_add_scaled(form->normals[fans[k]], normal, share);
            weights[fans[k]] += share * area + 1e-30;
            areas[fans[k]] += area;
        }
    }
    for (size_t i = 0; i < form->fan_count && !arena->failed; i++)
        for (int axis = 0; axis < 3; axis++)
            values[i].values[axis] = (float)(hg_coordinate(form->normals[i], axis) / weights[i]);

    for (size_t t = 0; t < scene->mesh.triangle_count && !arena->failed; t++) {
        const uint32_t *fans = form->fans + 3 * t;
        if (form->reading.face_roles[t] == HG_FINE_FACE && hg_length(first_three(&values[fans[0]])) < 0.75)
            values[fans[0]].values[3] = 1;
    }

    if (!arena->failed)
        form->blur = hg_blur_make(form->graph, HG_FAIRING_RADIUS, threads, arena);
    if (!arena->failed)
        hg_blur_apply(&form->blur, values, &scratch);
    for (size_t i = 0; i < form->fan_count && !arena->failed; i++)
        form->normals[i] = temper(&values[i], hg_normalize(form->normals[i]));
    for (uint32_t t = 0; t < scene->patches.count && !arena->failed; t++)
        for (int k = 0; k < 3 && hg_is_on_patch(&scene->patches, t); k++)
            form->normals[form->fans[3 * (size_t)t + (size_t)k]] =
                hg_scale(hg_corner_normal(&scene->patches.normals[t], k), form->signs[t]);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

/*
 * The gradients of a face's three weights, each times its area, which is returned. They are taken in the plane of the
 * smooth normal, so that those of a sliver or of a face that noise has turned over stay small.
 */
static double weight_slopes(const struct hg_form *form, size_t face, struct hg_vec3 slopes[3])
{
    const uint32_t *fans = form->fans + 3 * face;
    const struct hg_vec3 *points = form->graph.points;
    const struct hg_vec3 normal =
        hg_scale(hg_add(form->normals[fans[0]], hg_add(form->normals[fans[1]], form->normals[fans[2]])),
                 form->signs[face] / 6.0);
    for (int k = 0; k < 3; k++)
        slopes[k] = hg_cross(normal, hg_sub(points[fans[(k + 2) % 3]], points[fans[(k + 1) % 3]]));
    return hg_dot(slopes[0], hg_sub(points[fans[0]], points[fans[1]]));
}

struct hg_vec3 *hg_form_gradients(const struct hg_form *form, const double *values, struct hg_arena *arena)
{
    struct hg_vec3 *gradients = HG_NEW(arena, struct hg_vec3, form->fan_count);
    for (size_t t = 0; gradients && t < form->scene->mesh.triangle_count; t++) {
        const uint32_t *fans = form->fans + 3 * t;
        struct hg_vec3 slopes[3];
        if (form->reading.face_roles[t] == HG_FACETED_FACE)
            continue;
        weight_slopes(form, t, slopes);
        const struct hg_vec3 sum = hg_add_scaled(hg_scale(slopes[1], values[fans[1]] - values[fans[0]]), slopes[2],
                                                 values[fans[2]] - values[fans[0]]);
        for (int k = 0; k < 3; k++)
            gradients[fans[k]] = hg_add(gradients[fans[k]], sum);
    }
    for (size_t i = 0; gradients && i < form->fan_count; i++)
        gradients[i] = hg_scale(gradients[i], 1 / (3 * form->graph.areas[i]));
    return gradients;
}

void hg_tensor_add(struct hg_blurred *tensor, struct hg_vec3 a, struct hg_vec3 b)
{
    const double parts[] = {a.x * b.x,
                            a.y * b.y,
                            a.z * b.z,
                            (a.x * b.y + a.y * b.x) / 2,
                            (a.x * b.z + a.z * b.x) / 2,
                            (a.y * b.z + a.z * b.y) / 2};
    for (size_t i = 0; i < HG_COUNT(parts); i++)
        tensor->values[i] += (float)hg_clamp(parts[i], -1e18, 1e18);
}

static double tensor_between(const struct hg_blurred *tensor, struct hg_vec3 a, struct hg_vec3 b)
{
    const float *m = tensor->values;
    return a.x * (m[0] * b.x + m[3] * b.y + m[4] * b.z) + a.y * (m[3] * b.x + m[1] * b.y + m[5] * b.z) +
           a.z * (m[4] * b.x + m[5] * b.y + m[2] * b.z);
}

struct hg_curvature hg_tensor_axes(const struct hg_blurred *tensor, struct hg_vec3 normal)
{
    const struct hg_vec3 u =
        hg_normalize(hg_cross(normal, fabs(normal.x) < 0.6 ? (struct hg_vec3){1, 0, 0} : (struct hg_vec3){0, 1, 0}));
    const struct hg_vec3 v = hg_cross(normal, u);
    const double along[2] = {tensor_between(tensor, u, u), tensor_between(tensor, v, v)};
    const double mixed = tensor_between(tensor, u, v);
    const double mean = (along[0] + along[1]) / 2;
    const double half = (along[0] - along[1]) / 2;
    const double spread = copysign(sqrt(half * half + mixed * mixed), mean);

    /* Of the two forms of the eigenvector, the longer is the surer. */
    const struct hg_vec3 direction = half * spread > 0 ? hg_add_scaled(hg_scale(u, half + spread), v, mixed)
                                                       : hg_add_scaled(hg_scale(u, mixed), v, spread - half);
    return (struct hg_curvature){mean + spread, mean - spread, spread != 0 ? hg_normalize(direction) : u};
}

/* The shape operator is the gradient of the normal. */
void hg_form_curve(struct hg_form *form, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_blurred *tensors = HG_NEW(&scratch, struct hg_blurred, form->fan_count);
    form->curvatures = HG_NEW_RAW(arena, struct hg_curvature, form->fan_count);
    arena->failed |= scratch.failed;

    for (size_t t = 0; t < form->scene->mesh.triangle_count && !arena->failed; t++) {
        const uint32_t *fans = form->fans + 3 * t;
        struct hg_vec3 slopes[3];
        struct hg_blurred own = {.values[6] = (float)hg_clamp(weight_slopes(form, t, slopes), -1e18, 1e18)};
        for (int k = 1; k < 3; k++)
            hg_tensor_add(&own, slopes[k], hg_sub(form->normals[fans[k]], form->normals[fans[0]]));
        for (int k = 0; k < 3; k++)
            HG_LANES_OF(tensors[fans[k]].values) +=
                HG_LANES_AT(own.values) / (float)hg_clamp(form->graph.areas[fans[k]], 1e-12, 1e18);
    }
    if (!arena->failed) {
        hg_blur_apply(&form->blur, tensors, &scratch);
        hg_blur_by_links(&form->graph, tensors, &scratch);
    }
    for (size_t i = 0; i < form->fan_count && !arena->failed; i++) {
        HG_LANES_OF(tensors[i].values) /= fmaxf(tensors[i].values[6], 0.5F);
        form->curvatures[i] = hg_tensor_axes(&tensors[i], form->normals[i]);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}

bool hg_form_of(const struct hg_context *context, struct hg_reading reading, double unit, struct hg_form *form,
                struct hg_error *error)
{
    struct hg_arena *arena = context->memory;
    const struct hg_face_side *sides = hg_sides_link(context->scene, arena);
    if (sides && reading.unit == 0)
        reading = hg_reading_make(context->scene, sides, unit, arena);
    if (!arena->failed)
        *form = hg_form_make(context->scene, reading, sides, arena);
    if (!arena->failed && form->scene)
        hg_form_pose(form, context->threads, arena);
    if (!arena->failed)
        hg_form_curve(form, arena);
    return hg_arena_ok(arena, error);
}

/* Smooth shading would round a face over a true edge, such as a chamfer, that bends by less than its angle. */
static struct hg_corner_normals unless_flat(const struct hg_form *form, uint32_t face, struct hg_corner_normals smooth)
{
    const struct hg_corner_normals fair = hg_form_corner_normals(form, face);
    const struct hg_vec3 own = hg_normalize(hg_mesh_plane(&form->scene->mesh, face).normal);
    for (int k = 0; k < 3; k++)
        if (hg_dot(hg_corner_normal(&fair, k), own) > hg_dot(hg_corner_normal(&smooth, k), own))
            hg_set_corner_normal(&smooth, k, hg_corner_normal(&fair, k));
    return smooth;
}

const struct hg_corner_normals *hg_fair_normals(const struct hg_context *context, struct hg_reading reading,
                                                struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    size_t faceted = 0;
    for (size_t t = 0; t < reading.face_count; t++)
        faceted += reading.face_roles[t] == HG_FACETED_FACE;
    const struct hg_corner_normals *plain = reading.face_count && !faceted ? NULL : hg_shading_normals(context, error);
    if (!reading.face_count || (faceted && !plain))
        return plain;

    struct hg_arena scratch = {0};
    struct hg_corner_normals *normals = HG_NEW(context->memory, struct hg_corner_normals, scene->mesh.triangle_count);
    const struct hg_face_side *sides = hg_sides_link(scene, &scratch);
    struct hg_form form = sides ? hg_form_make(scene, reading, sides, &scratch) : (struct hg_form){0};
    if (form.scene)
        hg_form_pose(&form, context->threads, &scratch);
    context->memory->failed |= scratch.failed;
    for (uint32_t t = 0; form.scene && t < scene->mesh.triangle_count && !context->memory->failed; t++)
        normals[t] = plain && reading.face_roles[t] == HG_FACETED_FACE ? unless_flat(&form, t, plain[t])
                                                                       : hg_form_corner_normals(&form, t);
    hg_arena_free(&scratch);
    return hg_arena_ok(context->memory, error) ? normals : NULL;
}
